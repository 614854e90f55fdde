"""What must not change an answer: input order, the unit of time, and where time starts."""

import random

import pytest
from pytest import approx

from scheduling import solve
from tests.support.projects import chain, random_project, transformed


def satisfactions(schedule):
    return [row.satisfaction for row in schedule.constraints]


@pytest.mark.parametrize("seed", range(60))
def test_input_order(seed):
    project, rng = random_project(seed), random.Random(seed)
    shuffled = project | {
        key: rng.sample(project[key], len(project[key])) for key in ("tasks", "links")
    }
    first, second = solve(project), solve(shuffled)
    assert {task.id: task for task in first.tasks} == {task.id: task for task in second.tasks}
    assert [(path.level, path.tasks) for path in first.critical_paths] == [
        (path.level, path.tasks) for path in second.critical_paths
    ]
    assert [(one.tasks, one.shortfall) for one in first.conflicts] == [
        (one.tasks, one.shortfall) for one in second.conflicts
    ]


@pytest.mark.parametrize(
    ("scale", "shift"), [(1e-3, 0), (1e6, 0), (1 / 3, 0), (1, 1.8e9), (0.1, 1.8e9)]
)
@pytest.mark.parametrize("seed", range(40))
def test_units_and_epoch(seed, scale, shift):
    project = {"ready": 0} | random_project(seed)
    plain = solve(project, on_conflict="relax")
    moved = solve(transformed(project, scale, shift), on_conflict="relax")
    # A tenth of a second is itself rounded by 1e-7 when it is added to 1.8e9.
    noise = 1e-5 if shift and scale != 1 else 1e-9
    assert moved.status == plain.status
    assert satisfactions(moved) == approx(satisfactions(plain), abs=noise)
    assert [(task.start - shift) / scale for task in moved.tasks] == approx(
        [task.start for task in plain.tasks], abs=1e-4 if shift else 1e-9
    )


def test_a_distant_date_does_not_blur_the_rest():
    tasks = [
        {"id": "a", "duration": [0.001, 0.003], "due": 0.002},
        {"id": "b", "duration": 1, "due": 1e15},
    ]
    assert solve({"tasks": tasks}).consistency == approx(0.5, abs=1e-12)


def test_decimals_that_fit_exactly_are_no_conflict():
    schedule = solve({"due": 500, "tasks": chain(5000, duration=lambda _: 0.1)})
    assert (schedule.status, schedule.consistency, schedule.finish) == ("optimal", 1, 500)
    assert {task.total_float for task in schedule.tasks} == {0}


def test_a_thousandth_too_long_is_a_conflict_even_in_unix_seconds():
    project = {"ready": 1.8e9, "due": 1.8e9 + 10, "tasks": [{"id": "a", "duration": 10.001}]}
    assert solve(project).conflicts[0].shortfall == approx(0.001, abs=1e-6)
