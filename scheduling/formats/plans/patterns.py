"""A planning program's calendar, and the `Calendar` that says the same."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from scheduling.calendars.notation import SECONDS_A_DAY
from scheduling.calendars.working_time import WEEKDAYS
from scheduling.errors import TooLargeError
from scheduling.model.calendar import Calendar

# Openings and closes, in seconds since midnight.
Periods = tuple[tuple[int, int], ...]
# From Monday on.
Week = tuple[Periods, ...]

OFFICE_HOURS: Periods = ((8 * 3600, 12 * 3600), (13 * 3600, 17 * 3600))
OFFICE_WEEK: Week = (OFFICE_HOURS,) * 5 + ((), ())
# For plans without dates. A fixed Monday keeps results the same from day to day.
ASSUMED_START = "2027-01-04"

_MOST_DAYS = 3_000_000


class DayBudget:
    """Bounds the work on exceptions, which a few bytes can spread over centuries and calendars."""

    def __init__(self) -> None:
        self._left = _MOST_DAYS

    def spend(self, days: int) -> None:
        """Count so many more days. Raises `TooLargeError` past the limit."""
        self._left -= days
        if self._left < 0:
            raise TooLargeError(f"The calendars' exceptions cover more than {_MOST_DAYS:,} days.")


@dataclass(frozen=True, eq=False)
class WorkPattern:
    """A week, with at least one working day, and the dates that differ from it."""

    week: Week = OFFICE_WEEK
    exceptions: Mapping[date, Periods] = field(default_factory=dict)
    hours_per_day: float | None = None

    @cached_property
    def key(self) -> str:
        """Equal for patterns with the same working time."""
        return repr((self.week, self._differing))

    @property
    def weekly_hours(self) -> float:
        """The working hours of a week without exceptions."""
        return sum(map(hours_in, self.week))

    def calendar(self, start: date, hours_per_day: float | None = None) -> Calendar:
        """The same working time in a project's terms."""
        worked = {day: periods for day, periods in zip(WEEKDAYS, self.week, strict=True) if periods}
        usual = Counter(worked.values()).most_common(1)[0][0]
        day_length = hours_per_day or self.hours_per_day
        fields = {
            "weekday_hours": {day: _written(own) for day, own in worked.items() if own != usual},
            "hours_per_day": day_length if day_length != hours_in(usual) else None,
            "holidays": [str(day) for day, own in self._differing if not own],
            "special_days": {str(day): _written(own) for day, own in self._differing if own},
        }
        return Calendar.parse(
            {"start": start.isoformat(), "working_days": list(worked), "hours": _written(usual)}
            | {name: value for name, value in fields.items() if value}
        )

    @cached_property
    def _differing(self) -> list[tuple[date, Periods]]:
        days = self.exceptions.items()
        return sorted((day, own) for day, own in days if own != self.week[day.weekday()])


ELAPSED = WorkPattern((((0, SECONDS_A_DAY),),) * 7)


def periods_of(shifts: Iterable[tuple[int, int]]) -> Periods:
    """A day's shifts in order and without overlaps. One that passes midnight wraps round.

    >>> periods_of([(22 * 3600, 6 * 3600), (5 * 3600, 7 * 3600)])
    ((0, 25200), (79200, 86400))
    """
    pieces = []
    for opens, closes in shifts:
        if closes == 0 or closes < opens:
            pieces += [(opens, SECONDS_A_DAY), (0, closes)]
        else:
            pieces.append((opens, closes))
    merged: list[tuple[int, int]] = []
    for opens, closes in sorted(pieces):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(closes, merged[-1][1]))
        elif opens < closes:
            merged.append((opens, closes))
    return tuple(merged)


def hours_in(periods: Periods) -> float:
    """The working hours of a day."""
    return sum(closes - opens for opens, closes in periods) / 3600


def day_length(hours: float) -> float | None:
    """The hours that a file counts as a day, unless no day could have them."""
    return hours if 1 / 60 <= hours <= 24 else None


def clock_text(seconds: int) -> str:
    """A time of day with seconds, such as `08:30:00`."""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def _written(periods: Periods) -> list[list[str]]:
    return [[clock_text(time).removesuffix(":00") for time in period] for period in periods]
