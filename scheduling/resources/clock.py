"""When the search has to end. Nothing else in it depends on the time, so a seed reproduces it."""

from collections.abc import Callable
from time import monotonic


class OutOfTimeError(Exception):
    """The time limit has passed, or the caller has cancelled."""


class Clock:
    """A time limit, less what is `reserved` for work that must follow the search."""

    def __init__(self, limit: float, should_stop: Callable[[], bool] | None) -> None:
        self.limit, self.reserved, self.cancelled = limit, 0.0, False
        self._started, self._should_stop = monotonic(), should_stop

    def elapsed(self) -> float:
        """The seconds since the start."""
        return monotonic() - self._started

    def is_over(self, grace: float = 0.0) -> bool:
        """Whether to stop, if `grace` more seconds are allowed."""
        if not self.cancelled and self._should_stop is not None:
            self.cancelled = bool(self._should_stop())
        return self.cancelled or self.elapsed() + self.reserved >= self.limit + grace
