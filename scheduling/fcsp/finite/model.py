"""A finite problem: variables, their domains and the relations between them."""

from collections.abc import Iterator
from math import prod
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field, StrictBool, TypeAdapter, WithJsonSchema
from pydantic.json_schema import SkipJsonSchema

from scheduling.errors import Fault, Location, number_text, quoted
from scheduling.fcsp.checks import (
    Checked,
    Function,
    arity_faults,
    id_faults,
    listed,
    one_of,
    repeats,
    scope_faults,
)
from scheduling.model.values import Id, Number, Text, check_number, checked_by

Value = bool | int | float | str
Key = tuple[bool, Value]

_TEXT = TypeAdapter(Text)
_PRIORITY = "From 0 to 1. Its degree is at least 1 - priority, so below 1 it rules nothing out."


def key_of(value: Value) -> Key:
    """Tell true from 1, which Python does not."""
    return isinstance(value, bool), value


def value_text(value: Value) -> str:
    """A value as it appears in a message."""
    return quoted(value) if isinstance(value, str) else str(value).lower()


def check_degree(value: Any) -> float:
    """A number from 0 to 1."""
    if not 0 <= (degree := check_number(value)) <= 1:
        raise ValueError(f"Expected a number from 0 to 1, not {number_text(degree)}.")
    return degree


def _check_value(value: Any) -> Value:
    if isinstance(value, str):
        return _TEXT.validate_python(str(value))
    if value is None or isinstance(value, list | tuple | dict):
        raise ValueError("A value is text, a number, true or false.")
    return bool(value) if isinstance(value, bool | np.bool_) else check_number(value)


Degree = Annotated[
    float, checked_by(check_degree), WithJsonSchema({"type": "number", "minimum": 0, "maximum": 1})
]
CheckedValue = Annotated[
    Value, checked_by(_check_value), WithJsonSchema(TypeAdapter(str | Number | bool).json_schema())
]
Values = Annotated[tuple[CheckedValue, ...], BeforeValidator(listed)]


class FiniteVariable(Checked):
    """A decision with a list of options, some of which may be preferred."""

    id: Id = Field(description="Unique among the variables and constraints.")
    domain: Values = Field(
        description="The values that it can take.", json_schema_extra={"minItems": 1}
    )
    satisfaction: Annotated[tuple[Degree, ...], BeforeValidator(listed)] | None = Field(
        None,
        description="A degree for each value, which makes the domain a flexible constraint under "
        "the variable's id. 0 rules the value out.",
    )
    priority: Degree = Field(1, description="How much `satisfaction` matters. " + _PRIORITY)

    def faults(self) -> Iterator[Fault]:
        """An empty domain, repeated values, and degrees that do not fit them."""
        if not self.domain:
            yield Fault(("domain",), "A domain needs at least one value.")
        for place, _ in repeats(map(key_of, self.domain)):
            detail = f"{value_text(self.domain[place])} is already in the domain."
            yield Fault(("domain", place), detail)
        if self.satisfaction is None:
            if self.priority != 1:
                yield Fault(("priority",), "A variable's priority needs its satisfaction.")
        elif len(self.satisfaction) != len(self.domain):
            detail = f"There are {len(self.satisfaction)} degrees for {len(self.domain)} values."
            yield Fault(("satisfaction",), detail)


class FiniteConstraint(Checked):
    """A relation, given as one of `allowed`, `forbidden`, `table` and `all_different`."""

    id: Id = Field(description="Unique among the variables and constraints.")
    scope: Annotated[tuple[Id, ...], BeforeValidator(listed)] = Field(
        description="The variables, in the order of a row's values."
    )
    allowed: tuple[Values, ...] | None = Field(
        None, description="The only rows of values that satisfy it."
    )
    forbidden: tuple[Values, ...] | None = Field(
        None, description="The only rows of values that do not satisfy it."
    )
    table: tuple[Values, ...] | None = Field(
        None, description="Rows of values, each followed by its degree. 0 rules the row out."
    )
    default: Degree = Field(0, description="The degree of the rows that `table` leaves out.")
    all_different: StrictBool = Field(
        False, description="If true, no two of the variables may have the same value."
    )
    # In the library only: takes the scope's values and gives a degree, or a truth value.
    function: SkipJsonSchema[Function | None] = Field(None, exclude_if=lambda f: not f)
    priority: Degree = Field(1, description="How much the constraint matters. " + _PRIORITY)

    @property
    def rows(self) -> tuple[tuple[Value, ...], ...]:
        """The rows that are listed, in whichever field."""
        return self.table or self.allowed or self.forbidden or ()

    def faults(self) -> Iterator[Fault]:
        """No relation, two, or one that does not fit its other fields."""
        kinds = ("allowed", "forbidden", "table", "all_different")
        yield from one_of(self, *kinds, *(["function"] if self.function else []))
        yield from arity_faults(self.function, self.scope)
        if self.default and self.table is None:
            yield Fault(("default",), "Only a table has a default.")


class FiniteProblem(Checked):
    """Variables with finite domains, and crisp or flexible constraints on them."""

    variables: tuple[FiniteVariable, ...] = Field(
        description="The decisions to make.", json_schema_extra={"minItems": 1}
    )
    constraints: tuple[FiniteConstraint, ...] = Field((), description="The relations to satisfy.")
    choices: tuple[tuple[Id, ...], ...] | None = Field(
        None,
        description="To build a solution step by step: the critical subset chosen at each level "
        "so far, starting from `[]`. The answer's `critical` offers the next level's, and its "
        "`solutions` follow the choices.",
    )

    @property
    def size(self) -> int:
        """The number of values in the domains, in each scope's domains and in the tables."""
        count = {variable.id: len(variable.domain) for variable in self.variables}
        total = sum(count.values())
        for constraint in self.constraints:
            counts = [count[name] for name in constraint.scope]
            rows = prod(counts) if constraint.function else len(constraint.rows)
            total += sum(counts) + rows * len(counts)
        return total

    def faults(self) -> Iterator[Fault]:
        """Ids that clash or are unknown, and rows that do not fit their scope."""
        yield from id_faults(variables=self.variables, constraints=self.constraints)
        domains = {variable.id: set(map(key_of, variable.domain)) for variable in self.variables}
        yield from scope_faults([constraint.scope for constraint in self.constraints], domains)
        for place, constraint in enumerate(self.constraints):
            if constraint.rows and all(name in domains for name in constraint.scope):
                yield from _row_faults(("constraints", place), constraint, domains)


def _row_faults(
    location: Location, constraint: FiniteConstraint, domains: dict[str, set[Key]]
) -> Iterator[Fault]:
    scope, graded = constraint.scope, bool(constraint.table)
    location += ("table" if graded else "allowed" if constraint.allowed else "forbidden",)
    for place, row in enumerate(constraint.rows):
        if len(row) != len(scope) + graded:
            wanted = f"a value for each of the {len(scope)} in the scope" + " and a degree" * graded
            yield Fault((*location, place), f"Expected {wanted}, not a list of {len(row)}.")
            continue
        for slot, (name, value) in enumerate(zip(scope, row, strict=False)):
            if key_of(value) not in domains[name]:
                detail = f"{value_text(value)} is not in the domain of {quoted(name)}."
                yield Fault((*location, place, slot), detail)
        try:
            check_degree(row[-1] if graded else 1)
        except ValueError as error:
            yield Fault((*location, place, len(scope)), str(error))
    keys = (tuple(map(key_of, row[: len(scope)])) for row in constraint.table or ())
    for place, first in repeats(keys):
        yield Fault((*location, place), f"Row {first} already gives these values a degree.")
