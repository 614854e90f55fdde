"""Keep asking one kind of question, with a growing budget, until it is settled."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from itertools import count

from scheduling.resources.bounds import is_hopeless
from scheduling.resources.candidates import Candidate
from scheduling.resources.clashes import contention_of
from scheduling.resources.integers import Scaled, exactly, roughly
from scheduling.resources.lane import Lane
from scheduling.resources.questions import Question, sooner_as_it_is
from scheduling.resources.rounds import Rounds, Work

FIRST_BUDGET = 0.03
_GROWTH = 1.6
# CP-SAT's own neighbourhoods copy the whole model, which no longer pays beyond this many tasks.
_MOST_TASKS_FOR_LOCAL_SEARCH = 400
# A model with more choices than this takes longer to build than any search may last.
_MOST_CHOICES = 30_000
# How many units a typical task gets in a rough count. It varies, and so does what rounding hides.
_ROUGH_UNITS = (5, 12)


class Outcome(Enum):
    """The best order has all that was asked; there is proof that none is better; or neither."""

    REACHED = auto()
    PROVEN = auto()
    OPEN = auto()


class Pursuit:
    """Chooses each round's work, and remembers the bounds that CP-SAT has proved."""

    def __init__(self, rounds: Rounds) -> None:
        self.rounds, self.problem = rounds, rounds.problem
        self._bounds: dict[bytes, float] = {}

    def pursue(
        self, ask: Callable[[Candidate], Question | None], turns: int | None = None
    ) -> Outcome:
        """Ask of each best order in turn. `ask` gives None once there is nothing left to ask."""
        budget = FIRST_BUDGET
        for turn in count():
            best = self.rounds.best
            if (question := ask(best)) is None:
                return Outcome.REACHED
            scaled = exactly(self.problem, question)
            if self.is_refuted(scaled):
                return Outcome.PROVEN
            if turn == turns:
                break
            if turn == 0 and question.weights.any():
                self.rounds.run(
                    [partial(Lane.sample, question=self._crisp(question), budget=budget)]
                )
                continue
            works, is_exact = self._works(question, scaled, budget, turn)
            reply = self.rounds.run(works)[0].reply
            if reply is None or not reply.finished:
                budget *= _GROWTH
            if reply is not None and is_exact:
                self._bounds[scaled.key] = max(
                    reply.bound, self._bounds.get(scaled.key, reply.bound)
                )
                if reply.bound > scaled.question.wanted:
                    return Outcome.PROVEN
                if reply.finished and self.rounds.best is best:
                    # Only rounding made its answers look better.
                    break
            elif reply is not None and reply.finished and self.rounds.best is best:
                budget *= _GROWTH
        return Outcome.OPEN

    def is_refuted(self, scaled: Scaled) -> bool:
        """Whether what is known already shows that a question has no answer."""
        wanted = scaled.question.wanted
        return self._bounds.get(scaled.key, wanted) > wanted or is_hopeless(self.problem, scaled)

    def polish(self, budget: float) -> Work:
        """Work that may improve any level, or the finish."""

        def work(lane: Lane) -> None:
            lane.polish(0.8 * budget)
            lane.sample(sooner_as_it_is(self.problem, lane.best), 0.2 * budget)

        return work

    def _crisp(self, question: Question) -> Question:
        return sooner_as_it_is(self.problem, self.rounds.best) if question.tiers else question

    def _works(
        self, question: Question, scaled: Scaled, budget: float, turn: int
    ) -> tuple[list[Work], bool]:
        """What each lane is to do, and whether the first one solves the question exactly."""
        choices = len(question.tiers) * int((question.arcs.slope > 0).sum())
        if choices > _MOST_CHOICES:
            return [self._helper(question, budget), self._helper(question, budget)], False
        contention = contention_of(self.problem, scaled)
        exact = partial(Lane.solve, scaled=scaled, contention=contention, budget=budget)
        if budget == FIRST_BUDGET and not contention.is_too_fine:
            return [exact], True
        if not contention.is_too_fine or question.tiers or turn % 4 == 0:
            return [exact, self._helper(question, budget, rough=bool(contention.clashes))], True
        return [self._rough(question, budget, locally=False), self._helper(question, budget)], False

    def _helper(self, question: Question, budget: float, *, rough: bool = False) -> Work:
        if not question.weights.any():
            return self.polish(budget)
        question = self._crisp(question)
        if self.problem.holds.sum() > _MOST_TASKS_FOR_LOCAL_SEARCH:
            return partial(Lane.sample, question=question, budget=budget)
        return self._rough(question, budget, locally=not rough)

    def _rough(self, question: Question, budget: float, *, locally: bool) -> Work:
        def work(lane: Lane) -> None:
            problem = self.problem
            scaled = exactly(problem, question)
            contention = contention_of(problem, scaled)
            if contention.is_too_fine or contention.clashes:
                typical = problem.typical_duration(question.arcs.base)
                scaled = roughly(problem, question, typical / lane.rng.uniform(*_ROUGH_UNITS))
                contention = contention_of(problem, scaled)
            lane.solve(scaled, contention, budget, locally=locally)

        return work
