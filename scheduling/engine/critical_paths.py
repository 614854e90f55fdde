"""Explain a schedule: the groups of constraints that hold each other below level 1."""

from typing import Any

import numpy as np

from scheduling.arrays import Floats, Indexes, Mask, ranks
from scheduling.engine.arcs import ORIGIN
from scheduling.engine.contraction import fixed_groups
from scheduling.engine.limits import FINISHES, FIRST_TASK_EVENT, PROJECT_START, STARTS, task_of
from scheduling.engine.network import Network

# Most tight arcs lead nowhere. Each round of trimming drops a layer of them, at NumPy's speed.
_TRIMMING_ROUNDS = 3


def critical_paths(
    network: Network, times: Floats, levels: Floats, squeezed: Mask, binding: Mask
) -> list[dict[str, Any]]:
    """The `critical_paths` of a schedule.

    `squeezed` marks the arcs whose level is to be explained, and `binding` the crisp arcs that
    have no slack.
    """
    if not squeezed.any():
        return []
    arcs = network.arcs
    chosen = _without_dead_ends(network, np.flatnonzero(squeezed | binding))
    tail, head, limit = arcs.tail[chosen], arcs.head[chosen], network.arc_limit[chosen]
    squeezed = squeezed[chosen]
    # A crisp project start is as good as the origin: it does not join the chains that leave it.
    for ready in np.flatnonzero((head == PROJECT_START) & ~squeezed):
        limit[tail == PROJECT_START] = limit[ready]
        tail[tail == PROJECT_START] = ORIGIN
    place, tails, heads, limits = (
        column.tolist() for column in (time_order(network, times), tail, head, limit)
    )
    # A summary is named only where one of its own limits is on the path.
    summaries = set(np.flatnonzero(network.graph.is_summary).tolist())
    owners = network.limits.task[: network.stated].tolist()
    paths = []
    for group in fixed_groups(arcs.event_count, tail, head, squeezed, levels[chosen]):
        tasks = _tasks(group.events) or _tasks(
            [end[arc] for arc in group.arcs for end in (tails, heads)]
        )
        rows = sorted(
            row for row in {limits[arc] for arc in group.arcs} if 0 <= row < network.stated
        )
        if summaries:
            tasks = (tasks - summaries) | (summaries & {owners[row] for row in rows}) or tasks
        paths.append(
            {
                "level": group.level,
                "tasks": [network.ids[task] for task in sorted(tasks, key=place.__getitem__)],
                "constraints": rows,
            }
        )
    return paths


def time_order(network: Network, times: Floats) -> Indexes:
    """Each task's place by start, then finish, then links and id."""
    return ranks(np.lexsort((network.rank[STARTS], times[FINISHES], times[STARTS])))


def _without_dead_ends(network: Network, chosen: Indexes) -> Indexes:
    arcs = network.arcs
    for _ in range(_TRIMMING_ROUNDS):
        entered, left = np.zeros((2, arcs.event_count), dtype=bool)
        entered[arcs.head[chosen]] = left[arcs.tail[chosen]] = entered[ORIGIN] = left[ORIGIN] = True
        chosen = chosen[entered[arcs.tail[chosen]] & left[arcs.head[chosen]]]
    return chosen


def _tasks(events: list[int]) -> set[int]:
    return {task_of(event) for event in events if event >= FIRST_TASK_EVENT}
