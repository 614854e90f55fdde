"""Seeded projects in four families: python -m benchmarks.families FAMILY TASKS SEED."""

import json
import sys
from random import Random
from typing import Any

Document = dict[str, Any]

# How far back a task looks for its predecessors; None is the whole project.
FAMILIES = {"wide": None, "local": 200, "deep": 8, "mixed": 50}


def family_project(family: str, size: int, seed: int = 1) -> Document:
    """Each task follows up to three others, and one in five is due sooner than is comfortable.

    That gives a large project many satisfaction levels. `mixed` has every link type, flexible
    lags and two-sided durations.
    """
    builder = _Builder(Random(seed), FAMILIES[family] or size, mixed=family == "mixed")
    tasks = [builder.task(number, is_last=number == size - 1) for number in range(size)]
    return {"tasks": tasks, "links": builder.links} if builder.links else {"tasks": tasks}


class _Builder:
    """Keeps each task's earliest start and finish at levels 0 and 1, to place its due date."""

    def __init__(self, rng: Random, reach: int, *, mixed: bool) -> None:
        self.rng, self.reach, self.mixed = rng, reach, mixed
        self.links: list[Document] = []
        self.earliest: list[dict[str, list[int]]] = []

    def task(self, number: int, *, is_last: bool) -> Document:
        rng = self.rng
        shortest = rng.randint(1, 20)
        lengths = [shortest, shortest + rng.randint(1, 10)]
        task: Document = {"id": f"t{number}", "duration": lengths.copy()}
        if rng.random() < 0.1:
            task["ready"] = [rng.randint(0, 20), rng.randint(21, 40)]
        starts, after = self._follow(number, task.get("ready", [0, 0]), lengths)
        if self.mixed:
            task["duration"] += [lengths[1] + rng.randint(0, 2), lengths[1] + rng.randint(2, 8)]
        if after:
            task["after"] = after
        fast, slow = starts[0] + lengths[0], starts[1] + lengths[1]
        self.earliest.append({"S": starts, "F": [fast, slow]})
        if rng.random() < 0.2 or is_last:
            wish = round(fast + rng.uniform(0.05, 0.9) * (slow - fast), 2)
            task["due"] = [wish, round(wish + rng.randint(1, 15), 2)]
        return task

    def _follow(
        self, number: int, starts: list[int], lengths: list[int]
    ) -> tuple[list[int], list[str]]:
        rng, after = self.rng, []
        draws = range(3 if number else 0)
        for before in sorted({rng.randrange(max(0, number - self.reach), number) for _ in draws}):
            kind, lags = "FS", [0, 0]
            if self.mixed and rng.random() < 0.4:
                kind, least = rng.choice(["FS", "SS", "FF", "SF"]), rng.randint(-3, 5)
                lags = [least, least + rng.randint(0, 4)]
                self.links.append(
                    {"from": f"t{before}", "to": f"t{number}", "type": kind, "lag": lags}
                )
            else:
                after.append(f"t{before}")
            pushes = zip(starts, self.earliest[before][kind[0]], lags, lengths, strict=True)
            starts = [
                max(start, time + lag - length * (kind[1] == "F"))
                for start, time, lag, length in pushes
            ]
        return starts, after


if __name__ == "__main__":
    json.dump(family_project(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])), sys.stdout)
