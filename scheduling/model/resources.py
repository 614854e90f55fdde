"""Crews and machines, and what tasks ask of them."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from scheduling.errors import Fault, quoted, suggestion
from scheduling.model.document import Document
from scheduling.model.values import Id, Text

if TYPE_CHECKING:
    from scheduling.model.project import Project

Units = Annotated[int, Field(strict=True, ge=0, le=10**9)]
Uses = dict[Id, Units]


class Resource(Document):
    """A machine or a crew: something that tasks hold while they run."""

    id: Id = Field(description="Unique among the resources.")
    name: Text | None = Field(None, description="What people call the resource.")
    capacity: Units = Field(1, description="The units there are at any time; 1 for a machine.")


def resource_faults(project: "Project") -> Iterator[Fault]:
    """Repeated and unknown resources, and demands that can never be met."""
    capacity: dict[str, int] = {}
    for place, resource in enumerate(project.resources):
        if resource.id in capacity:
            detail = f"Another resource already has the id {quoted(resource.id)}."
            yield Fault(("resources", place, "id"), detail)
        capacity.setdefault(resource.id, resource.capacity)
    for place, task in enumerate(project.tasks):
        for name, units in task.uses.items() if task.uses else ():
            location = ("tasks", place, "uses", name)
            if name not in capacity:
                detail = f"No resource has the id {quoted(name)}.{suggestion(name, capacity)}"
                yield Fault(location, detail)
            elif units > capacity[name]:
                detail = f"The task needs {units} of {quoted(name)}, which has {capacity[name]}."
                yield Fault(location, detail)
