"""Read a project from MS Project XML."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from xml.etree.ElementTree import Element

from scheduling.bulk import collection_paused
from scheduling.formats.base import Imported, ReadOptions
from scheduling.formats.mspdi import codes
from scheduling.formats.mspdi.calendars import Calendars
from scheduling.formats.mspdi.document import Document, fields_of, parse
from scheduling.formats.mspdi.tasks import is_project_summary, is_task, read_links, read_tasks
from scheduling.formats.plans.fields import FIRST_YEAR, LAST_YEAR, Fields
from scheduling.formats.plans.importing import import_plan
from scheduling.formats.plans.notes import Note, Notes
from scheduling.formats.plans.patterns import ELAPSED, WorkPattern, day_length
from scheduling.formats.plans.plan import Activity, Assignment, Crew, Ids, Plan

# Exceptions may recur until 2149. They are kept for this many years past the plan's last date.
_YEARS_AHEAD = 10
_WORK_RESOURCE = 1


@collection_paused()
def read_mspdi(data: bytes, options: ReadOptions) -> Imported:
    """The project of an MS Project XML file."""
    return import_plan(_plan(data, options.encoding), options)


def _plan(data: bytes, encoding: str | None) -> Plan:
    notes = Notes()
    document, notes.general = parse(data, encoding)
    settings = fields_of(document.root, "The project")
    listed = _in_row_order([task for task in document.tasks if is_task(task[0])])
    rows = [row for row, _ in listed]
    calendars = Calendars(document.root, _years(settings, rows), notes)
    pattern = calendars.default(settings.text("CalendarUID"))
    activities = read_tasks(rows, calendars, _id_field(document.root), notes)
    by_uid = _by_uid(rows, activities)
    summary = next((row for row, _ in document.tasks if is_project_summary(row)), Fields("", {}))
    return Plan(
        name=settings.text("Title") or summary.text("Name") or settings.text("Name") or None,
        pattern=pattern,
        activities=activities,
        relations=[
            relation
            for activity, (_, links) in zip(activities, listed, strict=True)
            for relation in read_links(activity, links, by_uid, notes)
        ],
        assignments=list(_assignments(document, by_uid, calendars, pattern)),
        notes=notes,
        start=settings.moment("StartDate"),
        data_date=_data_date(settings, activities),
        due=summary.moment("Deadline"),
        hours_per_day=day_length(settings.number("MinutesPerDay") / 60),
    )


def _in_row_order(tasks: list[tuple[Fields, list[Fields]]]) -> list[tuple[Fields, list[Fields]]]:
    """The outline follows the row numbers, if every task has its own."""
    numbers = {row.text("ID") for row, _ in tasks}
    if len(numbers) < len(tasks) or not all(one.isdecimal() and len(one) < 20 for one in numbers):
        return tasks
    return sorted(tasks, key=lambda task: int(task[0].text("ID")))


def _years(settings: Fields, rows: Sequence[Fields]) -> range:
    moments: list[datetime | None] = [settings.moment("StartDate"), settings.moment("FinishDate")]
    moments += [row.moment(name) for row in rows for name in ("Start", "Finish", "ConstraintDate")]
    years = [moment.year for moment in moments if moment] or [FIRST_YEAR, LAST_YEAR]
    return range(min(years) - 1, max(years) + _YEARS_AHEAD + 1)


def _data_date(settings: Fields, activities: Sequence[Activity]) -> datetime | None:
    """The status date, if the plan has been moved up to it: Project does not do so by itself."""
    status, summaries = settings.moment("StatusDate"), {one.parent for one in activities}
    waiting = [
        one for one in activities if not (one.started or one.left_out_as or one in summaries)
    ]
    return status if status and all(one.start and one.start >= status for one in waiting) else None


def _id_field(root: Element) -> str:
    """Our own exports keep each task's id in a custom field."""
    aliases = root.findall("{*}ExtendedAttributes/{*}ExtendedAttribute/{*}Alias")
    return "Text1" if any(alias.text == codes.ID_ALIAS for alias in aliases) else "ID"


def _by_uid(rows: Sequence[Fields], activities: Sequence[Activity]) -> dict[str, Activity]:
    by_uid: dict[str, Activity] = {}
    for row, activity in zip(rows, activities, strict=True):
        if (uid := row.text("UID")) and by_uid.setdefault(uid, activity) is not activity:
            row.refuse("UID", "a number of its own")
    return by_uid


def _assignments(
    document: Document, by_uid: Mapping[str, Activity], calendars: Calendars, default: WorkPattern
) -> Iterator[Assignment]:
    """Also marks the tasks whose assignments may have moved their dates."""
    ids, crews = Ids(), {}
    for row in document.resources:
        works = row.code("Type", _WORK_RESOURCE) == _WORK_RESOURCE and not row.flag(
            "IsCostResource"
        )
        if works and row.text("UID") and (row.text("UID") != "0" or row.text("Name")):
            name, units = row.text("Name") or None, row.number("MaxUnits", 1, largest=1e15)
            crew = Crew(ids.new(name or row.text("UID")), name, units, row.flag("Varies"))
            crews[row.text("UID")] = crew, row.text("CalendarUID")
    for row in document.assignments:
        if (activity := by_uid.get(row.text("TaskUID"))) is None:
            continue
        assigned, calendar = crews.get(row.text("ResourceUID"), (None, ""))
        away = calendar in calendars and calendars.pattern(calendar).key != default.key
        if activity.pattern is not ELAPSED:
            _mark_moved(activity, row, away)
        if assigned:
            yield Assignment(activity, assigned, row.number("Units", 1, largest=1e15))


def _mark_moved(activity: Activity, assignment: Fields, away: bool) -> None:
    if assignment.number("LevelingDelay", largest=1e15):
        activity.delayed_by = Note.LEVELLED
    if away or assignment.number("Delay", largest=1e15):
        activity.delayed_by = activity.delayed_by or Note.SPLIT
    if activity.delayed_by or assignment.flag("Timephased") or assignment.code("WorkContour"):
        activity.reshaped_by = activity.reshaped_by or Note.SPLIT
