"""Keep the waits that a file's dates show and that the model has no rule for."""

from collections import defaultdict
from math import inf

from scheduling.formats.plans.draft import Draft, Tie
from scheduling.formats.plans.notes import Note
from scheduling.formats.plans.plan import Activity
from scheduling.formats.plans.starts import floor_of


def add_waits(draft: Draft, *, levelled: bool) -> None:
    """Compare each saved start with what its predecessors' saved dates ask.

    A wait with a known cause, such as another calendar, lengthens the link that drives the task,
    so that the task still moves with its predecessors. With `levelled`, levelling delays count.
    """
    incoming: dict[Activity, list[Tie]] = defaultdict(list)
    for tie in draft.ties:
        incoming[tie.after].append(tie)
    # What the summaries above allow, and whether a link says so.
    above: dict[Activity | None, tuple[float, bool]] = {None: (-inf, False)}
    for activity in draft.outline.activities:
        earliest, linked = above[activity.parent]
        if activity in draft.ready:
            earliest = max(earliest, draft.clock.number(draft.ready[activity]))
        ties = incoming.get(activity, [])
        if activity in draft.outline.children:
            asked = [_asked_start(draft, tie) for tie in ties]
            above[activity] = max([earliest, *asked]), linked or bool(ties)
            _fit_summary(draft, activity, above)
        elif activity.start and not activity.started and not activity.as_late_as_possible:
            _fit(draft, activity, ties, earliest, _cause(draft, activity, levelled), linked)


def _fit_summary(
    draft: Draft, summary: Activity, above: dict[Activity | None, tuple[float, bool]]
) -> None:
    """A summary that is scheduled by hand, or waits for another project, holds its children."""
    first = draft.saved(summary, "S")
    if not summary.held_by or not summary.start or first is None:
        return
    earliest, linked = above[summary]
    start, tolerance = draft.clock.number(summary.start), draft.clock.tolerance
    if summary.held_by is Note.MANUAL:
        draft.note(Note.MANUAL_SUMMARY, summary)
    if summary not in draft.outline.begun and max(earliest, 0) + tolerance < start <= first:
        draft.note(summary.held_by, summary)
        draft.wait(summary, summary.start)
        above[summary] = start, linked


def _cause(draft: Draft, task: Activity, levelled: bool) -> Note | None:
    if task.delayed_by and (levelled or task.delayed_by is not Note.LEVELLED):
        return task.delayed_by
    return Note.OTHER_CALENDAR if draft.clock.is_other(task.pattern) else None


def _fit(
    draft: Draft, task: Activity, ties: list[Tie], earliest: float, cause: Note | None, linked: bool
) -> None:
    clock = draft.clock
    assert task.start is not None
    start = clock.number(task.start)
    earliest = max(earliest, clock.number(floor_of(draft, task)))
    if finish_after := task.limits.get("finish_after"):
        earliest = max(earliest, clock.number(finish_after) - draft.durations[task])
    asked = [_asked_start(draft, tie) for tie in ties]
    if task.held_by is Note.MANUAL:
        draft.note(Note.MANUAL, task)
        for tie, number in zip(ties, asked, strict=True):
            if start + clock.tolerance < number < inf:
                draft.note(Note.MANUAL_OVERLAP, task)
                tie.lag -= number - start
    driving = max(asked, default=-inf)
    wait = start - max(earliest, driving)
    if -inf < wait < -clock.tolerance and not task.held_by and not task.limits:
        draft.note(Note.OFF_THE_LINKS, task)
    if wait < clock.tolerance:
        return
    if cause and not task.held_by and driving >= earliest:
        draft.note(cause, task)
        ties[asked.index(driving)].lag += start - driving
    elif reason := task.held_by or cause or _unexplained(task, linked or bool(ties)):
        draft.note(reason, task)
        draft.wait(task, task.start)
    elif not task.delayed_by:
        draft.note(Note.OFF_THE_LINKS, task)


def _unexplained(task: Activity, linked: bool) -> Note | None:
    return None if linked or task.delayed_by else Note.UNEXPLAINED_START


def _asked_start(draft: Draft, tie: Tie) -> float:
    """The start that a link asks for; infinite, so that no wait shows, without a saved date."""
    since = draft.saved(tie.before, tie.type[0])
    if since is None:
        return inf
    return since + tie.lag - (draft.durations[tie.after] if tie.type[1] == "F" else 0)
