"""Warnings about values that are valid but may not do what their author meant."""

from collections.abc import Iterator, Sequence

from scheduling.errors import listing
from scheduling.model.project import Link, Project, Task

# For each limit: the side that does not count, and the field that would express it.
_TASK_FIELDS = {
    "ready": ("falling", "start_by"),
    "due": ("rising", "finish_after"),
    "start_by": ("rising", "ready"),
    "finish_after": ("falling", "due"),
}
_LINK_FIELDS = {"lag": ("falling", "max_lag"), "max_lag": ("rising", "lag")}
_PROJECT_FIELDS = {
    "ready": ("falling", "start_by on a first task"),
    "due": ("rising", "finish_after on a last task"),
}


def ignored_sides(project: Project) -> Iterator[str]:
    """One warning for each kind of limit that has a finite side which does not count."""
    for field, (side, remedy) in _PROJECT_FIELDS.items():
        if _having_side([project], field, side):
            yield _ignored(side, f"the project's {field}", remedy)
    for field, (side, remedy) in _TASK_FIELDS.items():
        if places := _having_side(project.tasks, field, side):
            names = listing([project.tasks[place].id for place in places])
            yield _ignored(side, f"{field} on {names}", remedy)
    for field, (side, remedy) in _LINK_FIELDS.items():
        if places := _having_side(project.links, field, side):
            links = [project.links[place] for place in places]
            names = listing([f"{link.from_} -> {link.to}" for link in links])
            yield _ignored(side, f"{field} on {names}", remedy)


def stretched_durations(names: Sequence[str]) -> Iterator[str]:
    """The warning for tasks that last longer than their open-ended duration asks."""
    if names:
        yield (
            f"Links or limits stretch {listing(names)} past the preferred duration, because "
            "[x, y] has no upper limit. Write [x, y, y, y] to cap it."
        )


def _having_side(owners: Sequence[Project | Task | Link], field: str, side: str) -> list[int]:
    corner = 0 if side == "rising" else -1
    return [
        place
        for place, owner in enumerate(owners)
        if type(value := getattr(owner, field)) is tuple
        and len(value) > 2
        and value[corner] is not None
    ]


def _ignored(side: str, subject: str, remedy: str) -> str:
    return f"The {side} side of {subject} does not count. Use {remedy} for such a limit."
