"""Small seeded projects with resources."""

import random

from tests.support.paper import job_shop_tasks
from tests.support.projects import random_project

PAPER_MACHINES = {"m1": "a1 b2 c1 d2 e3", "m2": "a2 b1 c3 e1", "m3": "c2 d1 e2 e4"}


def paper_job_shop():
    """Table 1, with no order given."""
    machine = {task: name for name, tasks in PAPER_MACHINES.items() for task in tasks.split()}
    tasks = [task | {"uses": {machine[task["id"]]: 1}} for task in job_shop_tasks()]
    return {"tasks": tasks, "resources": [{"id": name} for name in PAPER_MACHINES]}


def sharing(capacity, *tasks, **fields):
    """Tasks a, b, c, ... that each take one unit of the resource 'crew', unless they say."""
    rows = [{"id": chr(97 + k), "uses": {"crew": 1}} | task for k, task in enumerate(tasks)]
    return {"tasks": rows, "resources": [{"id": "crew", "capacity": capacity}], **fields}


def random_shop(seed, jobs=3, machines=2):
    """Each job visits every machine once."""
    rng, tasks = random.Random(seed), []
    for job in range(jobs):
        for number, machine in enumerate(rng.sample(range(machines), machines)):
            shortest = rng.randint(1, 5)
            duration = [shortest, shortest + rng.randint(0, 4)]
            tasks.append(
                {"id": f"j{job}.{number}", "duration": duration, "uses": {f"m{machine}": 1}}
            )
            if number:
                tasks[-1]["after"] = [tasks[-2]["id"]]
            else:
                tasks[-1]["ready"] = [0, rng.randint(0, 4)]
        due = rng.randint(2, 4) * (jobs + machines - 1)
        tasks[-1]["due"] = [due, due + rng.randint(0, 8)]
    return {"tasks": tasks, "resources": [{"id": f"m{k}"} for k in range(machines)]}


def random_crews(seed, size=5):
    """Plain tasks on one or two crews, with a due date that the crews make hard to meet."""
    rng = random.Random(seed)
    capacities = {f"r{k}": rng.randint(2, 5) for k in range(rng.randint(1, 2))}
    tasks = []
    for number in range(size):
        shortest = rng.randint(1, 5)
        task = {"id": f"t{number}", "duration": [shortest, shortest + rng.randint(0, 5)]}
        task["uses"] = {name: rng.randint(0, most) for name, most in capacities.items()}
        if number and rng.random() < 0.4:
            task["after"] = [f"t{rng.randrange(number)}"]
        if rng.random() < 0.3:
            task["due"] = [size, size + rng.randint(1, 3 * size)]
        tasks.append(task)
    resources = [{"id": name, "capacity": most} for name, most in capacities.items()]
    return {"tasks": tasks, "resources": resources, "due": [2 * size, 3 * size]}


def random_mixture(seed, size=4):
    """Every link type, lag and form of duration, and summaries, on a machine and a crew."""
    rng, project = random.Random(seed), random_project(seed, size)
    for task in project["tasks"]:
        if task["id"] not in ("inner", "outer"):
            task["uses"] = {"lathe": int(rng.random() < 0.5), "crew": rng.randint(0, 2)}
        if rng.random() < 0.4:
            task.pop("due", None), task.pop("start_by", None)
    return project | {"resources": [{"id": "lathe"}, {"id": "crew", "capacity": 3}]}


def random_lagged(seed, size=4):
    """Tasks that maximum lags tie together, so that many orders cannot be kept."""
    rng, project = random.Random(seed), random_crews(seed, size)
    project["links"] = []
    for _ in range(size - 1):
        first, second = sorted(rng.sample(range(size), 2))
        most = rng.randint(0, 7)
        project["links"].append(
            {"from": f"t{first}", "to": f"t{second}", "type": rng.choice(["FS", "SS", "FF", "SF"])}
            | {"lag": [-6, rng.randint(-6, 0)], "max_lag": [most, most + rng.randint(0, 6)]}
        )
    return project


def random_short(seed):
    """Three tasks that are due by 8, so that every schedule in whole days can be listed."""
    rng, tasks = random.Random(seed), []
    for _ in range(3):
        shortest = rng.choice([0, 0.5, 1, 1, 2])
        task = {"duration": [shortest, shortest + rng.randint(1, 4)]}
        task |= {"uses": {"crew": rng.randint(1, 2)}, "ready": [0, rng.randint(0, 3)]}
        tasks.append(task | {"due": [rng.randint(1, 8), 8]})
    link = {"from": "a", "to": "c", "type": rng.choice(["SS", "FF", "SF"]), "lag": [-3, 1.5]}
    return sharing(rng.randint(2, 3), *tasks, links=[link | {"max_lag": [3, 7]}])
