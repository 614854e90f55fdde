"""From a network to its schedule: the engine's steps in order."""

from typing import Any

import numpy as np

from scheduling.arrays import Floats, Mask
from scheduling.engine.conflicts import find_conflicts, with_dates_moved
from scheduling.engine.critical_paths import critical_paths
from scheduling.engine.defuzzify import basic_solution, leximin_solution
from scheduling.engine.limits import FINISHES, STARTS
from scheduling.engine.network import Network
from scheduling.engine.paths import longest_paths
from scheduling.engine.probes import late_arcs
from scheduling.engine.report import scored_rows, stretched_tasks
from scheduling.engine.satisfaction import arc_degrees, score, with_ties_merged
from scheduling.engine.timing import slacks, total_floats, with_late_starts
from scheduling.engine.windows import finish_curve, windows
from scheduling.model.advice import ignored_sides, stretched_durations
from scheduling.model.options import SolveOptions
from scheduling.model.schedule import Schedule


def schedule_network(network: Network, options: SolveOptions) -> Schedule:
    """The complete answer for a network."""
    arcs = network.arcs
    earliest = longest_paths(arcs, arcs.base, arcs.from_origin())
    late = late_arcs(arcs, arcs.base, earliest.times)
    result: dict[str, Any] = {"status": "optimal", "warnings": list(ignored_sides(network.project))}
    relaxed = network
    if earliest.cycles or late.any():
        result["conflicts"], left_out = find_conflicts(network, earliest, late)
        if earliest.cycles or options.on_conflict == "report":
            result["warnings"] += left_out
            if options.windows and not earliest.cycles:
                result["finish_curve"] = finish_curve(network)
            return Schedule(**result | {"status": "infeasible", "consistency": 0.0})
        result["status"], relaxed = "relaxed", with_dates_moved(network, earliest.times, late)

    times, levels = _times(relaxed, earliest.times, options)
    result |= scored_rows(network, times, score(network, times, levels))
    result["warnings"] += stretched_durations(stretched_tasks(network, times))
    degrees = arc_degrees(relaxed.arcs, times, levels)
    result["critical_paths"] = _explanation(relaxed, times, np.where(late, 0.0, degrees), options)
    floats = total_floats(relaxed.arcs, times, _kept_levels(relaxed, degrees))
    for task, total_float in zip(result["tasks"], floats.tolist(), strict=True):
        task["total_float"] = total_float
    if options.windows:
        task_windows, result["finish_curve"] = windows(relaxed)
        for task, window in zip(result["tasks"], task_windows, strict=True):
            task["window"] = window
    return Schedule(**result)


def _times(network: Network, floor: Floats, options: SolveOptions) -> tuple[Floats, Floats]:
    """The final time of each event, and the level that each arc is held at."""
    arcs = network.arcs
    if options.ordering == "min":
        solution = basic_solution(arcs, floor)
        levels = solution.levels
    else:
        solution = leximin_solution(arcs, floor)
        levels = arc_degrees(arcs, solution.times, solution.levels)
    times = with_late_starts(arcs, solution.times, levels)
    return network.event_times(times[STARTS], times[FINISHES]), with_ties_merged(levels)


def _kept_levels(network: Network, degrees: Floats) -> Floats:
    """Each arc's level when its limit is to keep the satisfaction that it has."""
    lowest = np.ones(len(network.limits) + 1)
    np.minimum.at(lowest, network.arc_limit, degrees)
    return lowest[network.arc_limit]


def _explanation(
    network: Network, times: Floats, degrees: Floats, options: SolveOptions
) -> list[dict[str, Any]]:
    arcs = network.arcs
    squeezed: Mask = degrees < 1
    if options.ordering == "min":
        squeezed &= degrees == degrees.min()
    binding = (arcs.slope == 0) & (slacks(arcs, times, degrees) == 0)
    return critical_paths(network, times, degrees, squeezed, binding)
