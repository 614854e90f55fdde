"""Prove a schedule leximin-optimal from its times alone.

It is optimal exactly when each limit below 1 lies on a cycle of tight inequalities that are
crisp or no better satisfied: raising it would then lower one that is as badly off.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from benchmarks.families import Document
from benchmarks.inequalities import inequalities
from scheduling import Schedule
from scheduling.arrays import Indexes

_TOLERANCE = 1e-7


def check_optimal(project: Document, schedule: Schedule) -> None:
    """Raise unless the times keep every limit and are optimal. Relaxed dates count as moved."""
    _, early, late, least, width = inequalities(project)
    ends = [time for task in schedule.tasks for time in (task.start, task.finish)]
    times = np.array([0.0, max(ends), *ends])
    room = times[late] - times[early] - least
    broken = room < -10 * _TOLERANCE
    if broken.sum() != sum(row.violation is not None for row in schedule.constraints):
        raise AssertionError("The schedule breaks a limit.")
    squeezed = ~broken & (room < width - 10 * _TOLERANCE)
    tight = squeezed | broken | ((width == 0) & (room < 10 * _TOLERANCE))
    levels, place = np.unique(room[squeezed] / width[squeezed], return_inverse=True)
    stage = np.zeros(len(room), dtype=np.intp)
    stage[squeezed] = np.cumsum(np.diff(levels, prepend=-1) > _TOLERANCE)[place]
    if not _closed_in_time(early[tight], late[tight], stage[tight], 0, int(stage.max()) + 1):
        raise AssertionError("A satisfaction could rise at no cost to a lower one.")


def _closed_in_time(early: Indexes, late: Indexes, stage: Indexes, low: int, high: int) -> bool:
    """Whether every arc of a stage above 0 is on a cycle once its own stage is in.

    These arcs' cycles close between stages `low` and `high`, so halve that range.
    """
    if not stage.any() or low == high:
        return not ((stage > 0) & (stage < low)).any()
    middle = (low + high) // 2
    nodes, ends = np.unique([early, late], return_inverse=True)
    early, late = ends.reshape(2, -1)
    present = stage <= middle
    graph = coo_array((np.ones(present.sum()), (early[present], late[present])), (len(nodes),) * 2)
    label = connected_components(graph, connection="strong")[1]
    apart = label[early] != label[late]
    inner = present & ~apart
    return _closed_in_time(
        early[inner], late[inner], stage[inner], low, middle
    ) and _closed_in_time(label[early[apart]], label[late[apart]], stage[apart], middle + 1, high)
