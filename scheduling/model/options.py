"""The options of solving: one list for the library, the query string and the command."""

from typing import Literal

from pydantic import Field, field_validator

from scheduling.model.document import Document
from scheduling.model.values import LARGEST, check_number

Ordering = Literal["leximin", "min"]
OnConflict = Literal["report", "relax"]


class SolveOptions(Document):
    """How to solve a project and what to include in the answer."""

    ordering: Ordering = Field(
        "leximin",
        description="`leximin` raises every constraint as far as fairness allows. `min` holds "
        "them all at the consistency level only, which is the basic solution.",
    )
    windows: bool = Field(
        False,
        description="Add each task's earliest and latest start by level, and the project's "
        "earliest finish by level.",
    )
    on_conflict: OnConflict = Field(
        "report",
        description="`report` answers a project that cannot be met with its conflicts. `relax` "
        "moves each impossible `due` or `start_by` to the earliest reachable time and solves on.",
    )
    step: float | None = Field(
        None,
        gt=0,
        le=LARGEST,
        allow_inf_nan=False,
        description="Put all starts and finishes on a grid of this size, counted from time 0: "
        "1 gives whole days.",
    )
    time_limit: float = Field(
        10,
        gt=0,
        le=LARGEST,
        allow_inf_nan=False,
        description="With resources: the most seconds to spend on choosing the order.",
    )
    seed: int = Field(0, ge=0, lt=2**31, description="With resources: the seed of the search.")

    @field_validator("step", "time_limit", "seed", mode="before")
    @classmethod
    def _refuse_booleans(cls, value: object) -> object:
        return check_number(value) if isinstance(value, bool) else value
