"""Fair solutions of flexible constraint satisfaction problems other than project networks.

The names listed here are the public interface; every other module may change.
"""

from scheduling.fcsp.assignment.model import AssignmentProblem, AssignmentResult
from scheduling.fcsp.comparisons import (
    ComparisonProblem,
    ComparisonResult,
    compare,
    compare_all,
    non_dominated,
)
from scheduling.fcsp.continuous.answer import ContinuousResult
from scheduling.fcsp.finite.answer import FiniteResult
from scheduling.fcsp.finite.model import FiniteProblem
from scheduling.fcsp.linear.model import LinearProgram
from scheduling.fcsp.nonlinear.model import NonlinearProblem
from scheduling.fcsp.options import SearchOptions, TimeOptions
from scheduling.fcsp.solving import (
    solve_assignment,
    solve_convex,
    solve_csp,
    solve_isotonic,
    solve_linear,
)

__all__ = [
    "AssignmentProblem",
    "AssignmentResult",
    "ComparisonProblem",
    "ComparisonResult",
    "ContinuousResult",
    "FiniteProblem",
    "FiniteResult",
    "LinearProgram",
    "NonlinearProblem",
    "SearchOptions",
    "TimeOptions",
    "compare",
    "compare_all",
    "non_dominated",
    "solve_assignment",
    "solve_convex",
    "solve_csp",
    "solve_isotonic",
    "solve_linear",
]
