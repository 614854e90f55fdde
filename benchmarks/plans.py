"""Reading time of MS Project XML and Primavera XER, by size: python -m benchmarks.plans [TASKS...].

The plans have summaries of 25 tasks, about three links a task, saved dates and deadlines.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

from benchmarks.families import family_project
from benchmarks.measuring import best_time, print_table
from scheduling import InputError, Project, Schedule, solve
from scheduling.formats import export, read_bytes

SIZES = (2_000, 10_000, 50_000)
_GROUP = 25


def plan_of(size: int) -> tuple[Project, Schedule]:
    """A crisp project of the `local` family, in hours."""
    tasks = [
        {"id": task["id"], "duration": task["duration"][0], "after": task.get("after", [])}
        | {"parent": f"s{place // _GROUP}"}
        | ({"due": task["due"][1]} if "due" in task else {})
        for place, task in enumerate(family_project("local", size)["tasks"])
    ]
    summaries = [{"id": name} for name in dict.fromkeys(task["parent"] for task in tasks)]
    calendar = {"start": "2027-01-04", "unit": "hour"}
    project = Project.parse({"calendar": calendar, "tasks": summaries + tasks})
    return project, solve(project)


def as_mspdi(project: Project, schedule: Schedule) -> bytes:
    """The plan as we export it."""
    return export(project, schedule, "mspdi")


def as_xer(project: Project, schedule: Schedule) -> bytes:
    """The plan in the few columns of XER that bear on dates."""
    pairs = list(zip(project.tasks, schedule.tasks, strict=True))
    activities = [
        (task.id, task.parent, task.duration, row.start_at, row.finish_at)
        + (("CS_MEOB", row.finish_at) if task.due else ())
        for task, row in pairs
        if task.parent
    ]
    dates = "early_start_date early_end_date cstr_type cstr_date"
    tables: dict[str, Sequence[Sequence[object]]] = {
        "PROJECT plan_start_date": [(schedule.start_at,)],
        "PROJWBS wbs_id": [(task.id,) for task in project.tasks if not task.parent],
        f"TASK task_id wbs_id remain_drtn_hr_cnt {dates}": activities,
        "TASKPRED pred_task_id task_id": [
            (before, task.id) for task in project.tasks for before in task.after
        ],
    }
    lines = ["ERMHDR"]
    for heading, rows in tables.items():
        name, *columns = heading.split()
        lines += [f"%T\t{name}", "\t".join(["%F", *columns])]
        lines += ["\t".join(["%R", *map(str, row)]) for row in rows]
    return "\r\n".join([*lines, "%E"]).encode()


def reading_rows(sizes: Sequence[int]) -> Iterator[Sequence[object]]:
    """For each format and size: the time, and the time a task against the smallest size's."""
    plans = {size: plan_of(size) for size in sizes}
    writers: dict[str, Callable[[Project, Schedule], bytes]] = {"XML": as_mspdi, "XER": as_xer}
    for name, write in writers.items():
        base = 0.0
        for size, plan in plans.items():
            data = write(*plan)
            seconds, imported = best_time(partial(read_bytes, data), runs=2)
            if f"{size} of {size} tasks" not in imported.warnings[0]:
                raise SystemExit(f"{name} at {size} tasks: {imported.warnings[0]}")
            base = base or seconds / size
            yield name, size, len(data) / 1e6, seconds, seconds / size / base


def refusal_seconds() -> float:
    """How long it takes to refuse entities that would expand to two terabytes."""
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    bomb = f'<!DOCTYPE Project [<!ENTITY e0 "ha">{entities}]><Project>&e12;</Project>'.encode()

    def refuse() -> None:
        with suppress(InputError):
            read_bytes(bomb)

    return best_time(refuse, runs=3)[0]


if __name__ == "__main__":
    headings = ["format", "tasks", "MB", "seconds", "time a task, against the first row"]
    print_table("Reading", headings, reading_rows([int(size) for size in sys.argv[1:]] or SIZES))
    print(f"\nEntity expansion is refused in {1000 * refusal_seconds():.2f} ms.")
