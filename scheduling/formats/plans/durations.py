"""How many days of the project's calendar each task takes."""

from collections.abc import Mapping
from datetime import datetime

from scheduling.formats.plans.clock import tidy
from scheduling.formats.plans.draft import Draft
from scheduling.formats.plans.notes import Note
from scheduling.formats.plans.patterns import ELAPSED
from scheduling.formats.plans.plan import Activity

# Where we expect a start (S) or a finish (F) that the file has no date for.
Forecast = Mapping[tuple[Activity, str], datetime]


def add_durations(draft: Draft, forecast: Forecast) -> None:
    """Give every leaf its duration."""
    for task in draft.outline.leaves:
        if draft.clock.is_other(task.pattern):
            draft.note(Note.ELAPSED if task.pattern is ELAPSED else Note.OTHER_CALENDAR, task)
        days = _with_progress(draft, task) if task.started else _planned(draft, task, forecast)
        draft.durations[task] = tidy(days)


def _planned(draft: Draft, task: Activity, forecast: Forecast) -> float:
    clock = draft.clock
    days = clock.days(task.hours, task.pattern, task.start or forecast.get((task, "S")))
    span = clock.span(task)
    if span is None or abs(span - days) < clock.tolerance:
        return days
    draft.note(task.reshaped_by or Note.OFF_THE_DURATION, task)
    return span if task.reshaped_by else days


def _with_progress(draft: Draft, task: Activity) -> float:
    """From the actual start to the actual finish, or to the end of the work that is left."""
    clock, span = draft.clock, draft.clock.span(task)
    assert task.start is not None
    if task.finished or task.resume is None or (task.reshaped_by and span is not None):
        return clock.days(task.hours, task.pattern, task.start) if span is None else span
    resume = max(task.resume, task.start)
    so_far = clock.number(resume) - clock.number(task.start)
    return so_far + clock.days(task.remaining, task.pattern, resume)
