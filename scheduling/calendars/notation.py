"""How dates, clock times and durations are typed."""

import re
from datetime import date, datetime

from scheduling.errors import quoted

_DATE = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?", re.ASCII)
_ZONE = re.compile(r"Z|[+-]\d\d(:?\d\d)?", re.ASCII)
_CLOCK = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_SPAN = re.compile(r"([+-]?(?:\d{1,15}(?:\.\d*)?|\.\d+)) ?([a-z]+)", re.ASCII)
_UNIT_NAMES = {
    "week": ("w", "wk", "wks", "week", "weeks"),
    "day": ("d", "day", "days"),
    "hour": ("h", "hr", "hrs", "hour", "hours"),
    "minute": ("min", "mins", "minute", "minutes"),
}
_UNITS = {name: unit for unit, names in _UNIT_NAMES.items() for name in names}

SECONDS_A_DAY = 24 * 3600


class Worded(tuple[float | str | None, ...]):
    """The points of a flexible value, some of which are text."""

    __slots__ = ()


def parse_date(text: str) -> date | datetime:
    """An ISO date, or a local date and time.

    >>> parse_date("2027-01-04")
    datetime.date(2027, 1, 4)
    """
    found = _DATE.match(text)
    if found and found[1] and _ZONE.fullmatch(text, found.end()):
        raise ValueError(f"Times are local to the project: leave the time zone off {quoted(text)}.")
    if not found or found.end() < len(text):
        raise ValueError(
            f"The text {quoted(text)} is not a date like '2027-01-04' or '2027-01-04T08:00'."
        )
    try:
        return datetime.fromisoformat(text) if found[1] else date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"There is no such date or time as {quoted(text)}.") from None


def parse_clock(text: str) -> int:
    """The seconds since midnight.

    >>> parse_clock("08:30")
    30600
    """
    if found := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in found.groups())
        if (total := 3600 * hours + 60 * minutes + seconds) <= SECONDS_A_DAY:
            return total
    raise ValueError(f"The text {quoted(text)} is not a time from '00:00' to '24:00'.")


def parse_span(text: str) -> tuple[float, str]:
    """An amount of working time and its unit: week, day, hour or minute.

    >>> parse_span("1.5d")
    (1.5, 'day')
    """
    found = _SPAN.fullmatch(text.strip().lower())
    if not found or found[2] not in _UNITS:
        raise ValueError(
            "Expected a number or an amount like '2w', '3d', '4h' or '30min', "
            f"not the text {quoted(text)}."
        )
    return float(found[1]), _UNITS[found[2]]
