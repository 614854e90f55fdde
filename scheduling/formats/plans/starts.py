"""What holds tasks back besides links: actual dates, constraints, the project's start."""

from datetime import datetime

from scheduling.formats.plans.draft import Draft
from scheduling.formats.plans.notes import Note
from scheduling.formats.plans.plan import Activity


def add_stated_starts(draft: Draft) -> None:
    """Actual starts and lower limits. A summary's limit passes by the work that has begun."""
    outline = draft.outline
    passed_down: dict[Activity | None, datetime] = {}
    for activity in outline.activities:
        dates = [activity.limits.get("ready"), passed_down.get(activity.parent)]
        ready = max(filter(None, dates), default=None)
        if activity in outline.children:
            if activity.limits.keys() & {"start_by", "finish_after"}:
                draft.note(Note.SUMMARY_LIMIT, activity)
            if ready and activity in outline.begun:
                passed_down[activity], ready = ready, None
        elif activity.started:
            draft.note(Note.PROGRESS, activity)
            ready = activity.start
        if activity.as_late_as_possible and activity not in outline.begun:
            draft.note(Note.AS_LATE_AS_POSSIBLE, activity)
        if activity.held_by is Note.OUTSIDE_LINK and activity in outline.unfinished:
            draft.note(Note.OUTSIDE_LINK, activity)
        if ready:
            draft.wait(activity, ready)


def floor_of(draft: Draft, task: Activity) -> datetime:
    """The project's start or data date. Programs let some tasks begin before the former."""
    plan = draft.plan
    start = plan.start or draft.clock.working.start_at(0)
    return max(min(start, task.start or start), plan.data_date or datetime.min)


def add_floors(draft: Draft) -> None:
    """Keep work to come behind the project's start: with one limit, if nothing lies before it."""
    number, leaves = draft.clock.number, draft.outline.leaves
    floors = {task: floor_of(draft, task) for task in leaves if not task.started}
    if not floors:
        return
    latest = max(floors.values())
    early = {
        task for task in leaves if number(floors.get(task) or draft.ready[task]) < number(latest)
    }
    if not early:
        draft.project_ready = latest if number(latest) > 0 else None
        return
    behind = {
        tie.after
        for tie in draft.ties
        if tie.type[1] == "S"
        and tie.lag >= 0
        and (before := draft.outline.last[tie.before]) in floors
        and (before not in early or tie.after in early)
    }
    for activity in draft.outline.activities:
        if activity in behind or activity.parent in behind:
            behind.add(activity)
        elif activity in floors and number(floors[activity]) > 0:
            draft.wait(activity, floors[activity])
