"""The answer to a project: times, satisfactions and the reasons for them."""

from datetime import datetime
from functools import partial
from operator import is_
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema

Status = Literal["optimal", "relaxed", "infeasible"]
ConstraintKind = Literal["duration", "ready", "due", "start_by", "finish_after", "lag", "max_lag"]
Breakpoints = list[tuple[float, float]]
# Not OpenAPI's date-time, which must have a time zone.
LocalTime = Annotated[
    datetime, WithJsonSchema({"type": "string", "examples": ["2027-01-04T08:00:00"]})
]


def when_present(description: str) -> Any:
    """A field that is left out of the JSON unless it has a value."""
    return Field(None, description=description, exclude_if=partial(is_, None))


class Result(BaseModel):
    """A frozen output model."""

    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True)


class Window(Result):
    """When a task can start, for each level that all constraints might be held at."""

    earliest_start: Breakpoints = Field(description="Exact `[level, time]` breakpoints.")
    latest_start: Breakpoints | None = Field(
        description="Exact `[level, time]` breakpoints; null if nothing limits the start."
    )
    height: float = Field(
        description="The highest level at which both the start and the finish have room."
    )


class TimedTask(Result):
    """A task's times and how well they suit it."""

    id: str = Field(description="The task's id.")
    name: str | None = when_present("The task's name, if it has one.")
    start: float = Field(description="When the task starts.")
    duration: float = Field(description="The time that the task gets.")
    finish: float = Field(description="When the task finishes.")
    start_at: LocalTime | None = when_present("With a calendar: the start as a local time.")
    finish_at: LocalTime | None = when_present("With a calendar: the finish as a local time.")
    satisfaction: float = Field(description="The lowest among the task's own constraints.")


class ScheduledTask(TimedTask):
    """A task's place in the schedule."""

    total_float: float = Field(
        description="How much later it could start while every satisfaction and the project's "
        "finish are kept."
    )
    window: Window | None = when_present("With `windows=true`: its room at each level.")


class ConstraintRef(Result):
    """Names one limit of the project document."""

    kind: ConstraintKind = Field(description="The field's name; `duration` for an estimate too.")
    task: str | None = Field(description="Its task; null for the project's limits and for links.")
    link: int | None = Field(description="Its link, as an index into the project's `links`.")


class Constraint(ConstraintRef):
    """How well one limit is met."""

    value: float = Field(description="The time, duration or gap achieved.")
    satisfaction: float = Field(description="From 0 (barely acceptable, or broken) to 1 (ideal).")
    violation: float | None = when_present("If the limit is broken: by how much time.")


class CriticalPath(Result):
    """A connected group of constraints, none of which can rise unless another falls."""

    level: float = Field(description="The satisfaction that its flexible constraints share.")
    tasks: list[str] = Field(description="The tasks fixed with it, in time order.")
    constraints: list[int] = Field(
        description="Indexes into `constraints`, the crisp ones that bind it included."
    )


class Conflict(Result):
    """Limits that cannot all be met, even at satisfaction 0."""

    tasks: list[str] = Field(description="The chain of tasks, in order.")
    constraints: list[ConstraintRef] = Field(
        description="The limits along the chain, the project's default `ready` included."
    )
    shortfall: float = Field(description="The time that the chain lacks.")
    message: str = Field(description="The conflict and its remedies in words.")


class Schedule(Result):
    """The fairest schedule of a project, or the reasons why it has none."""

    status: Status = Field(
        description="`optimal`; `relaxed` if limits had to be moved; `infeasible` if there is no "
        "schedule, and `conflicts` says why."
    )
    consistency: float = Field(description="The lowest satisfaction; 0 without a schedule.")
    start: float | None = Field(None, description="The first start; null without a schedule.")
    finish: float | None = Field(None, description="The last finish; null without a schedule.")
    start_at: LocalTime | None = when_present("With a calendar: the first start as a local time.")
    finish_at: LocalTime | None = when_present("With a calendar: the last finish as a local time.")
    tasks: list[ScheduledTask] = Field([], description="The tasks, in the project's order.")
    constraints: list[Constraint] = Field(
        [],
        description="One row for each limit that the project states: its own, each task's "
        "(duration, ready, due, start_by, finish_after), then each link's (lag, max_lag).",
    )
    critical_paths: list[CriticalPath] = Field(
        [], description="What holds satisfactions below 1, lowest level first."
    )
    conflicts: list[Conflict] = Field(
        [], description="Why the project cannot be met as stated, largest shortfall first."
    )
    warnings: list[str] = Field([], description="What may not be as the author meant it.")
    finish_curve: Breakpoints | None = when_present(
        "With `windows=true`: the earliest project finish, due dates aside, as exact "
        "`[level, time]` breakpoints."
    )
