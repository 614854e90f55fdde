"""One core's share of a round: the ways to look for a better order."""

from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from scheduling.arrays import Floats
from scheduling.resources.candidates import Candidate, candidate_at
from scheduling.resources.clashes import Contention, contention_of
from scheduling.resources.clock import OutOfTimeError
from scheduling.resources.integers import Scaled, exactly
from scheduling.resources.list_scheduling import list_schedules
from scheduling.resources.neighbourhoods import neighbourhood
from scheduling.resources.problem import Problem
from scheduling.resources.questions import Question

if TYPE_CHECKING:
    from scheduling.resources.cp_solver import Reply, Solver

# Budgets count CP-SAT's deterministic seconds. These take about as long as one of those.
_EVENTS_PLACED = 300_000
_NEIGHBOURHOODS = 80
_NEIGHBOURHOOD_SIZES = (8, 12, 16, 22)


class Lane:
    """Improves its own `best`, and learns nothing from the other lanes until the round ends."""

    def __init__(self, problem: Problem, best: Candidate, rng: np.random.Generator) -> None:
        self.problem, self.best, self.rng = problem, best, rng
        self.reply: Reply | None = None
        self._halted = False
        self._solver: Solver | None = None

    def halt(self) -> None:
        """Ask the lane to end. Call it until it has: a solver may be just about to start."""
        self._halted = True
        if solver := self._solver:
            solver.stop_search()

    def offer(self, times: Floats) -> None:
        """Keep the order of these times if it is better."""
        if self._halted:
            return
        candidate = candidate_at(self.problem, times)
        if candidate.beats(self.best):
            self.best = candidate

    def sample(self, question: Question, budget: float) -> None:
        """List scheduling. Only a schedule that is no later than those before is judged."""
        scaled = exactly(self.problem, question)
        count = 2 + int(budget * _EVENTS_PLACED / (2 * question.arcs.event_count + 100))
        least = np.inf
        schedules = list_schedules(self.problem, scaled, self.rng, lambda: self._halted)
        for lateness, times in islice(schedules, count):
            self._check()
            if lateness < least:
                least = lateness
                self.offer(times)

    def solve(
        self, scaled: Scaled, contention: Contention, budget: float, *, locally: bool = False
    ) -> None:
        """CP-SAT's complete search, or `locally` its large neighbourhood search."""
        from scheduling.resources.cp_solver import Solver

        self._check()
        self._solver = Solver(budget, int(self.rng.integers(2**31)), locally=locally)
        self.reply = self._solver.ask(self.problem, scaled, contention, self.best, self.offer)

    def polish(self, budget: float) -> None:
        """Raise constraints at any level, a few tasks at a time."""
        steps = budget * _NEIGHBOURHOODS / (1 + len(self.best.times) / 1000)
        for _ in range(1 + int(steps)):
            self._check()
            size = int(self.rng.choice(_NEIGHBOURHOOD_SIZES))
            if question := neighbourhood(self.problem, self.best, size, self.rng):
                scaled = exactly(self.problem, question)
                self.solve(scaled, contention_of(self.problem, scaled), 1 / _NEIGHBOURHOODS)
        self.reply = None

    def _check(self) -> None:
        if self._halted:
            raise OutOfTimeError
