"""A slow, plain statement of the problem as linear programs. It shares no code with the engine.

Variables: each task's start and finish, the project's start and finish, and time 0.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

ZERO, FIRST, LAST = "zero", "first", "last"


@dataclass
class Side:
    """`time[late] - time[early]` has satisfaction 0 at `worst` and 1 at `best`."""

    row: int | None
    early: object
    late: object
    worst: float
    best: float
    sign: int  # 1 for "at least", -1 for "at most"


def _points(value):
    return list(value) if isinstance(value, list | tuple) else [value] * 4


class Oracle:
    def __init__(self, project):
        self.project, self.rows, self.sides = project, [], []
        self.ids = [task["id"] for task in project["tasks"]]
        events = [ZERO, FIRST, LAST, *((name, end) for name in self.ids for end in "SF")]
        self.column = {event: column for column, event in enumerate(events)}
        self.summaries = {task["parent"] for task in project["tasks"] if "parent" in task}
        if project.get("ready") is None:
            self._order(ZERO, FIRST)
        self._state(project, "ready", None, None, ZERO, FIRST)
        self._state(project, "due", None, None, ZERO, LAST)
        for task in project["tasks"]:
            self._add_task(dict(task))
        for place, link in enumerate(project.get("links", [])):
            first, second = link.get("type", "FS")
            ends = (link["from"], first), (link["to"], second)
            if "lag" not in link:
                self._order(*ends)
            self._state(link, "lag", None, place, *ends)
            self._state(link, "max_lag", None, place, *ends)

    def _add_task(self, task):
        name = task["id"]
        start, finish = (name, "S"), (name, "F")
        if "estimate" in task:
            task["duration"] = [task["estimate"][1]] + [task["estimate"][2]] * 3
        self._state(task, "duration", name, None, start, finish)
        for kind, event in zip(
            ("ready", "due", "start_by", "finish_after"), (start, finish) * 2, strict=True
        ):
            self._state(task, kind, name, None, ZERO, event)
        self._order(FIRST, start)
        self._order(finish, LAST)
        for before in task.get("after", []):
            self._order((before, "F"), start)
        if "parent" in task:
            self._order((task["parent"], "S"), start)
            self._order(finish, (task["parent"], "F"))

    def _order(self, early, late):
        self.sides.append(Side(None, early, late, 0, 0, 1))

    def _state(self, owner, kind, task, link, early, late):
        if owner.get(kind) is None:
            return
        points, row = _points(owner[kind]), len(self.rows)
        self.rows.append((kind, task, link))
        if kind in ("duration", "ready", "finish_after", "lag") and points[0] is not None:
            self.sides.append(Side(row, early, late, points[0], points[1], 1))
        capped = kind in ("due", "start_by", "max_lag") or (kind == "duration" and len(points) > 2)
        if capped and points[-1] is not None:
            self.sides.append(Side(row, early, late, points[-1], points[-2], -1))

    def optimise(self, levels, objective, pinned=(), sides=None):
        """Minimise `objective` with each row at its level; a row without one shares `level`.

        The last variable is that level.
        """
        sides = self.sides if sides is None else sides
        matrix, limits = np.zeros((len(sides), len(self.column) + 1)), []
        for line, side in zip(matrix, sides, strict=True):
            line[self.column[side.late]] -= side.sign
            line[self.column[side.early]] += side.sign
            width = abs(side.best - side.worst)
            line[-1] = 0 if side.row in levels else width
            limits.append(-side.sign * side.worst - width * levels.get(side.row, 0))
        bounds = [(None, None)] * len(self.column) + [(0, 1)]
        for event, time in {ZERO: 0, **dict(pinned)}.items():
            bounds[self.column[event]] = (time - 1e-9, time + 1e-9) if event != ZERO else (0, 0)
        costs = np.zeros(len(bounds))
        for event, cost in objective.items():
            costs[self.column.get(event, -1)] = cost
        return linprog(costs, matrix, limits, bounds=bounds)

    def consistency(self):
        """The best lowest satisfaction, or None if the project cannot be met."""
        result = self.optimise({}, {"level": -1})
        return result.x[-1] if result.success else None

    def leximin(self):
        """One LP a level; each fixes the rows whose dual shows that they cannot rise."""
        levels = {}
        while True:
            result = self.optimise(levels, {"level": -1})
            if not result.success:
                return None
            if result.x[-1] > 1 - 1e-9:
                return [levels.get(row, 1.0) for row in range(len(self.rows))]
            for side, dual in zip(self.sides, result.ineqlin.marginals, strict=True):
                if dual < -1e-9 and side.best != side.worst:
                    levels.setdefault(side.row, result.x[-1])

    def times(self, satisfactions):
        """Earliest finishes, then latest starts."""
        levels = dict(enumerate(satisfactions))
        finishes = [(name, "F") for name in self.ids]
        earliest = self.optimise(levels, dict.fromkeys(finishes, 1)).x
        pinned = {event: earliest[self.column[event]] for event in finishes}
        latest = self.optimise(levels, {(name, "S"): -1 for name in self.ids}, pinned).x
        return {event: latest[column] for event, column in self.column.items()}

    def latest_starts(self, satisfactions, finish):
        objective = {(name, "S"): -1 for name in self.ids}
        latest = self.optimise(dict(enumerate(satisfactions)), objective, {LAST: finish}).x
        return [latest[self.column[name, "S"]] for name in self.ids]

    def one_way_times(self, level, sign):
        """Bellman-Ford: the earliest (1) or latest (-1) times that never pass time 0 again.

        None if a cycle is too long.
        """
        time = dict.fromkeys(self.column, -np.inf) | {ZERO: 0}
        for _ in range(len(time) + 1):
            moved = False
            for side in self.sides:
                tail, head = (side.early, side.late)[:: side.sign * sign]
                reached = time[tail] + side.sign * (side.worst + (side.best - side.worst) * level)
                if head != ZERO and reached > time[head] + 1e-11:
                    time[head], moved = reached, True
            if not moved:
                return {event: sign * value for event, value in time.items()}
        return None
