"""Trapezoids, and what the short forms of a flexible value stand for.

A trapezoid `(a, b, c, d)` gives satisfaction 0 at `a`, 1 from `b` to `c` and 0 at `d`.
An open side has both of its corners at infinity.
"""

from math import inf
from typing import TypeVar

Flexible = float | tuple[float | None, ...]
Trapezoid = tuple[float, float, float, float]
Point = TypeVar("Point")


def as_lower_limit(value: Flexible) -> Trapezoid:
    """Read a value as "at least": only its rising side counts.

    >>> as_lower_limit((2, 4))
    (2, 4, inf, inf)
    """
    zero, one = value[:2] if isinstance(value, tuple) else (value, value)
    if zero is None or one is None:
        return -inf, -inf, inf, inf
    return zero, one, inf, inf


def as_upper_limit(value: Flexible) -> Trapezoid:
    """Read a value as "at most": only its falling side counts.

    >>> as_upper_limit((1, 2, 4))
    (-inf, -inf, 2, 4)
    """
    one, zero = value[-2:] if isinstance(value, tuple) else (value, value)
    if zero is None or one is None:
        return -inf, -inf, inf, inf
    return -inf, -inf, one, zero


def as_two_sided(value: Flexible) -> Trapezoid:
    """Read a value as a duration: both sides count, and a pair has no upper limit.

    >>> as_two_sided(5), as_two_sided((2, 4))
    ((5, 5, 5, 5), (2, 4, inf, inf))
    """
    if not isinstance(value, tuple):
        return value, value, value, value
    a, b, c, d = value[0], value[1], value[-2], value[-1]
    if a is None or b is None:
        return as_upper_limit(value)
    return (a, b, inf, inf) if c is None or d is None or len(value) == 2 else (a, b, c, d)


def from_estimate(estimate: tuple[Point, ...]) -> tuple[Point, Point, Point, Point]:
    """The time to allot to work that nobody controls: 0 at likely, 1 at pessimistic."""
    _, likely, pessimistic = estimate
    return likely, pessimistic, pessimistic, pessimistic
