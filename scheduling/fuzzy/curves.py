"""Exact piecewise-linear curves: a time for each satisfaction level.

The maximum of two trapezoids is no trapezoid, so propagation yields curves. A curve is its
`(level, time)` breakpoints, by rising level from 0.
"""

from bisect import bisect_left
from itertools import pairwise
from operator import itemgetter

Curve = list[tuple[float, float]]


def time_at(curve: Curve, level: float) -> float:
    """The curve's time at a level within its range.

    >>> time_at([(0, 2), (1, 4)], 0.25)
    2.5
    """
    after = min(bisect_left(curve, level, key=itemgetter(0)), len(curve) - 1)
    high, late = curve[after]
    if high <= level or after == 0:
        return late
    low, early = curve[after - 1]
    return early + (late - early) * (level - low) / (high - low)


def height(earliest: Curve, latest: Curve, tolerance: float = 0.0) -> float:
    """The highest level at which a rising curve has not passed a falling one.

    >>> height([(0, 0), (1, 0)], [(0, 4), (1, -4)])
    0.5
    """
    if earliest[-1][1] <= latest[-1][1] + tolerance:
        return earliest[-1][0]

    def room(level: float) -> float:
        return time_at(latest, level) - time_at(earliest, level)

    levels = _levels_of_both(earliest, latest)
    closed = bisect_left(levels, True, key=lambda level: room(level) < -tolerance)
    if closed == 0:
        return 0.0
    low, high = levels[closed - 1], levels[min(closed, len(levels) - 1)]
    left = room(low)
    return low + (high - low) * left / (left - room(high)) if left > tolerance else low


def minimum(first: Curve, second: Curve) -> Curve:
    """The earlier of two curves at every level.

    >>> minimum([(0, 0), (1, 4)], [(0, 1), (1, 1)])
    [(0, 0), (0.25, 1.0), (1, 1)]
    """
    own_first, own_second = dict(first), dict(second)
    samples = [
        (level, time_at(first, level), time_at(second, level))
        for level in _levels_of_both(first, second)
    ]
    points = [(samples[0][0], min(samples[0][1:]))]
    for (low, first_low, second_low), (high, first_high, second_high) in pairwise(samples):
        lead_low, lead_high = second_low - first_low, second_high - first_high
        if lead_low * lead_high < 0:
            share = lead_low / (lead_low - lead_high)
            points.append(
                (low + (high - low) * share, first_low + (first_high - first_low) * share)
            )
        if lead_high == 0 or high in (own_first if lead_high > 0 else own_second):
            points.append((high, min(first_high, second_high)))
    return points


def _levels_of_both(first: Curve, second: Curve) -> list[float]:
    return sorted({level for level, _ in first + second})
