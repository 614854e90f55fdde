"""The tree of summaries and tasks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime

from scheduling.formats.plans.plan import Activity


class Outline:
    """The activities that are not left out, with summaries that still have a task below them."""

    def __init__(self, activities: Sequence[Activity]) -> None:
        summaries = {activity.parent for activity in activities}
        self.children: dict[Activity, list[Activity]] = defaultdict(list)
        # The task below each activity that starts first, and the one that finishes last.
        self.first: dict[Activity, Activity] = {}
        self.last: dict[Activity, Activity] = {}
        self.begun: set[Activity] = set()
        self.unfinished: set[Activity] = set()
        self._size: dict[Activity, int] = {}
        for activity in reversed(activities):
            if activity in self.children or not (activity in summaries or activity.left_out_as):
                self._add(activity)
        self.children = dict(self.children)
        self.activities = [activity for activity in activities if activity in self.first]
        self.leaves = [activity for activity in self.activities if activity not in self.children]
        self._place = self._walk()

    def __contains__(self, activity: Activity) -> bool:
        return activity in self.first

    def nested(self, one: Activity, other: Activity) -> bool:
        """Whether the two are the same, or one is a summary above the other."""
        apart = self._place[other] - self._place[one]
        return -self._size[other] < apart < self._size[one]

    def parts(self, top: Activity) -> Iterator[Activity]:
        """The activity, split wherever a summary has started work below it."""
        pending = [top]
        while pending:
            activity = pending.pop()
            if activity in self.begun and activity in self.children:
                pending += self.children[activity]
            else:
                yield activity

    def _add(self, activity: Activity) -> None:
        children = self.children.get(activity, [])
        self._size[activity] = 1 + sum(self._size[child] for child in children)
        firsts = [self.first[child] for child in reversed(children)] or [activity]
        lasts = [self.last[child] for child in children] or [activity]
        self.first[activity] = min(firsts, key=lambda task: task.start or datetime.max)
        self.last[activity] = max(lasts, key=lambda task: task.finish or datetime.min)
        if not self.begun.isdisjoint(children) if children else activity.started:
            self.begun.add(activity)
        if not self.unfinished.isdisjoint(children) if children else not activity.finished:
            self.unfinished.add(activity)
        if activity.parent:
            self.children[activity.parent].append(activity)

    def _walk(self) -> dict[Activity, int]:
        """Places in an order that has each summary's descendants right after it."""
        place: dict[Activity, int] = {}
        pending = [activity for activity in self.activities if activity.parent is None]
        while pending:
            activity = pending.pop()
            place[activity] = len(place)
            pending += self.children.get(activity, ())
        return place
