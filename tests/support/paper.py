"""The examples of Dubois and Fortemps (1999) as project documents."""

from itertools import pairwise

EXAMPLE_1 = {
    "tasks": [
        {"id": "O", "ready": 0, "duration": [2, 4], "due": 8},
        {"id": "O*", "ready": 0, "duration": [2, 4], "due": [4, 8], "after": ["O"]},
        {"id": "O+", "ready": 0, "duration": [2, 4], "due": [6, 8], "after": ["O"]},
    ]
}

# Table 1: each job's due date, and the shortest duration of each of its operations.
JOBS = {
    "a": ([20, 24], [4, 3]),
    "b": ([20, 24], [2, 1]),
    "c": ([24, 30], [2, 8, 4]),
    "d": ([24, 30], [7, 8]),
    "e": ([24, 30], [0, 6, 7, 2]),
}
# Table 2: the order on each machine.
MACHINES = [["a1", "b2", "c1", "d2", "e3"], ["b1", "e1", "a2", "c3"], ["d1", "e2", "c2", "e4"]]


def job_shop_tasks():
    """Table 1 without its machines."""
    tasks = []
    for job, (due, durations) in JOBS.items():
        for number, shortest in enumerate(durations, 1):
            task = {"id": f"{job}{number}", "duration": [shortest, shortest + 1, None, None]}
            task |= {"after": [f"{job}{number - 1}"]} if number > 1 else {"ready": [0, 5]}
            tasks.append(task)
        tasks[-1]["due"] = [None, None, *due]
    return tasks


def sequenced_job_shop():
    links = [{"from": a, "to": b} for machine in MACHINES for a, b in pairwise(machine)]
    return {"tasks": job_shop_tasks(), "links": links}
