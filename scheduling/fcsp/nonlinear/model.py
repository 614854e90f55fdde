"""A problem whose constraints and memberships are Python functions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import isclose, isfinite
from numbers import Real

from pydantic import Field

from scheduling.errors import Fault, InputError, number_text
from scheduling.fcsp.checks import Checked, Function, arity_faults, id_faults, scope_faults
from scheduling.fcsp.continuous.limits import Limited, Side, Targeted
from scheduling.model.values import Id, Number, check_number

_SAMPLES = 16


class Curved(Limited):
    """Limits whose satisfaction need not be a straight line."""

    membership: Function | None = Field(
        None,
        description="Gives the satisfaction of a value between the two points of a flexible "
        "limit. It must run strictly from 0 at the one to 1 at the other.",
    )

    def sides(self) -> list[Side]:
        """An inequality for each side that is not open."""
        return [replace(side, membership=self.membership) for side in super().sides()]

    def faults(self) -> Iterator[Fault]:
        """A membership that has no flexible limit, or is not monotone on one."""
        yield from super().faults()
        if self.membership is None:
            return
        if not (flexible := [side for side in self.sides() if side.width]):
            yield Fault(("membership",), "It needs a flexible limit, such as at_least: [x, y].")
        for side in flexible:
            shares = (step / _SAMPLES for step in range(_SAMPLES + 1))
            degrees = [check_number(self.membership(side.value_at(share))) for share in shares]
            ends = isclose(degrees[0], 0, abs_tol=1e-9) and isclose(degrees[-1], 1)
            if not ends or any(low >= high for low, high in pairwise(degrees)):
                worst, best = (number_text(side.value_at(share)) for share in (0, 1))
                detail = f"It must run strictly from 0 at {worst} to 1 at {best}."
                yield Fault(("membership",), detail)


class NonlinearVariable(Curved):
    """A real quantity to choose. It has only the limits that are given."""

    start: Number | None = Field(None, description="In a convex problem: the first value to try.")


class NonlinearConstraint(Curved, Targeted):
    """Limits on a function of some variables."""

    scope: tuple[Id, ...] = Field(description="The variables, in the order of the arguments.")
    function: Function = Field(description="Takes their values and gives a number.")

    def faults(self) -> Iterator[Fault]:
        """Those of its limits, and a function that does not fit its scope."""
        yield from super().faults()
        yield from arity_faults(self.function, self.scope)


class NonlinearProblem(Checked):
    """Real variables, and crisp or flexible limits on them and on functions of them."""

    variables: tuple[NonlinearVariable, ...] = Field(description="The quantities to choose.")
    constraints: tuple[NonlinearConstraint, ...] = Field((), description="The limits to keep.")

    def faults(self) -> Iterator[Fault]:
        """Ids that clash or are unknown."""
        yield from id_faults(variables=self.variables, constraints=self.constraints)
        known = {variable.id for variable in self.variables}
        yield from scope_faults([constraint.scope for constraint in self.constraints], known)

    def scopes(self) -> list[list[int]]:
        """Each constraint's variables, by their place."""
        position = {variable.id: place for place, variable in enumerate(self.variables)}
        return [[position[name] for name in each.scope] for each in self.constraints]

    def total(self, place: int, arguments: Sequence[float]) -> float:
        """Call a constraint's function. Raises `InputError` unless that gives a finite number."""
        constraint = self.constraints[place]
        answer = constraint.function(*arguments)
        if isinstance(answer, bool) or not isinstance(answer, Real) or not isfinite(answer):
            given = zip(constraint.scope[:10], arguments, strict=False)
            point = ", ".join(f"{name} = {number_text(value)}" for name, value in given)
            detail = (
                f"At {point} it gives {answer}, not a finite number. "
                "It must give one wherever the variables' own limits allow."
            )
            raise InputError([Fault(("constraints", place, "function"), detail)])
        return float(answer)

    def total_with(self, place: int, arguments: Sequence[float], slot: int, value: float) -> float:
        """A constraint's total when one of its arguments is replaced."""
        return self.total(place, [*arguments[:slot], value, *arguments[slot + 1 :]])
