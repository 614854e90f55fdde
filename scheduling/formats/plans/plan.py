"""A plan as planning programs hold it, before anything is approximated."""

from dataclasses import dataclass, field
from datetime import datetime

from scheduling.formats.plans.notes import Note, Notes
from scheduling.formats.plans.patterns import WorkPattern


@dataclass(slots=True, eq=False)
class Activity:
    """A task or a summary. `start` and `finish` are the dates that the program saved."""

    id: str
    name: str | None
    parent: "Activity | None" = None
    # Hours of `pattern`, which is the plan's own if None.
    hours: float = 0
    pattern: WorkPattern | None = None
    start: datetime | None = None
    finish: datetime | None = None
    started: bool = False
    finished: bool = False
    # The hours left of started work, and the earliest time for them if `finish` does not tell.
    remaining: float = 0
    resume: datetime | None = None
    # Dates by the name of our field: ready, start_by, finish_after or due.
    limits: dict[str, datetime] = field(default_factory=dict)
    as_late_as_possible: bool = False
    # What may have made the saved dates differ from those that hours and links give.
    reshaped_by: Note | None = None
    delayed_by: Note | None = None
    held_by: Note | None = None
    # Inactive tasks take no part, and a level of effort follows the others.
    left_out_as: Note | None = None

    @property
    def label(self) -> str:
        """How warnings name it."""
        return f"{self.id} {self.name}" if self.name and self.name != self.id else self.id

    def limit(self, fields: tuple[str, ...], moment: datetime | None) -> None:
        """Add a date to these limits. Of two dates for one limit, the tighter counts."""
        for name in fields if moment else ():
            assert moment is not None
            tighter = max if name in ("ready", "finish_after") else min
            self.limits[name] = tighter(self.limits.get(name, moment), moment)


@dataclass(slots=True, frozen=True)
class Relation:
    """A link, whose lag counts hours of `pattern`."""

    before: Activity
    after: Activity
    type: str = "FS"
    hours: float = 0
    pattern: WorkPattern | None = None


@dataclass(slots=True, eq=False)
class Crew:
    """People or equipment. 1 is a person's full time; a capacity of 0 is unknown."""

    id: str
    name: str | None
    capacity: float
    varies: bool = False


@dataclass(slots=True, frozen=True)
class Assignment:
    """The units of a crew that an activity takes."""

    activity: Activity
    crew: Crew
    units: float


@dataclass
class Plan:
    """Summaries come before their children. No work that is left starts before `data_date`."""

    name: str | None
    pattern: WorkPattern
    activities: list[Activity]
    relations: list[Relation]
    assignments: list[Assignment]
    notes: Notes
    start: datetime | None = None
    data_date: datetime | None = None
    due: datetime | None = None
    # If None, each pattern has its own.
    hours_per_day: float | None = None


class Ids:
    """Hands out ids, with a number after any that is taken."""

    def __init__(self) -> None:
        self._uses: dict[str, int] = {}

    def new(self, wanted: str) -> str:
        """The wanted id, or the like of it."""
        name = wanted
        while name in self._uses:
            self._uses[wanted] += 1
            name = f"{wanted} ({self._uses[wanted]})"
        self._uses[name] = 1
        return name
