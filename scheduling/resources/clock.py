"""When the search has to end. Nothing else in it depends on the time, so a seed reproduces it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic


class OutOfTimeError(Exception):
    """The time limit has passed, or the caller has cancelled."""


class Clock:
    """A time limit, less what is reserved for work that must follow the search."""

    def __init__(self, limit: float, should_stop: Callable[[], bool] | None) -> None:
        self._limit, self._reserved, self._cancelled = limit, 0.0, False
        self._started, self._should_stop = monotonic(), should_stop

    def elapsed(self) -> float:
        """The seconds since the start."""
        return monotonic() - self._started

    def reserve(self, seconds: float) -> None:
        """Stop at least this long before the limit."""
        self._reserved = max(self._reserved, seconds)

    @contextmanager
    def shortened(self, share: float) -> Iterator[None]:
        """Keep a share of the limit for afterwards."""
        limit = self._limit
        self._limit *= 1 - share
        try:
            yield
        finally:
            self._limit = limit

    def is_over(self, grace: float = 0.0) -> bool:
        """Whether to stop, if `grace` more seconds are allowed."""
        if not self._cancelled and self._should_stop is not None:
            self._cancelled = bool(self._should_stop())
        return self._cancelled or self.elapsed() + self._reserved >= self._limit + grace
