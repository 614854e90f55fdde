"""Files whose dates have no time of day, so that a finish may mean the end of its day."""

from collections.abc import Sequence
from datetime import time, timedelta

from scheduling.formats.plans.clock import Clock
from scheduling.formats.plans.plan import Activity

_DAY = timedelta(days=1)


def close_bare_finishes(leaves: Sequence[Activity], clock: Clock) -> None:
    """Move finishes to the end of their day, if all are at midnight and the durations say so."""
    votes = 0
    for task in leaves:
        if task.start and task.finish:
            if task.start.time() != time.min or task.finish.time() != time.min:
                return
            if task.hours:
                end = clock.number(task.start) + clock.days(task.hours, task.pattern, task.start)
                votes += 1 if end > clock.number(task.finish) + clock.tolerance else -1
    for task in leaves if votes > 0 else ():
        if task.finish and task.hours:
            task.finish += _DAY
        for name in task.limits.keys() & {"finish_after", "due"}:
            if task.limits[name].time() == time.min:
                task.limits[name] += _DAY
