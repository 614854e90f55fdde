"""A linear program whose limits may be preferences."""

from collections.abc import Iterator

from pydantic import Field

from scheduling.errors import Fault, Location
from scheduling.fcsp.checks import Checked, id_faults, unknown_variables
from scheduling.fcsp.continuous.limits import AT_LEAST, Limited, Targeted
from scheduling.model.values import Id, Limit, Number

Terms = dict[Id, Number]

_TIE_BREAK = (
    "among the values that keep every satisfaction: a coefficient for each variable, by id."
)


class LinearVariable(Limited):
    """A real quantity to choose."""

    at_least: Limit | None = Field(0, description=AT_LEAST + " 0 if absent; null for no limit.")


class LinearConstraint(Targeted):
    """Limits on a weighted sum of variables."""

    terms: Terms = Field(description="The coefficient of each variable in the sum, by id.")


class LinearProgram(Checked):
    """Real variables, and crisp or flexible limits on them and on their sums."""

    variables: tuple[LinearVariable, ...] = Field(
        description="The quantities to choose.", json_schema_extra={"minItems": 1}
    )
    constraints: tuple[LinearConstraint, ...] = Field((), description="The limits to keep.")
    goals: tuple[LinearConstraint, ...] = Field(
        (),
        description="Sums to make large (`at_least: [worst, enough]`) or small (`at_most: "
        "[enough, worst]`). They count just as constraints do.",
    )
    minimize: Terms | None = Field(None, description="A sum to make least " + _TIE_BREAK)
    maximize: Terms | None = Field(None, description="A sum to make greatest " + _TIE_BREAK)

    @property
    def sums(self) -> tuple[LinearConstraint, ...]:
        """The constraints, then the goals."""
        return self.constraints + self.goals

    @property
    def size(self) -> int:
        """The number of variables, sums and coefficients."""
        return len(self.variables) + sum(1 + len(each.terms) for each in self.sums)

    def faults(self) -> Iterator[Fault]:
        """Ids that clash or are unknown, and two objectives."""
        yield from id_faults(
            variables=self.variables, constraints=self.constraints, goals=self.goals
        )
        yield from unknown_variables(self._mentions(), {each.id for each in self.variables})
        if self.minimize is not None and self.maximize is not None:
            yield Fault(("maximize",), "There is both minimize and maximize: keep one.")

    def _mentions(self) -> Iterator[tuple[Location, str]]:
        for field in "constraints", "goals":
            for place, each in enumerate(getattr(self, field)):
                yield from (((field, place, "terms", name), name) for name in each.terms)
        for field in "minimize", "maximize":
            yield from (((field, name), name) for name in getattr(self, field) or ())
