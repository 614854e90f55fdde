"""Tasks and their links."""

from collections.abc import Iterator, Mapping, Sequence

from scheduling.formats.mspdi import codes
from scheduling.formats.mspdi.calendars import Calendars
from scheduling.formats.plans.fields import LONGEST_HOURS, Fields
from scheduling.formats.plans.notes import Note, Notes
from scheduling.formats.plans.patterns import ELAPSED, WorkPattern
from scheduling.formats.plans.plan import Activity, Ids, Relation


def is_task(row: Fields) -> bool:
    """Whether a row is neither blank nor the summary of the whole project."""
    if row.flag("IsNull") or is_project_summary(row):
        return False
    if not row.text("Name") and row.text("OutlineLevel") == "0" and not row.flag("Summary"):
        return False
    return any(map(row.text, ("Name", "Duration", "Start", "Finish")))


def is_project_summary(row: Fields) -> bool:
    """Some programs count real tasks from 0, or put them all on level 0."""
    marks = (row.text("UID") == "0", row.text("OutlineLevel") == "0", row.flag("Summary"))
    return sum(marks) >= 2 and row.text("ID") in ("0", "") and row.code("OutlineLevel") == 0


def read_tasks(
    rows: Sequence[Fields], calendars: Calendars, id_field: str, notes: Notes
) -> list[Activity]:
    """An activity for each row, under the nearest row above it that has a lower level."""
    ids, activities = Ids(), []
    above: list[tuple[int, Activity]] = []
    for place, row in enumerate(rows, 1):
        level = row.code("OutlineLevel", row.text("OutlineNumber").count(".") + 1)
        while above and above[-1][0] >= level:
            above.pop()
        name = row.text(id_field) or row.text("ID") or row.text("UID") or str(place)
        activity = Activity(
            ids.new(name), row.text("Name") or None, above[-1][1] if above else None
        )
        _add_time(activity, row, calendars)
        _add_rules(activity, row)
        above.append((level, activity))
        activities.append(activity)
    summaries = {activity.parent for activity in activities}
    for row, activity in zip(rows, activities, strict=True):
        if activity not in summaries and not activity.left_out_as:
            _mark_unsure_duration(activity, row, notes)
    return activities


def _add_time(activity: Activity, row: Fields, calendars: Calendars) -> None:
    activity.hours = codes.hours_of(row, "Duration") or 0
    if row.code("DurationFormat") in codes.ELAPSED_FORMATS:
        activity.pattern = ELAPSED
    elif row.text("CalendarUID") in calendars and row.text("CalendarUID") != "-1":
        activity.pattern = calendars.pattern(row.text("CalendarUID"))
    activity.start = row.moment("ActualStart", "Start", "ActualFinish")
    activity.finish = row.moment("ActualFinish", "Finish")
    done = 100 if row.moment("ActualFinish") else row.number("PercentComplete")
    activity.started = bool(activity.start and (done > 0 or row.moment("ActualStart")))
    activity.finished = activity.started and done >= 100
    remaining = codes.hours_of(row, "RemainingDuration") if activity.started else None
    activity.remaining = activity.hours * (1 - done / 100) if remaining is None else remaining


def _add_rules(activity: Activity, row: Fields) -> None:
    constraint = row.code("ConstraintType")
    if not 0 <= constraint < len(codes.LIMITS):
        row.refuse("ConstraintType", "a number from 0 to 7")
    if row.flag("Manual"):
        # Project ignores the constraint of a task that is scheduled by hand.
        activity.held_by = activity.reshaped_by = Note.MANUAL
    if not row.flag("Manual") or not activity.start:
        activity.limit(codes.LIMITS[constraint], row.moment("ConstraintDate"))
        activity.as_late_as_possible = constraint == codes.AS_LATE_AS_POSSIBLE
    activity.limit(("due",), row.moment("Deadline"))
    if row.number("LevelingDelay", largest=1e15):
        activity.delayed_by = Note.LEVELLED
    if row.flag("ExternalTask"):
        activity.left_out_as = Note.EXTERNAL
    elif not row.flag("Active", default=True):
        activity.left_out_as = Note.INACTIVE


def _mark_unsure_duration(activity: Activity, row: Fields, notes: Notes) -> None:
    if row.flag("Summary") or row.flag("IsSubproject"):
        note = Note.EMPTY_SUMMARY
    elif not row.text("Duration") and not row.flag("Milestone"):
        note = Note.NO_DURATION
    else:
        return
    activity.reshaped_by = note
    notes.add(note, activity.label)


def read_links(
    after: Activity, links: Sequence[Fields], by_uid: Mapping[str, Activity], notes: Notes
) -> Iterator[Relation]:
    """The links into one task."""
    for link in links:
        before = by_uid.get(link.text("PredecessorUID"))
        if before is None:
            after.held_by = after.held_by or Note.OUTSIDE_LINK
            continue
        if not 0 <= (kind := link.code("Type", 1)) < len(codes.LINK_TYPES):
            link.refuse("Type", "a number from 0 to 3")
        lag = link.number("LinkLag", largest=LONGEST_HOURS * codes.LAGS_AN_HOUR)
        hours, lag_format = lag / codes.LAGS_AN_HOUR, link.code("LagFormat")
        # A lag counts the successor's working time, which elapsed work takes from the project.
        pattern: WorkPattern | None = None if after.pattern is ELAPSED else after.pattern
        if lag and lag_format in codes.PERCENT_FORMATS:
            hours = before.hours * lag / 100
            if abs(hours) > LONGEST_HOURS:
                link.refuse("LinkLag", "a percentage that gives a lag within a century")
            pattern = ELAPSED if before.pattern is ELAPSED else pattern
            notes.add(Note.PERCENT_LAG, after.label)
        if lag_format in codes.ELAPSED_FORMATS:
            pattern = ELAPSED
        yield Relation(before, after, codes.LINK_TYPES[kind], hours, pattern)
