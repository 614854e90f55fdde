"""Seeded projects that use every field. Small whole numbers make ties common."""

import copy
import random

from scheduling import solve

DATES = ("ready", "due", "start_by", "finish_after")


def random_project(seed, size=None, summaries=True):
    rng = random.Random(seed)
    size = size or rng.randint(1, 12)
    pressure = rng.choice([0.3, 0.5, 0.7, 1, 1.5])
    tasks = [_task(rng, number, pressure) for number in range(size)]
    links = [_link(rng, size) for _ in range(rng.randint(0, size) if size > 1 else 0)]
    project = {"tasks": tasks, "links": links}
    if rng.random() < 0.4:
        project["ready"] = _limit(rng, rng.randint(-2, 2), upper=False)
    if rng.random() < 0.5:
        project["due"] = _limit(rng, round(pressure * (6 + 2 * size)), upper=True)
    if summaries and size > 2 and rng.random() < 0.3:
        _add_summaries(rng, project, pressure)
    return project


def feasible_project(seed, size):
    """Drop the limits that end each conflict until none is left."""
    project = random_project(seed, size)
    tasks = {task["id"]: task for task in project["tasks"]}
    while conflicts := solve(project).conflicts:
        for limit in (limit for conflict in conflicts for limit in conflict.constraints):
            if limit.kind in ("due", "start_by"):
                tasks.get(limit.task, project).pop(limit.kind, None)
            elif limit.kind == "max_lag":
                project["links"][limit.link].pop("max_lag", None)
    return project


def _task(rng, number, pressure):
    task = {"id": f"t{number}"}
    a, b, c, d = _rising(rng, rng.randint(0, 3))
    if rng.random() < 0.15:
        task["estimate"] = [a, b, c]
    else:
        task["duration"] = rng.choice(
            [a, [a, b], [a, c], [a, b, c], [a, b, c, d], [a, b, None, None]]
        )
    horizon = round(pressure * (6 + 2 * number))
    for field, chance, near in (
        ("ready", 0.25, rng.randint(0, 4)),
        ("finish_after", 0.1, rng.randint(0, 8)),
        ("due", 0.35, horizon),
        ("start_by", 0.12, horizon - 2),
    ):
        if rng.random() < chance:
            task[field] = _limit(rng, near, upper=field in ("due", "start_by"))
    if number and rng.random() < 0.7:
        task["after"] = [f"t{rng.randrange(max(0, number - 4), number)}" for _ in range(2)]
    return task


def _link(rng, size):
    second = rng.randrange(1, size)
    first = rng.randrange(max(0, second - 4), second)
    link = {"from": f"t{first}", "to": f"t{second}", "type": rng.choice(["FS", "SS", "FF", "SF"])}
    if rng.random() < 0.7:
        link["lag"] = _limit(rng, rng.randint(-3, 2), upper=False)
    if rng.random() < 0.3:
        link["max_lag"] = _limit(rng, rng.randint(2, 9), upper=True)
    return link


def _add_summaries(rng, project, pressure):
    tasks = project["tasks"]
    first = rng.randrange(len(tasks) - 1)
    last = rng.randrange(first + 1, len(tasks))
    for task in tasks[first:last]:
        task["parent"] = "inner"
    tasks[last]["parent"] = "outer"
    inner = {"id": "inner", "parent": "outer", "ready": _limit(rng, 1, upper=False)}
    outer = {"id": "outer", "due": _limit(rng, round(pressure * (6 + 2 * last)), upper=True)}
    if first:
        project["links"].append({"from": "t0", "to": "outer", "type": "SS", "lag": [0, 2]})
    tasks[-1]["after"] = [*tasks[-1].get("after", []), "inner"]
    tasks += [inner, outer]


def _rising(rng, lowest):
    points = [lowest]
    for _ in range(3):
        points.append(points[-1] + rng.choice([0, 1, 2, 2, 4]))
    return points


def _limit(rng, near, upper):
    a, b, c, d = _rising(rng, near)
    open_side = [None, None, a, c] if upper else [a, c, None, None]
    return rng.choice([a, [a, b], [a, c], [a, c], [a, b, c], [a, b, c, d], open_side])


def transformed(project, scale=1, shift=0):
    """The same project in other units, or later."""
    project = copy.deepcopy(project)
    for owner in [project, *project["tasks"], *project.get("links", [])]:
        for field in owner.keys() & {*DATES, "duration", "estimate", "lag", "max_lag"}:
            offset = shift if field in DATES else 0
            if isinstance(owner[field], list):
                owner[field] = [x if x is None else x * scale + offset for x in owner[field]]
            else:
                owner[field] = owner[field] * scale + offset
    if shift:
        project.setdefault("ready", shift)
    return project


def chain(size, **fields):
    """Tasks t0, t1, ... one after another; each field is a function of the task's number."""
    return [
        {"id": f"t{k}", "after": [f"t{k - 1}"] if k else []}
        | {name: value(k) for name, value in fields.items()}
        for k in range(size)
    ]
