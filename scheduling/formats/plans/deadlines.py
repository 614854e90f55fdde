"""Add the upper limits. Programs let a plan miss them, so they must not make it infeasible."""

from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache
from math import ceil
from typing import Any

from scheduling.formats.plans.draft import Draft
from scheduling.formats.plans.notes import Note
from scheduling.formats.plans.plan import Activity
from scheduling.model.schedule import Schedule


def add_deadlines(
    draft: Draft, document: dict[str, Any], exact: Schedule, in_whole_days: Callable[[], Schedule]
) -> bool:
    """Write each limit into the document, given its schedules without them. True if any."""
    schedules = cache(lambda: (exact, in_whole_days()))
    limits = list(_upper_limits(draft))
    for place, activity, field, moment in limits:
        end = "start" if field == "start_by" else "finish"
        rows = [one if place is None else one.tasks[place] for one in schedules()]
        owner = document if place is None else document["tasks"][place]
        reached = [getattr(row, end) for row in rows]
        owner[field] = _limit(draft, activity, field, moment, reached)
    return bool(limits)


def _upper_limits(draft: Draft) -> Iterator[tuple[int | None, Activity | None, str, datetime]]:
    outline = draft.outline
    if draft.plan.due and outline.unfinished:
        yield None, None, "due", draft.plan.due
    for place, activity in enumerate(outline.activities):
        if "due" in activity.limits and activity in outline.unfinished:
            yield place, activity, "due", activity.limits["due"]
        if "start_by" in activity.limits and activity in draft.durations and not activity.started:
            yield place, activity, "start_by", activity.limits["start_by"]


def _limit(
    draft: Draft, activity: Activity | None, field: str, moment: datetime, reached: list[float]
) -> str | list[str]:
    clock = draft.clock
    text = draft.written(activity, field, moment) if activity else clock.written(field, moment)
    limit = clock.number(moment)
    # Seconds are the finest that a date can tell apart, and the engine's rounding is far finer.
    exact, whole = (number - limit if number - limit > 1e-10 else 0 for number in reached)
    if not exact and not whole:
        return text
    note = Note.MISSED if exact else Note.MISSED_IN_WHOLE_DAYS
    draft.plan.notes.add(note, activity.label if activity else draft.plan.name or "the project")
    last = max(limit + 2 * (exact or whole), limit + whole + clock.tolerance)
    return [text, clock.written(field, clock.working.finish_at(ceil(last - 1e-9)))]
