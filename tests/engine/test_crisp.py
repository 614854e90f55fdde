"""With no flexibility, the answer is the textbook critical path method's."""

import re

import pytest
from pytest import approx

from scheduling import solve
from tests.support.projects import chain
from tests.support.shared import data_files


def dates(schedule):
    return {task.id: (task.start, task.finish, task.total_float) for task in schedule.tasks}


def pair(first, second, *links):
    tasks = [{"id": "a", "duration": first}, {"id": "b", "duration": second}]
    return solve({"tasks": tasks, "links": [{"from": "a", "to": "b"} | link for link in links]})


def test_dates_and_floats():
    work = {
        "a": (3, ""),
        "b": (4, "a"),
        "c": (2, "a"),
        "d": (5, "b"),
        "e": (1, "c"),
        "f": (2, "c"),
        "g": (4, "de"),
        "h": (3, "fg"),
    }
    tasks = [
        {"id": name, "duration": length, "after": list(after)}
        for name, (length, after) in work.items()
    ]
    schedule = solve({"tasks": tasks})
    assert dates(schedule) == {
        "a": (0, 3, 0), "b": (3, 7, 0), "c": (3, 5, 6), "d": (7, 12, 0),
        "e": (5, 6, 6), "f": (5, 7, 9), "g": (12, 16, 0), "h": (16, 19, 0),
    }  # fmt: skip
    assert (schedule.consistency, schedule.critical_paths) == (1, [])


def test_tasks_joined_by_a_lag_keep_zero_float():
    assert dates(pair(2, 3, {"lag": 4})) == {"a": (0, 2, 0), "b": (6, 9, 0)}


def test_a_longer_finish_to_finish_successor_starts_earlier_and_gains_no_lag():
    tasks = [{"id": "a", "duration": 2, "ready": 10}, {"id": "b", "duration": 5}]
    schedule = solve({"tasks": tasks, "links": [{"from": "a", "to": "b", "type": "FF"}]})
    assert dates(schedule) == {"a": (10, 12, 0), "b": (7, 12, 0)}


def test_a_milestone_after_a_lag():
    assert dates(pair(2, 0, {"lag": 3}))["b"] == (5, 5, 0)


def test_two_links_between_one_pair_both_count():
    links = {"type": "SS", "lag": 1}, {"type": "FF", "lag": 2}
    assert dates(pair(5, 2, *links))["b"] == (5, 7, 0)
    assert dates(pair(5, 9, *links))["b"] == (1, 10, 0)


def test_a_lead_does_not_start_a_task_before_the_project():
    assert dates(pair(2, 3, {"lag": -5})) == {"a": (0, 2, 1), "b": (0, 3, 0)}


def test_a_maximum_lag_pulls_the_predecessor_along():
    tasks = [{"id": "a", "duration": 2}, {"id": "b", "duration": 1, "ready": 10}]
    schedule = solve({"tasks": tasks, "links": [{"from": "a", "to": "b", "max_lag": 3}]})
    assert dates(schedule) == {"a": (5, 7, 3), "b": (10, 11, 0)}


def test_a_chain_of_50000_tasks():
    schedule = solve({"due": 75_000, "tasks": chain(50_000, duration=lambda _: [1, 2])})
    assert (schedule.consistency, schedule.finish) == (0.5, 75_000)
    assert [len(path.tasks) for path in schedule.critical_paths] == [50_000]


def psplib_network(path):
    """The header's MPM-Time, and the tasks with their crisp durations."""
    blocks = re.split(r"\*{20,}", path.read_text())

    def rows(title):
        block = next(block for block in blocks if title in block)
        return [line.split() for line in block.splitlines() if re.fullmatch(r"[\d\s]*\d\s*", line)]

    tasks = {
        row[0]: {"id": row[0], "duration": int(row[2]), "after": []} for row in rows("REQUESTS")
    }
    for job, _, _, *successors in rows("PRECEDENCE"):
        for successor in successors:
            tasks[successor]["after"].append(job)
    return int(rows("PROJECT INFORMATION")[0][-1]), list(tasks.values())


@pytest.mark.parametrize("path", data_files("psplib/*.sm"))
def test_psplib_networks(path):
    mpm_time, tasks = psplib_network(path)
    assert solve({"tasks": tasks}).finish == mpm_time
    flexible = [task | {"duration": [task["duration"], 2 * task["duration"]]} for task in tasks]
    assert solve({"due": 1.5 * mpm_time, "tasks": flexible}).consistency == approx(0.5)
