"""The warnings of an import: one for each kind of approximation, naming what it touches."""

from collections import defaultdict
from enum import Enum

from scheduling.errors import listing

MOST_NAMED = 20


class Note(Enum):
    """A kind of approximation, and its words."""

    OTHER_PROJECTS = "The file holds other projects too, which `project` can choose: {}."
    INACTIVE = "Inactive tasks are left out: {}."
    LEVEL_OF_EFFORT = (
        "Level-of-effort and WBS summary activities are left out, since they follow the other "
        "tasks and delay none: {}."
    )
    EXTERNAL = "Tasks of other projects are left out: {}."
    EMPTY_SUMMARY = "Subprojects and summaries with no tasks in the file count as one task: {}."
    NO_DURATION = "The file gives no duration, so the saved dates stand in for it, or else 0: {}."
    NO_HOURS = (
        "Calendars that are missing or have no working week are taken as Monday to Friday, "
        "8 hours a day: {}."
    )
    OTHER_CALENDAR = (
        "A project has one calendar, so tasks on another one get the working time that they "
        "span, and wait, at their saved dates: {}."
    )
    ELAPSED = "Elapsed durations become the working time that they span at their saved dates: {}."
    SPLIT = (
        "Tasks that are split or follow their resources' calendars keep the span and the wait "
        "of their saved dates: {}."
    )
    LAG_CALENDAR = (
        "Lags in elapsed time or on another calendar become the working time that they span at "
        "the saved dates, for: {}."
    )
    PERCENT_LAG = "Lags in percent become fixed lags, which stay as durations change, for: {}."
    LEVELLED = "Levelling delays become fixed waits (`resources=true` levels afresh instead): {}."
    AS_LATE_AS_POSSIBLE = "As-late-as-possible tasks are scheduled as early as possible: {}."
    UNKNOWN_CONSTRAINT = "Constraints of an unknown type are left out: {}."
    MANUAL = (
        "Manually scheduled tasks follow their links from now on, and start no earlier than "
        "their saved date if no link explains it: {}."
    )
    MANUAL_OVERLAP = "Manually scheduled tasks break their links, whose lags are cut to fit: {}."
    MANUAL_SUMMARY = "Manually scheduled summaries span their children, not their own dates: {}."
    OUTSIDE_LINK = (
        "Links from tasks outside the project are left out. A task that one of them delayed "
        "starts no earlier than its saved date: {}."
    )
    UNEXPLAINED_START = (
        "Tasks that the file has start later than they could, with no predecessor that can still "
        "move, start no earlier than their saved date: {}."
    )
    OFF_THE_LINKS = (
        "Tasks follow their links, though the file has them start at another time, as after "
        "levelling, a forced date or an edit with no rescheduling: {}."
    )
    OFF_THE_DURATION = (
        "Tasks keep their duration, though their saved dates span another, as when work is split "
        "or follows a resource's calendar: {}."
    )
    SUMMARY_START = "SS and SF links from a summary now run from its first task, for: {}."
    SUMMARY_FINISH = "FF and SF links into a summary now run to its last task, for: {}."
    SUMMARY_LIMIT = "A summary's latest start and earliest finish are left out: {}."
    OWN_SUMMARY = "Links from a task to itself or to or from its own summary are left out: {}."
    PROGRESS = (
        "Started and finished tasks keep their actual dates, in place of the links and limits "
        "that led to them: {}."
    )
    OUT_OF_SEQUENCE = "Tasks that started out of sequence do the rest after their predecessors: {}."
    MISSED = (
        "The plan misses the deadline or constraint of {}. Links are kept, and each such date "
        "becomes a preference that falls to 0 at twice the overrun."
    )
    MISSED_IN_WHOLE_DAYS = (
        "Rounded to whole days, the plan would miss the deadline or constraint of {}. Each such "
        "date becomes a preference that falls to 0 at twice that overrun."
    )
    RESOURCES_LEFT_OUT = (
        "Resource limits are left out, as in the file's own dates (`resources=true` keeps "
        "them): {}."
    )
    NO_CAPACITY = "Resources with no maximum get the most that one task takes: {}."
    VARYING_CAPACITY = "Resources whose maximum changes over time keep one maximum: {}."
    OVER_CAPACITY = "Tasks that ask for more of a resource than there is take what there is: {}."
    SUMMARY_RESOURCES = "Resources assigned to summaries are left out: {}."


class Notes:
    """Collects who is touched by each kind of approximation."""

    def __init__(self) -> None:
        self.general: list[str] = []
        self._named: dict[Note, dict[str, None]] = defaultdict(dict)

    def add(self, note: Note, label: str) -> None:
        """Name a task, a calendar or a resource in one kind of warning."""
        self._named[note][label] = None

    def warnings(self) -> list[str]:
        """The warnings, in the order of `Note`."""
        return self.general + [
            note.value.format(listing(list(self._named[note]), MOST_NAMED))
            for note in Note
            if note in self._named
        ]
