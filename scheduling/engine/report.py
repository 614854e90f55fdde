"""Event times and scores as the rows of a result."""

from typing import Any

import numpy as np

from scheduling.arrays import Floats
from scheduling.engine.arcs import ORIGIN
from scheduling.engine.limits import FINISHES, NOBODY, PROJECT_FINISH, PROJECT_START, STARTS, Kind
from scheduling.engine.network import Network
from scheduling.engine.satisfaction import Scores

Row = dict[str, Any]

_KIND_NAMES = np.array([kind.name for kind in Kind], dtype=object)


def scored_rows(network: Network, times: Floats, scores: Scores) -> Row:
    """The fields that a schedule and an evaluation share."""
    start, finish = network.dates(times[[PROJECT_START, PROJECT_FINISH]]).tolist()
    return {
        "consistency": float(scores.satisfaction.min()),
        "start": start,
        "finish": finish,
        "tasks": _task_rows(network, times, scores),
        "constraints": _constraint_rows(network, times, scores),
    }


def limit_values(network: Network, times: Floats) -> Floats:
    """The time, duration or gap that each limit gets."""
    since, until = network.limits.since, network.limits.until
    gaps = network.spans(times[until] - times[since], times[until])
    return np.where(since == ORIGIN, gaps + network.epoch, gaps)


def stretched_tasks(network: Network, times: Floats, step: float | None) -> list[str]:
    """The tasks that last longer than a duration with no upper limit asks."""
    limits = network.limits
    open_ended = limits.take(
        np.flatnonzero((limits.kind == Kind.duration) & np.isinf(limits.corners[:, 3]))
    )
    finishes = times[open_ended.until]
    extra = finishes - times[open_ended.since] - open_ended.corners[:, 1]
    noise = 2 * network.arcs.precision.at(finishes)
    # Rounding up to the grid is no stretch.
    stretched = open_ended.task[extra > (step - noise if step else noise)]
    return [network.ids[task] for task in stretched.tolist()]


def _task_rows(network: Network, times: Floats, scores: Scores) -> list[Row]:
    owner = network.limits.task[: network.stated]
    lowest = np.ones(len(network.ids))
    np.minimum.at(
        lowest, owner[owner != NOBODY], scores.satisfaction[: len(owner)][owner != NOBODY]
    )
    starts, finishes = times[STARTS], times[FINISHES]
    return [
        {
            "id": task.id,
            "name": task.name,
            "start": start,
            "duration": duration,
            "finish": finish,
            "satisfaction": satisfaction,
        }
        for task, start, duration, finish, satisfaction in zip(
            network.project.tasks,
            network.dates(starts).tolist(),
            network.spans(finishes - starts, finishes).tolist(),
            network.dates(finishes).tolist(),
            lowest.tolist(),
            strict=True,
        )
    ]


def _constraint_rows(network: Network, times: Floats, scores: Scores) -> list[Row]:
    limits, stated = network.limits, slice(network.stated)
    names = [*network.ids, None]
    rows = [
        {
            "kind": kind,
            "task": names[task],
            "link": None if link == NOBODY else link,
            "value": value,
            "satisfaction": satisfaction,
        }
        for kind, task, link, value, satisfaction in zip(
            _KIND_NAMES[limits.kind[stated]].tolist(),
            limits.task[stated].tolist(),
            limits.link[stated].tolist(),
            limit_values(network, times)[stated].tolist(),
            scores.satisfaction[stated].tolist(),
            strict=True,
        )
    ]
    for row in np.flatnonzero(scores.violation[stated]).tolist():
        rows[row]["violation"] = float(scores.violation[row])
    return rows
