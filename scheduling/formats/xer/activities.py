"""The TASK and PROJWBS tables: activities under their work breakdown structure."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from scheduling.formats.plans.fields import Fields
from scheduling.formats.plans.notes import Note, Notes
from scheduling.formats.plans.plan import Activity, Ids
from scheduling.formats.xer.calendars import Calendars
from scheduling.formats.xer.tables import name_in

_STARTS_ON, _FINISHES_ON = ("ready", "start_by"), ("finish_after", "due")
_LIMITS = {
    "CS_MSO": _STARTS_ON,
    "CS_MANDSTART": _STARTS_ON,
    "CS_MSOA": ("ready",),
    "CS_MSOB": ("start_by",),
    "CS_MEO": _FINISHES_ON,
    "CS_MANDFIN": _FINISHES_ON,
    "CS_MEOA": ("finish_after",),
    "CS_MEOB": ("due",),
    "CS_ALAP": (),
    "": (),
}
_LONGEST_PATH = 200


def read_activity(
    row: Fields, ids: Ids, calendars: Calendars, data_date: datetime | None, notes: Notes
) -> Activity:
    """One row of TASK."""
    code = name_in(row, "task_code") or row.text("task_id") or "activity"
    activity = Activity(ids.new(code), name_in(row, "task_name") or None)
    kind = row.text("task_type")
    if kind in ("TT_LOE", "TT_WBS", "TT_Hammock"):
        activity.left_out_as = Note.LEVEL_OF_EFFORT
        return activity
    if kind == "TT_Rsrc":
        activity.reshaped_by = activity.delayed_by = Note.SPLIT
    if row.text("clndr_id"):
        activity.pattern = calendars.pattern(row.text("clndr_id"))
    _add_dates(activity, row, data_date)
    # Other programs may flag work that takes time as a milestone.
    if kind.endswith("Mile") and (
        not row.number("remain_drtn_hr_cnt") or activity.start == activity.finish
    ):
        moments = [activity.start, activity.finish][:: -1 if kind == "TT_FinMile" else 1]
        activity.start = activity.finish = moments[0] or moments[1]
        activity.finished = activity.started
    else:
        _add_hours(activity, row, notes)
    _add_limits(activity, row, notes)
    return activity


def _add_dates(activity: Activity, row: Fields, data_date: datetime | None) -> None:
    actual_start, actual_finish = row.moment("act_start_date"), row.moment("act_end_date")
    status = row.text("status_code")
    activity.finished = bool(actual_finish) or status == "TK_Complete"
    if activity.finished:
        # The early dates of finished work are the data date, whenever it was done.
        activity.start = actual_start or actual_finish or row.moment("target_start_date")
        activity.finish = actual_finish or row.moment("target_end_date")
    else:
        planned = row.moment("early_start_date", "restart_date", "target_start_date")
        activity.start = actual_start or planned
        activity.finish = row.moment("early_end_date", "reend_date", "target_end_date")
    begun = bool(actual_start) or activity.finished or status == "TK_Active"
    if begun and activity.start is None:
        activity.start, activity.finish = data_date, data_date if activity.finished else None
    activity.started = begun and activity.start is not None
    activity.finished &= activity.started
    if data_date and activity.started:
        activity.resume = max(data_date, row.moment("resume_date") or data_date)


def _add_hours(activity: Activity, row: Fields, notes: Notes) -> None:
    planned, remaining = "target_drtn_hr_cnt", "remain_drtn_hr_cnt"
    for name in (planned, remaining):
        if row.number(name) < 0:
            row.refuse(name, "a duration of 0 or more")
    activity.remaining = row.number(remaining, row.number(planned))
    activity.hours = row.number(planned) if activity.started else activity.remaining
    if not row.text(planned) and not row.text(remaining) and not activity.finished:
        activity.reshaped_by = Note.NO_DURATION
        notes.add(Note.NO_DURATION, activity.label)


def _add_limits(activity: Activity, row: Fields, notes: Notes) -> None:
    for kind, moment in (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2")):
        if row.text(kind) not in _LIMITS:
            notes.add(Note.UNKNOWN_CONSTRAINT, activity.label)
        activity.limit(_LIMITS.get(row.text(kind), ()), row.moment(moment))
        activity.as_late_as_possible |= row.text(kind) == "CS_ALAP"
    activity.limit(("ready",), row.moment("external_early_start_date"))


def under_wbs(
    rows: Sequence[Fields], placed: Mapping[str, list[Activity]], ids: Ids
) -> list[Activity]:
    """The activities, given by `wbs_id`, in outline order with a summary for each node in use."""
    nodes = {row.text("wbs_id"): row for row in rows if not row.flag("proj_node_flag")}
    below: dict[str, list[str]] = defaultdict(list)
    for key in sorted(nodes, key=lambda key: nodes[key].number("seq_num", largest=1e15)):
        parent = nodes[key].text("parent_wbs_id")
        below[parent if parent in nodes else ""].append(key)
    ordered: list[Activity] = []
    unplaced = dict(placed)
    pending: list[tuple[str, Activity | None]] = [
        (key, None) for key in reversed(below.pop("", []))
    ]
    while pending:
        key, above = pending.pop()
        path = _path(above.id if above else "", name_in(nodes[key], "wbs_short_name") or key)
        summary = Activity(ids.new(path), name_in(nodes[key], "wbs_name") or None, above)
        ordered.append(summary)
        for activity in unplaced.pop(key, ()):
            activity.parent = summary
            ordered.append(activity)
        pending += [(child, summary) for child in reversed(below.pop(key, []))]
    top_level = [activity for activities in unplaced.values() for activity in activities]
    used = {activity for activities in placed.values() for activity in activities}
    for activity in reversed(ordered):
        if activity in used and activity.parent:
            used.add(activity.parent)
    return top_level + [activity for activity in ordered if activity in used]


def _path(above: str, code: str) -> str:
    """A node's code after those above it, unless it repeats them already."""
    alone = not above or code.startswith(f"{above}.") or len(above) > _LONGEST_PATH
    return code or "WBS" if alone else f"{above}.{code}"
