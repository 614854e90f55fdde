"""Shapes of project that make a plain sweep quadratic."""

from collections.abc import Callable
from itertools import accumulate
from random import Random

from benchmarks.families import Document, family_project


def _chain(size: int) -> list[Document]:
    return [
        {"id": f"t{k}", "duration": [1, 2], "after": [f"t{k - 1}"] if k else []}
        for k in range(size)
    ]


def _chain_due(levels: list[float]) -> Document:
    """A chain in which each task is due when it ends if all get their given levels."""
    dues = accumulate(1 + level for level in levels)
    return {
        "tasks": [task | {"due": due} for task, due in zip(_chain(len(levels)), dues, strict=True)]
    }


def _fan(size: int) -> Document:
    rng = Random(1)
    middle = [
        {
            "id": f"t{k}",
            "duration": [rng.uniform(1, 5), rng.uniform(6, 30)],
            "after": ["out"],
            "due": [8, rng.uniform(9, 30)],
        }
        for k in range(size)
    ]
    last = {
        "id": "in",
        "duration": [1, 2],
        "after": [f"t{k}" for k in range(size)],
        "due": [15, 25],
    }
    return {"tasks": [{"id": "out", "duration": [1, 2]}, *middle, last]}


def _portfolio(size: int) -> Document:
    return {
        "tasks": [
            task
            | {
                "id": f"{part}.{task['id']}",
                "after": [f"{part}.{name}" for name in task.get("after", ())],
            }
            for part in range(size // 10)
            for task in family_project("local", 10, part)["tasks"]
        ]
    }


def _one_due_date(size: int) -> Document:
    tasks = family_project("deep", size)["tasks"]
    last = tasks[-1]["due"]
    return {"tasks": [task | {"due": None} for task in tasks], "due": last}


def _maximum_lags(size: int) -> Document:
    rng = Random(1)
    links = [
        {"from": f"t{k}", "to": f"t{k + 2}", "max_lag": [1, rng.uniform(1.1, 9)]}
        for k in range(0, size - 2, 3)
    ]
    return {"tasks": _chain(size), "links": links, "due": 1.7 * size}


def _lags_from_the_first(size: int) -> Document:
    rng = Random(1)
    links = [
        {"from": "t0", "to": f"t{k}", "max_lag": [k, k * rng.uniform(1.1, 3)]}
        for k in range(2, size)
    ]
    return {"tasks": _chain(size), "links": links}


def _conflicts(size: int) -> Document:
    tasks = _chain(size)
    for k in range(0, size - 1, 2):
        tasks[k]["after"], tasks[k + 1]["due"] = [], 1
    return {"tasks": tasks}


SHAPES: dict[str, Callable[[int], Document]] = {
    "chain, a level for each due date": lambda size: _chain_due([k / size for k in range(size)]),
    "chain, all tied at one level": lambda size: _chain_due([0.5] * size),
    "fan out and in": _fan,
    "unconnected projects of 10 tasks": _portfolio,
    "deep, with one due date": _one_due_date,
    "chain of maximum lags": _maximum_lags,
    "a maximum lag from the first task to each": _lags_from_the_first,
    "a conflict for every two tasks": _conflicts,
    "chain, every due date missed": lambda size: _chain_due([-0.5] * size),
}
