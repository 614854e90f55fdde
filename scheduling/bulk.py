"""Handle a hundred thousand small objects without paying for each one many times."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from operator import itemgetter
from typing import Any


def columns(models: Sequence[object], *fields: str) -> list[list[Any]]:
    """Each field's values. Reading a Pydantic model's dict is several times faster than getattr."""
    rows = list(map(vars, models))
    return [list(map(itemgetter(field), rows)) for field in fields]


@contextmanager
def collection_paused() -> Iterator[None]:
    """Hold back the cycle collector while many objects are made, none of them in cycles.

    It would otherwise scan the growing heap again and again, for a third of a large solve.
    """
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
