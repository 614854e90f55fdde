"""The dates of a calendar exception, which may recur by day, week, month or year."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date
from itertools import groupby

from scheduling.formats.plans.fields import Fields

_YEARLY, _YEARLY_BY_POSITION, _MONTHLY, _MONTHLY_BY_POSITION, _WEEKLY = range(2, 7)
_DAILY = (1, 7)
_LAST = 4
# By MonthItem: any day, a weekday, a weekend day, then Sunday to Saturday.
_WEEKDAYS = (range(7), range(5), (5, 6), (6,), (0,), (1,), (2,), (3,), (4,), (5,))


def occurrences(exception: Fields, days: Sequence[date]) -> Sequence[date]:
    """Those of these consecutive days that the exception falls on."""
    kind, period = exception.code("Type"), max(exception.code("Period", 1), 1)
    if not days:
        return days
    if kind == _WEEKLY:
        # Ordinals that 7 divides are Sundays, where both the weeks and the bits begin.
        bits, first = exception.code("DaysOfWeek"), days[0].toordinal() // 7
        weeks = [(day, *divmod(day.toordinal(), 7)) for day in days]
        return [day for day, week, bit in weeks if bits >> bit & 1 and not (week - first) % period]
    if kind in (_YEARLY, _YEARLY_BY_POSITION):
        month, period = exception.code("Month") + 1, 1
        months = [day for day in days if day.month == month]
    elif kind in (_MONTHLY, _MONTHLY_BY_POSITION):
        months = list(days)
    else:
        return days[::period] if kind in _DAILY else days
    chosen = [
        _day_in(exception, year, month, by_position=kind not in (_YEARLY, _MONTHLY))
        for (year, month), _ in groupby(months, lambda day: (day.year, day.month))
    ]
    return [day for day in chosen if days[0] <= day <= days[-1]][::period]


def _day_in(exception: Fields, year: int, month: int, *, by_position: bool) -> date:
    length = monthrange(year, month)[1]
    if not by_position:
        return date(year, month, min(max(exception.code("MonthDay"), 1), length))
    item, position = exception.code("MonthItem"), exception.code("MonthPosition")
    if not 0 <= item < len(_WEEKDAYS):
        exception.refuse("MonthItem", "a number from 0 to 9")
    days = (date(year, month, day + 1) for day in range(length))
    fitting = [day for day in days if day.weekday() in _WEEKDAYS[item]]
    return fitting[position if 0 <= position < _LAST else -1]
