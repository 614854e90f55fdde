"""A project document as plain inequalities, for the yardsticks and the optimality check.

Nothing here comes from the engine. It covers the fields that the benchmarks use.
"""

from typing import Any, NamedTuple

import numpy as np

from benchmarks.families import Document
from scheduling.arrays import Floats, Indexes

ZERO, LAST = 0, 1


class Inequalities(NamedTuple):
    """`time[late] - time[early] >= least + width * level`. Task k has events 2k + 2 and 2k + 3."""

    events: int
    early: Indexes
    late: Indexes
    least: Floats
    width: Floats


def inequalities(project: Document) -> Inequalities:
    """Every limit and link of a project."""
    start = {task["id"]: 2 * k + 2 for k, task in enumerate(project["tasks"])}
    rows = _at_most(ZERO, LAST, project.get("due"))
    for task in project["tasks"]:
        first, duration = start[task["id"]], task["duration"]
        rows += _at_least(ZERO, first, 0) + _at_least(ZERO, first, task.get("ready"))
        rows += _at_least(first, first + 1, duration) + _at_most(ZERO, first + 1, task.get("due"))
        if not isinstance(duration, list) or len(duration) > 2:
            rows += _at_most(first, first + 1, duration)
        if project.get("due"):
            rows += _at_least(first + 1, LAST, 0)
        rows += [(start[before] + 1, first, 0, 0) for before in task.get("after", ())]
    for link in project.get("links", ()):
        kind = link.get("type", "FS")
        ends = start[link["from"]] + (kind[0] == "F"), start[link["to"]] + (kind[1] == "F")
        rows += _at_least(*ends, link.get("lag", 0)) + _at_most(*ends, link.get("max_lag"))
    early, late, least, width = np.array(rows, dtype=float).T
    return Inequalities(
        2 * len(start) + 2, early.astype(np.intp), late.astype(np.intp), least, width
    )


def _at_least(early: int, late: int, value: Any) -> list[tuple[int, int, float, float]]:
    if value is None:
        return []
    zero, one = value[:2] if isinstance(value, list) else (value, value)
    return [(early, late, zero, one - zero)]


def _at_most(early: int, late: int, value: Any) -> list[tuple[int, int, float, float]]:
    mirrored = [-point for point in value[::-1]] if isinstance(value, list) else value and -value
    return _at_least(late, early, mirrored)
