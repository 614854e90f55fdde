"""Resource limits in the whole units that the model takes."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from scheduling.formats.plans.draft import Draft
from scheduling.formats.plans.notes import Note
from scheduling.formats.plans.plan import Activity, Crew


def note_left_out(draft: Draft) -> None:
    """Name the resources whose limits are not kept."""
    for crew in _demands(draft, summaries=True):
        draft.plan.notes.add(Note.RESOURCES_LEFT_OUT, crew.name or crew.id)


def add_resources(draft: Draft, document: dict[str, Any]) -> bool:
    """Write the resources and their uses into the document. True if there are any."""
    tasks = dict(zip(draft.outline.activities, document["tasks"], strict=True))
    for crew, demands in _demands(draft, summaries=False).items():
        label = crew.name or crew.id
        if crew.capacity <= 0:
            draft.plan.notes.add(Note.NO_CAPACITY, label)
        if crew.varies:
            draft.plan.notes.add(Note.VARYING_CAPACITY, label)
        most = crew.capacity if crew.capacity > 0 else max(demands.values())
        scale = _scale([most, *demands.values()])
        capacity = free = max(round(most * scale), 1)
        resource = {"id": crew.id, "name": crew.name, "capacity": capacity}
        document.setdefault("resources", []).append(resource)
        for task, demand in demands.items():
            # Tasks under way cannot move, so together they must fit.
            units = min(round(demand * scale), free if task.started else capacity)
            free -= units if task.started else 0
            if units < round(demand * scale):
                draft.note(Note.OVER_CAPACITY, task)
            if units:
                tasks[task].setdefault("uses", {})[crew.id] = units
    return "resources" in document


def _demands(draft: Draft, *, summaries: bool) -> dict[Crew, dict[Activity, float]]:
    """What the work to come takes of each resource."""
    demands: dict[Crew, dict[Activity, float]] = defaultdict(lambda: defaultdict(float))
    for assignment in draft.plan.assignments:
        activity = assignment.activity
        if activity not in draft.outline.unfinished or assignment.units <= 0:
            continue
        if activity in draft.outline.children and not summaries:
            draft.note(Note.SUMMARY_RESOURCES, activity)
        elif draft.durations.get(activity) != 0:
            demands[assignment.crew][activity] += assignment.units
    return demands


def _scale(amounts: Collection[float]) -> int:
    """1 where all amounts are whole; otherwise they count in percent."""
    return 1 if all(amount == int(amount) for amount in amounts) else 100
