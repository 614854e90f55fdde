"""Field types: ids, numbers and flexible values, each checked with one plain message."""

from decimal import Decimal
from math import isnan
from numbers import Integral, Real
from typing import Annotated, Any

import numpy as np
from pydantic import GetPydanticSchema, StringConstraints, WithJsonSchema
from pydantic_core import core_schema

from scheduling.errors import quoted
from scheduling.fuzzy.trapezoid import Flexible

# Whole numbers are exact in a float up to about 9e15, and sums of these cannot overflow.
LARGEST = 1e15


def check_number(value: Any) -> float:
    """A finite number of a workable size. Whole numbers stay whole, so documents round-trip."""
    if type(value) is not float and type(value) is not int:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            raise ValueError(f"Expected a number, not {_described(value)}.")
        value = int(value) if isinstance(value, Integral) else float(value)
    if -LARGEST <= value <= LARGEST:
        return value  # type: ignore[no-any-return]
    if isinstance(value, float) and isnan(value):
        raise ValueError("Expected a number, not NaN.")
    raise ValueError(f"The number is too large: the limit is {LARGEST:.0e} either side of 0.")


def check_flexible(value: Any) -> Flexible:
    """A number, or two to four in rising order; a pair of nulls opens a side of four."""
    if not isinstance(value, list | tuple):
        if not isinstance(value, np.ndarray):
            return check_number(value)
        return check_flexible(value.tolist())
    if not 2 <= len(value) <= 4:
        raise ValueError(f"Expected a number or a list of 2, 3 or 4, not a list of {len(value)}.")
    points = tuple([None if point is None else check_number(point) for point in value])
    numbers = [point for point in points if point is not None]
    if len(numbers) < len(points) and not _nulls_open_sides(points):
        raise ValueError(
            "Nulls come in pairs that open a side: [a, b, null, null] or [null, null, c, d]."
        )
    if numbers != sorted(numbers):
        raise ValueError(
            f"The points must not decrease from left to right, but they are {numbers}."
        )
    return points


def check_duration(value: Any) -> Flexible:
    """A flexible value that has its rising side and is never negative."""
    duration = check_flexible(value)
    shortest = duration[0] if isinstance(duration, tuple) else duration
    if shortest is None:
        raise ValueError("A duration needs its rising side: the first two points cannot be null.")
    if shortest < 0:
        raise ValueError(f"A duration cannot be negative, but this one starts at {shortest}.")
    return duration


def check_estimate(value: Any) -> Flexible:
    """Three durations in rising order."""
    if not isinstance(value, list | tuple) or len(value) != 3 or None in value:
        raise ValueError("An estimate is three numbers: [optimistic, likely, pessimistic].")
    return check_duration(value)


def _nulls_open_sides(points: tuple[float | None, ...]) -> bool:
    nulls = [point is None for point in points]
    return len(nulls) == 4 and nulls[0] == nulls[1] and nulls[2] == nulls[3]


def _described(value: object) -> str:
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    return "an object" if isinstance(value, dict) else f"a {type(value).__name__}"


def checked_by(check: Any) -> GetPydanticSchema:
    """Validate a field with `check` alone, so that a union of forms gives one error."""
    return GetPydanticSchema(lambda *_: core_schema.no_info_plain_validator_function(check))


def _list_schema(item: dict[str, Any], fewest: int, most: int) -> dict[str, Any]:
    return {"type": "array", "items": item, "minItems": fewest, "maxItems": most}


_NUMBER_SCHEMA = {"type": "number", "minimum": -LARGEST, "maximum": LARGEST}
_POINT_SCHEMA = {"anyOf": [_NUMBER_SCHEMA, {"type": "null"}]}
_FLEXIBLE_SCHEMA = WithJsonSchema({"anyOf": [_NUMBER_SCHEMA, _list_schema(_POINT_SCHEMA, 2, 4)]})
_ID_SCHEMA = core_schema.union_schema(
    [
        core_schema.str_schema(strict=True, min_length=1),
        core_schema.no_info_after_validator_function(str, core_schema.int_schema(strict=True)),
    ],
    mode="left_to_right",
    custom_error_type="fault",
    custom_error_message="An id is text that is not empty, or a whole number.",
    serialization=core_schema.simple_ser_schema("str"),
)

Id = Annotated[str, GetPydanticSchema(lambda *_: _ID_SCHEMA)]
# The length check makes Pydantic look at the text, and so refuse what UTF-8 cannot hold.
Text = Annotated[str, StringConstraints(strict=True, min_length=0)]
Number = Annotated[float, checked_by(check_number), WithJsonSchema(_NUMBER_SCHEMA)]
Limit = Annotated[Flexible, checked_by(check_flexible), _FLEXIBLE_SCHEMA]
Duration = Annotated[Flexible, checked_by(check_duration), _FLEXIBLE_SCHEMA]
Estimate = Annotated[
    tuple[float, ...],
    checked_by(check_estimate),
    WithJsonSchema(_list_schema(_NUMBER_SCHEMA, 3, 3)),
]
