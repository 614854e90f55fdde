"""Stop a search on time, and keep what it has found."""

from collections.abc import Iterable
from time import monotonic
from typing import TypeVar

Item = TypeVar("Item")

OUT_OF_TIME = "The time limit ended the search. Raise time_limit for a proven optimum."


class OutOfTimeError(Exception):
    """Unwinds a search. Every solver catches it and answers with a status."""


class Deadline:
    """The moment at which a search must end."""

    def __init__(self, seconds: float) -> None:
        self._end = monotonic() + seconds

    def check(self) -> float:
        """The seconds that are left. Raises `OutOfTimeError` if there are none."""
        left = self._end - monotonic()
        if left <= 0:
            raise OutOfTimeError
        return left


def gather(items: Iterable[Item], limit: int) -> tuple[list[Item], bool]:
    """The first `limit` distinct items that come in time, and whether there are no others."""
    found: dict[Item, None] = {}
    try:
        for item in items:
            if len(found) == limit and item not in found:
                return list(found), False
            found[item] = None
    except OutOfTimeError:
        return list(found), False
    return list(found), True
