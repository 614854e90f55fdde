"""Spend the freedom that the satisfactions leave: late starts, and total float."""

import numpy as np

from scheduling.arrays import Floats, tidy
from scheduling.engine.arcs import Arcs
from scheduling.engine.limits import PROJECT_FINISH, STARTS
from scheduling.engine.paths import longest_paths


def slacks(arcs: Arcs, times: Floats, levels: Floats) -> Floats:
    """How much each gap could shrink before its arc falls below its level."""
    slack = arcs.gaps(times) - arcs.lengths(levels)
    return np.where(slack > arcs.tolerances(times), slack, 0.0)


def with_late_starts(arcs: Arcs, times: Floats, levels: Floats) -> Floats:
    """Start every task as late as the finishes allow."""
    pinned = np.ones(arcs.event_count, dtype=bool)
    pinned[STARTS] = False
    floor = np.where(pinned, 0.0, -np.inf)
    movable = ~pinned[arcs.tail]
    delay = _delays(arcs.take(movable), slacks(arcs, times, levels)[movable], floor)
    return times + delay


def total_floats(arcs: Arcs, times: Floats, levels: Floats) -> Floats:
    """How much later each task could start, with every level and the project's finish kept."""
    floor = arcs.from_origin()
    floor[PROJECT_FINISH] = 0.0
    delay = _delays(arcs, slacks(arcs, times, levels), floor)[STARTS]
    return tidy(delay, arcs.precision.at(times[STARTS] + delay))


def _delays(arcs: Arcs, slack: Floats, floor: Floats) -> Floats:
    """The least total slack from each event to one that cannot move, where `floor` is 0."""
    return -longest_paths(arcs.reversed(), -slack[::-1], floor).times
