"""The solvers' options: one list for the library and the query string."""

from typing import Literal

from pydantic import Field, ValidationInfo, field_validator

from scheduling.model.document import Document
from scheduling.model.values import LARGEST, check_number


class TimeOptions(Document):
    """How long a solver may run."""

    time_limit: float = Field(
        10,
        gt=0,
        le=LARGEST,
        allow_inf_nan=False,
        description="The most seconds to spend. After that the answer holds the best so far.",
    )

    @field_validator("*", mode="before")
    @classmethod
    def _refuse_booleans(cls, value: object, info: ValidationInfo) -> object:
        is_number = info.field_name in ("time_limit", "limit")
        return check_number(value) if is_number and isinstance(value, bool) else value


class SearchOptions(TimeOptions):
    """Which optima of a discrete problem to look for."""

    ordering: Literal["leximin", "discrimin"] = Field(
        "leximin",
        description="`leximin` optima are the fairest. `discrimin` optima are more numerous: "
        "each improves no constraint without pushing another as low as that one was.",
    )
    all: bool = Field(False, description="List every optimum, up to `limit`, and not just one.")
    critical: bool = Field(
        False,
        description="Add the critical subsets: the minimal sets of constraints that can be left "
        "at the lowest level while all others rise above it.",
    )
    limit: int = Field(
        100, ge=1, le=10**9, description="The most optima, and the most critical subsets, to list."
    )
