"""Root finding on levels."""

from collections.abc import Callable

from scipy.optimize import brentq

from scheduling.fcsp.continuous.limits import Side


class NotConvergedError(Exception):
    """A numerical method gave up. Its argument says which, in words for the user."""


def highest_level(slack: Callable[[float], float], low: float = 0.0) -> float:
    """The level from `low` to 1 at which a falling slack runs out."""
    if slack(1.0) >= 0:
        return 1.0
    if slack(low) <= 0:
        return low
    level, report = brentq(slack, low, 1.0, xtol=1e-15, maxiter=500, full_output=True, disp=False)
    if not report.converged:
        raise NotConvergedError("The search for a level did not converge.")
    return float(level)


def cut(side: Side, level: float) -> float:
    """The worst value that satisfies a limit to this level."""
    if side.membership and side.width and 0 < level < 1:
        return side.value_at(highest_level(lambda share: level - side.degree(side.value_at(share))))
    return side.value_at(level)
