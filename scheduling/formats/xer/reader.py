"""Read one project of an XER file."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from scheduling.bulk import collection_paused
from scheduling.errors import InputError, listing, quoted
from scheduling.formats.base import Imported, ReadOptions
from scheduling.formats.plans.fields import Fields
from scheduling.formats.plans.importing import import_plan
from scheduling.formats.plans.notes import MOST_NAMED, Note, Notes
from scheduling.formats.plans.patterns import ELAPSED
from scheduling.formats.plans.plan import Activity, Assignment, Crew, Ids, Plan, Relation
from scheduling.formats.xer.activities import read_activity, under_wbs
from scheduling.formats.xer.calendars import Calendars
from scheduling.formats.xer.tables import Tables, name_in, read_tables

_LINK_TYPES = ("FS", "SS", "FF", "SF")


@collection_paused()
def read_xer(data: bytes, options: ReadOptions) -> Imported:
    """The project that `options.project` names, or else the first that was exported."""
    notes = Notes()
    tables, notes.general = read_tables(data, options.encoding)
    titles = _titles(tables)
    project = _chosen(tables, titles, options.project, notes)
    key = project.text("proj_id")

    def own(table: str) -> list[Fields]:
        return [row for row in tables[table] if not key or row.text("proj_id") in (key, "")]

    calendars, ids = Calendars(tables["CALENDAR"], notes), Ids()
    data_date = project.moment("last_recalc_date")
    by_key: dict[str, Activity] = {}
    placed: dict[str, list[Activity]] = defaultdict(list)
    for row in own("TASK"):
        activity = read_activity(row, ids, calendars, data_date, notes)
        if by_key.setdefault(row.text("task_id"), activity) is not activity and row.text("task_id"):
            row.refuse("task_id", "an id of its own")
        placed[row.text("wbs_id")].append(activity)
    by_key.pop("", None)
    lags = "".join(
        row.text("sched_calendar_on_relationship_lag") for row in own("SCHEDOPTIONS")[:1]
    )
    plan = Plan(
        name=titles.get(key) or name_in(project, "proj_short_name") or None,
        pattern=calendars.pattern(project.text("clndr_id") or calendars.default_id()),
        activities=under_wbs(own("PROJWBS"), placed, ids),
        relations=list(_relations(tables, by_key, lags.lower())),
        assignments=list(_assignments(tables, by_key)),
        notes=notes,
        start=project.moment("plan_start_date"),
        data_date=data_date,
        due=project.moment("plan_end_date"),
    )
    return import_plan(plan, options)


def _titles(tables: Tables) -> dict[str, str]:
    """A project's full name is that of its top WBS node."""
    tops = [row for row in tables["PROJWBS"] if row.flag("proj_node_flag")]
    return {row.text("proj_id"): name_in(row, "wbs_name") for row in tops}


def _chosen(tables: Tables, titles: Mapping[str, str], wanted: str | None, notes: Notes) -> Fields:
    described = {row.text("proj_id"): row for row in tables["PROJECT"]}
    keys = dict.fromkeys(row.text("proj_id") for row in tables["TASK"])
    projects = [row for key, row in described.items() if key in keys or "" in keys]
    projects += [Fields("", {"proj_id": key}) for key in keys if key not in described]
    if not projects:
        raise InputError("The file holds no tasks to schedule: it has no rows in a TASK table.")
    # Baselines and the far ends of links come along, marked as not exported.
    projects.sort(key=lambda row: not row.flag("export_flag", default=True))
    names = {row: name_in(row, "proj_short_name") or row.text("proj_id") for row in projects}
    if wanted is None:
        for row in filter(names.get, projects[1:]):
            notes.add(Note.OTHER_PROJECTS, names[row])
        return projects[0]
    for known in (
        names.get,
        lambda row: row.text("proj_id"),
        lambda row: titles.get(row.text("proj_id")),
    ):
        for row in projects:
            if (known(row) or "").casefold() == wanted.strip().casefold():
                return row
    choices = listing(list(names.values()), MOST_NAMED)
    raise InputError(f"The file has no project {quoted(wanted)} with tasks. It has {choices}.")


def _relations(tables: Tables, by_key: Mapping[str, Activity], lags: str) -> Iterator[Relation]:
    for row in tables["TASKPRED"]:
        before, after = by_key.get(row.text("pred_task_id")), by_key.get(row.text("task_id"))
        if after is None:
            continue
        if before is None:
            after.held_by = Note.OUTSIDE_LINK
            continue
        # Some versions number the links of one pair, as in PR_FS1.
        kind = row.text("pred_type").upper().removeprefix("PR_").rstrip("0123456789") or "FS"
        if kind not in _LINK_TYPES:
            row.refuse("pred_type", "PR_FS, PR_SS, PR_FF or PR_SF")
        patterns = {"rcal_successor": after.pattern, "rcal_24hour": ELAPSED}
        pattern = None if lags.startswith("rcal_proj") else patterns.get(lags, before.pattern)
        yield Relation(before, after, kind, row.number("lag_hr_cnt"), pattern)


def _assignments(tables: Tables, by_key: Mapping[str, Activity]) -> Iterator[Assignment]:
    maxima: dict[str, list[float]] = defaultdict(list)
    for row in sorted(tables["RSRCRATE"], key=lambda row: row.text("start_date")):
        maxima[row.text("rsrc_id")].append(row.number("max_qty_per_hr", largest=1e15))
    crews, ids = {}, Ids()
    for row in tables["RSRC"]:
        if (key := row.text("rsrc_id")) and row.text("rsrc_type") != "RT_Mat":
            code, rates = ids.new(name_in(row, "rsrc_short_name") or key), maxima[key] or [0]
            crews[key] = Crew(
                code, name_in(row, "rsrc_name") or None, rates[-1], len(set(rates)) > 1
            )
    for row in tables["TASKRSRC"]:
        activity, crew = by_key.get(row.text("task_id")), crews.get(row.text("rsrc_id"))
        if activity and crew:
            planned = row.number("target_qty_per_hr", 1, largest=1e15)
            yield Assignment(activity, crew, row.number("remain_qty_per_hr", planned, largest=1e15))
