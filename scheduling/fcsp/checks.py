"""Checks between the fields of a problem: ids, scopes and the shape of a matrix."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence, Sized
from contextlib import suppress
from inspect import signature
from typing import Annotated, Any, Protocol, Self

import numpy as np
from pydantic import BaseModel, BeforeValidator, model_validator

from scheduling.errors import Fault, Location, quoted, suggestion
from scheduling.model.document import Document, validation_error

# Looking for a near name reads every name, so only the first few faults get one.
_NAMES_TO_COMPARE = 100_000


class Checked(Document):
    """A document with rules between its fields."""

    def faults(self) -> Iterable[Fault]:
        """Every rule that is broken."""
        return ()

    @model_validator(mode="after")
    def _raise_faults(self) -> Self:
        if faults := list(self.faults()):
            raise validation_error(type(self), faults)
        return self


class Named(Protocol):
    """Anything with an id."""

    @property
    def id(self) -> str:
        """Its name in the problem and in the answer."""


def repeats(keys: Iterable[Hashable]) -> Iterator[tuple[int, int]]:
    """The place of each key that was seen before, with the place where it first was."""
    seen: dict[Hashable, int] = {}
    for place, key in enumerate(keys):
        if (first := seen.setdefault(key, place)) != place:
            yield place, first


def id_faults(**lists: Sequence[Named]) -> Iterator[Fault]:
    """Lists that share one set of ids, since an answer names their items side by side."""
    if not lists["variables"]:
        yield Fault(("variables",), "A problem needs at least one variable.")
    rows = [(key, place, item.id) for key in lists for place, item in enumerate(lists[key])]
    for again, first in repeats(name for _, _, name in rows):
        key, place, name = rows[again]
        detail = f"The id {quoted(name)} is already used at /{rows[first][0]}/{rows[first][1]}."
        yield Fault((key, place, "id"), detail)


def unknown_variables(
    mentions: Iterable[tuple[Location, str]], known: Collection[str]
) -> Iterator[Fault]:
    """A fault for each name that is no variable's."""
    strangers = ((location, name) for location, name in mentions if name not in known)
    for count, (location, name) in enumerate(strangers):
        near = suggestion(name, known) if count * len(known) < _NAMES_TO_COMPARE else ""
        yield Fault(location, f"No variable has the id {quoted(name)}.{near}")


def scope_faults(scopes: Sequence[Sequence[str]], known: Collection[str]) -> Iterator[Fault]:
    """Scopes that are empty, name a variable twice or name one that does not exist."""
    mentions: list[tuple[Location, str]] = []
    for place, scope in enumerate(scopes):
        location = ("constraints", place, "scope")
        if not scope:
            yield Fault(location, "A scope needs at least one variable.")
        for slot, _ in repeats(scope):
            yield Fault((*location, slot), f"{quoted(scope[slot])} is already in the scope.")
        mentions += [((*location, slot), name) for slot, name in enumerate(scope)]
    yield from unknown_variables(mentions, known)


def one_of(model: BaseModel, *fields: str) -> Iterator[Fault]:
    """A fault unless exactly one of these fields is given."""
    values = {field: getattr(model, field) for field in fields}
    given = [field for field, value in values.items() if value is not None and value is not False]
    if not given:
        yield Fault((), f"One of {', '.join(fields[:-1])} or {fields[-1]} is required.")
    for field in given[1:]:
        yield Fault((field,), f"There is both {given[0]} and {field}: keep one.")


def matrix_faults(field: str, rows: Sequence[Sized]) -> Iterator[Fault]:
    """A matrix that is empty or ragged."""
    if not rows or not any(map(len, rows)):
        yield Fault((field,), "Expected at least one list of at least one satisfaction.")
    for place, row in enumerate(rows):
        if len(row) != len(rows[0]):
            detail = f"This list has {len(row)} satisfactions, but the first has {len(rows[0])}."
            yield Fault((field, place), detail)


def arity_faults(function: Callable[..., Any] | None, scope: Sized) -> Iterator[Fault]:
    """A function that cannot take its scope's values."""
    try:
        # Some built-in functions have no signature.
        with suppress(ValueError):
            if function:
                signature(function).bind(*range(len(scope)))
    except TypeError:
        detail = f"It must take one argument for each of the {len(scope)} in the scope."
        yield Fault(("function",), detail)


def _check_function(value: Any) -> Any:
    if not callable(value):
        raise ValueError("Expected a Python function, which only the library can take.")
    return value


Function = Annotated[Callable[..., Any], BeforeValidator(_check_function)]


def listed(value: Any) -> Any:
    """A NumPy array as lists. Sets are refused, since the order of their items is an accident."""
    if isinstance(value, set | frozenset):
        raise ValueError("Expected a list, not a set.")
    return value.tolist() if isinstance(value, np.ndarray) else value
