import pytest
from pytest import approx

from scheduling import InputError, evaluate, solve
from tests.support.paper import EXAMPLE_1
from tests.support.projects import feasible_project


def plan(*spans):
    return [
        {"id": name, "start": start, "finish": finish}
        for name, (start, finish) in zip(("O", "O*", "O+"), spans, strict=False)
    ]


@pytest.mark.parametrize("seed", range(20))
def test_the_optimum_ranks_equal_to_itself(seed):
    project = feasible_project(seed, 10)
    schedule = solve(project)
    evaluation = evaluate(project, schedule.tasks)
    assert (evaluation.feasible, evaluation.ranking.leximin) == (True, "equal")
    assert [row.satisfaction for row in evaluation.constraints] == approx(
        evaluation.optimum.satisfactions
    )


def test_a_lower_minimum_is_worse_by_both_orderings():
    evaluation = evaluate(EXAMPLE_1, plan((0, 2.5), (2.5, 6), (2.5, 6)))
    assert (evaluation.consistency, evaluation.ranking.min, evaluation.ranking.leximin) == (
        0.25,
        "worse",
        "worse",
    )


def test_broken_limits_and_links_are_all_listed():
    evaluation = evaluate(EXAMPLE_1, plan((-1, 3), (2, 9), (3, 6)))
    assert not evaluation.feasible
    assert evaluation.consistency == 0
    assert [(one.kind, one.tasks, one.amount) for one in evaluation.violations] == [
        ("ready", ["O"], 1), ("due", ["O*"], 1), ("lag", ["O", "O*"], 1), ("ready", [], 1),
    ]  # fmt: skip
    assert "at most 8" in evaluation.violations[1].message


def test_missing_unknown_and_repeated_tasks():
    tasks = [*plan((0, 3)), *plan((0, 3)), {"id": "X", "start": 0, "finish": 1}]
    with pytest.raises(InputError) as caught:
        evaluate(EXAMPLE_1, tasks)
    assert [fault.pointer for fault in caught.value.errors] == [
        "/tasks/1/id",
        "/tasks/2/id",
        "/tasks",
    ]
    assert "'O*' and 'O+'" in caught.value.errors[2].detail


def test_a_plan_in_dates():
    project = {"calendar": {"start": "2027-01-04"}, "tasks": [{"id": "a", "duration": [2, 6]}]}
    evaluation = evaluate(project, [{"id": "a", "start": "2027-01-07", "finish": "2027-01-11"}])
    assert (evaluation.tasks[0].duration, evaluation.consistency) == (3, 0.25)
    assert str(evaluation.finish_at) == "2027-01-11 17:00:00"
