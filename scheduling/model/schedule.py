"""The answer to a project: times, satisfactions and the reasons for them."""

from datetime import datetime
from functools import partial
from operator import is_
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, WithJsonSchema

Status = Literal["optimal", "feasible", "relaxed", "infeasible", "unknown"]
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
    resources: list[str] | None = when_present("If it runs through resources: their ids.")
    precedences: list[int] | None = when_present(
        "If it runs through resources: the waits on it, as indexes into `precedences`."
    )


class Conflict(Result):
    """Limits that cannot all be met, even at satisfaction 0."""

    tasks: list[str] = Field(description="The chain of tasks, in order.")
    constraints: list[ConstraintRef] = Field(
        description="The limits along the chain, the project's default `ready` included."
    )
    shortfall: float = Field(description="The time that the chain lacks.")
    message: str = Field(description="The conflict and its remedies in words.")
    resources: list[str] | None = when_present("If the chain waits for resources: their ids.")


class Precedence(Result):
    """A finish-to-start link that was added so that no resource is overloaded."""

    from_: str = Field(alias="from", description="The task that goes first.")
    to: str = Field(description="The task that waits for it.")
    resources: list[str] = Field(description="The resources that it waits for.")


class LoadPeriod(Result):
    """A stretch of time in which a resource's load stays the same."""

    start: float = Field(description="When the period starts.")
    finish: float = Field(description="When it ends.")
    start_at: LocalTime | None = when_present("With a calendar: the start as a local time.")
    finish_at: LocalTime | None = when_present("With a calendar: the end as a local time.")
    units: int = Field(description="The units in use.")


class ResourceLoad(Result):
    """How much of a resource is in use over time."""

    id: str = Field(description="The resource's id.")
    name: str | None = when_present("The resource's name, if it has one.")
    capacity: int = Field(description="The units there are.")
    peak: int = Field(description="The most units in use at once.")
    utilization: float = Field(
        description="The share of its capacity that is used from the first start to the last "
        "finish."
    )
    load: list[LoadPeriod] = Field(description="In time order. Idle periods are left out.")


class Schedule(Result):
    """The fairest schedule of a project, or the reasons why it has none."""

    status: Status = Field(
        description="`optimal`; `relaxed` if limits had to be moved; `infeasible` if there is no "
        "schedule, and `conflicts` says why. With resources also `feasible` (not proven best) or "
        "`unknown` (no schedule found in time)."
    )
    consistency: float = Field(description="The lowest satisfaction; 0 without a schedule.")
    consistency_bound: float | None = when_present(
        "With resources: no schedule has a higher consistency than this."
    )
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
    precedences: list[Precedence] | None = when_present(
        "With resources: the order that was chosen, as the links that it adds, in time order."
    )
    resources: list[ResourceLoad] | None = when_present(
        "With resources: each one's load over time, in the project's order."
    )
    conflicts: list[Conflict] = Field(
        [], description="Why the project cannot be met as stated, largest shortfall first."
    )
    warnings: list[str] = Field([], description="What may not be as the author meant it.")
    finish_curve: Breakpoints | None = when_present(
        "With `windows=true`: the earliest project finish, due dates aside, as exact "
        "`[level, time]` breakpoints."
    )

    def _repr_svg_(self) -> str:
        """The Gantt chart, which notebooks show inline."""
        from scheduling.charts import gantt_svg

        return gantt_svg(None, self, most_rows=200)
