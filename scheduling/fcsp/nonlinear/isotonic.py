"""Isotonic problems, in which satisfying any variable better strains each of its constraints.

The consistency is the lowest level at which a single constraint runs out of slack (Lemma 6), and
all of that constraint's variables then have one best value (Lemma 7).
"""

from collections.abc import Iterator
from heapq import heappop, heappush

import numpy as np

from scheduling.arrays import tidy
from scheduling.errors import Fault, InputError, quoted
from scheduling.fcsp.continuous.answer import ContinuousResult, infeasible, solved
from scheduling.fcsp.deadline import OUT_OF_TIME, Deadline, OutOfTimeError
from scheduling.fcsp.nonlinear.model import NonlinearProblem
from scheduling.fcsp.nonlinear.roots import NotConvergedError, cut, highest_level

_NOISE = 1e-12
# How much slack a saturated constraint may keep, as a share of all it has between levels 0 and 1.
_SATURATED = 1e-6


class _Instantiation:
    """The variables that have their values; the others follow the level."""

    def __init__(self, problem: NonlinearProblem) -> None:
        self._problem = problem
        self.scopes = problem.scopes()
        self.domains = [variable.sides()[0] for variable in problem.variables]
        self._limits = [constraint.sides()[0] for constraint in problem.constraints]
        self.fixed: dict[int, float] = {}
        self.level = 0.0

    def value(self, variable: int, level: float) -> float:
        return (
            self.fixed[variable] if variable in self.fixed else cut(self.domains[variable], level)
        )

    def total(self, constraint: int, level: float) -> float:
        return self._problem.total(
            constraint, [self.value(variable, level) for variable in self.scopes[constraint]]
        )

    def slack(self, constraint: int, level: float) -> float:
        limit = self._limits[constraint]
        return limit.sign * (self.total(constraint, level) - cut(limit, level))

    def is_broken(self, constraint: int) -> bool:
        return self.slack(constraint, 0.0) < -self._noise(constraint)

    def faults(self) -> Iterator[Fault]:
        """Try raising each flexible variable alone, from halfway."""
        for constraint, scope in enumerate(self.scopes):
            halfway = [self.domains[variable].value_at(0.5) for variable in scope]
            before = self._problem.total(constraint, halfway)
            for slot, variable in enumerate(scope):
                domain, sign = self.domains[variable], self._limits[constraint].sign
                moved = [*halfway[:slot], domain.value_at(1), *halfway[slot + 1 :]]
                if domain.width and sign * (self._problem.total(constraint, moved) - before) >= 0:
                    name = quoted(self._problem.variables[variable].id)
                    detail = f"This is not isotonic: satisfying {name} better does not strain it."
                    yield Fault(("constraints", constraint, "scope", slot), detail)

    def run(self, deadline: Deadline) -> None:
        """Fixing a variable only leaves more slack, so a stale level in the heap is too low."""
        waiting = [(0.0, constraint) for constraint in range(len(self.scopes))]
        while waiting:
            deadline.check()
            _, constraint = heappop(waiting)
            level = self._saturation(constraint)
            if level < 1 and waiting and level > waiting[0][0]:
                heappush(waiting, (level, constraint))
            elif level < 1:
                self._saturate(constraint, level)
        self.level = 1.0

    def _saturation(self, constraint: int) -> float:
        return highest_level(lambda level: self.slack(constraint, level), self.level)

    def _saturate(self, constraint: int, level: float) -> None:
        span = self.slack(constraint, 0.0) - self.slack(constraint, 1.0)
        if span and abs(self.slack(constraint, level)) > _SATURATED * span + self._noise(
            constraint
        ):
            name = quoted(self._problem.constraints[constraint].id)
            raise NotConvergedError(f"No level leaves {name} without slack: it is not continuous.")
        self.level = level
        self.fixed |= {
            variable: self.value(variable, level) for variable in self.scopes[constraint]
        }

    def _noise(self, constraint: int) -> float:
        totals = (abs(self.total(constraint, level)) for level in (0.0, 0.5))
        return _NOISE * (abs(self._limits[constraint].least) + max(totals))


def search_isotonic(problem: NonlinearProblem, deadline: Deadline) -> ContinuousResult:
    """Fix the variables of one saturated constraint after another."""
    if faults := list(_two_sided(problem)):
        raise InputError(faults)
    state, items = _Instantiation(problem), (*problem.variables, *problem.constraints)
    if faults := list(state.faults()):
        raise InputError(faults)
    count, constraints = len(problem.variables), range(len(problem.constraints))
    if broken := [constraint for constraint in constraints if state.is_broken(constraint)]:
        return infeasible(items, [[*state.scopes[each], count + each] for each in broken])
    trouble = None
    try:
        state.run(deadline)
    except OutOfTimeError:
        trouble = OUT_OF_TIME
    except NotConvergedError as error:
        trouble = str(error)
    values = np.array([state.value(variable, state.level) for variable in range(count)])
    totals = np.array([state.total(constraint, state.level) for constraint in constraints])
    values, totals = (tidy(each, np.abs(_NOISE * each)) for each in (values, totals))
    return solved(items, values, totals, _NOISE, trouble)


def _two_sided(problem: NonlinearProblem) -> Iterator[Fault]:
    for field in "variables", "constraints":
        for place, item in enumerate(getattr(problem, field)):
            if len(item.sides()) != 1:
                detail = "In an isotonic problem this needs either at_least or at_most, not both."
                yield Fault((field, place), detail)
