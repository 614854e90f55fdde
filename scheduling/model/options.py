"""The options of solving: one list for the library, the query string and the command."""

from typing import Literal

from pydantic import Field

from scheduling.model.document import Document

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
