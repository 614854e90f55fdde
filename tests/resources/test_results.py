"""What a schedule and an evaluation say about resources."""

from datetime import datetime

import pytest
from pytest import approx

from scheduling import InputError, evaluate, solve
from tests.resources.cases import paper_job_shop, random_crews, sharing
from tests.resources.checks import AMPLE, assert_sound, spans_of
from tests.support.paper import EXAMPLE_1

PAIR = sharing(1, {"duration": [2, 4], "due": 5}, {"duration": [2, 4]}, due=[5, 9])


def test_a_critical_path_names_the_resource_and_the_wait():
    schedule = solve(PAIR, **AMPLE)
    (path,) = schedule.critical_paths
    # 2 * (2 + 2 * level) = 9 - 4 * level
    assert (path.level, path.tasks, path.resources) == (5 / 8, ["a", "b"], ["crew"])
    assert [schedule.precedences[one].model_dump() for one in path.precedences] == [
        {"from": "a", "to": "b", "resources": ["crew"]}
    ]


def test_a_critical_path_that_waits_for_nothing_names_no_resource():
    project = sharing(1, {"duration": [2, 4], "due": 3}, {"duration": 1})
    assert [path.resources for path in solve(project, **AMPLE).critical_paths] == [None]


def test_links_that_already_order_tasks_are_not_repeated():
    project = sharing(
        1,
        {"duration": 1, "parent": "d"},
        {"duration": 1, "after": ["d"], "uses": {}},
        {"duration": 1, "after": ["b"]},
        {"uses": None},
    )
    assert solve(project, **AMPLE).precedences == []


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_the_precedences_as_links_give_the_same_schedule_without_resources(seed):
    project = random_crews(seed, size=6) | {"due": [14, 30]}
    schedule = solve(project, windows=True, **AMPLE)
    links = [{"from": one.from_, "to": one.to} for one in schedule.precedences]
    tasks = [task | {"uses": None} for task in project["tasks"]]
    linked = solve({"tasks": tasks, "links": links, "due": project["due"]}, windows=True)
    assert (linked.tasks, linked.finish_curve) == (schedule.tasks, schedule.finish_curve)


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_the_load_is_the_sum_of_the_running_tasks(seed):
    project = random_crews(seed) | {"due": [14, 30]}
    schedule = solve(project, **AMPLE)
    spans = spans_of(schedule)
    for resource in schedule.resources:
        units = {task["id"]: task["uses"][resource.id] for task in project["tasks"]}
        for time in (0.01 + tenth / 10 for tenth in range(300)):
            held = sum(units[name] for name, (start, end) in spans.items() if start <= time < end)
            assert held == sum(one.units for one in resource.load if one.start <= time < one.finish)
        work = sum(units[task.id] * task.duration for task in schedule.tasks)
        assert resource.utilization == approx(work / resource.capacity / schedule.finish)
        assert resource.peak == max((period.units for period in resource.load), default=0)


def test_with_a_calendar_loads_have_dates():
    project = sharing(1, {"duration": "3d"}, {"duration": "1w", "ready": "2027-01-11"})
    schedule = solve(project | {"calendar": {"start": "2027-01-04"}}, step=1, **AMPLE)
    assert [(one.start_at, one.finish_at) for one in schedule.resources[0].load] == [
        (datetime(2027, 1, 4, 8), datetime(2027, 1, 6, 17)),
        (datetime(2027, 1, 11, 8), datetime(2027, 1, 15, 17)),
    ]


def test_a_project_without_resources_has_none_of_their_fields():
    assert not {"consistency_bound", "precedences", "resources"} & set(
        solve(EXAMPLE_1).model_dump()
    )


def test_resources_that_suffice_change_no_time():
    tasks = [task | {"uses": {"crew": 1}} for task in EXAMPLE_1["tasks"]]
    schedule = solve({"tasks": tasks, "resources": [{"id": "crew", "capacity": 2}, {"id": "idle"}]})
    assert (schedule.status, schedule.tasks) == ("optimal", solve(EXAMPLE_1).tasks)
    assert [resource.peak for resource in schedule.resources] == [2, 0]


def test_capacities_may_be_huge():
    tasks = [{"duration": [2, 3 + k], "uses": {"crew": 4 * 10**8 + k}} for k in range(3)]
    project = sharing(10**9, *tasks, due=5)
    schedule = solve(project, **AMPLE)
    # Two run at once. The two that grow least take turns: 4 + 3 * level = 5.
    assert (schedule.status, schedule.consistency) == ("optimal", approx(1 / 3))
    assert_sound(project, schedule)


@pytest.mark.parametrize(
    ("uses", "detail"),
    [({"crew": 3}, "needs 3 of 'crew', which has 2"), ({"crow": 1}, "Did you mean 'crew'?")],
)
def test_an_impossible_demand_is_refused(uses, detail):
    with pytest.raises(InputError) as caught:
        solve(sharing(2, {"duration": 1, "uses": uses}))
    (fault,) = caught.value.errors
    assert (fault.pointer, detail in fault.detail) == (f"/tasks/0/uses/{next(iter(uses))}", True)


def plan(**spans):
    return [{"id": name, "start": start, "finish": end} for name, (start, end) in spans.items()]


def test_an_evaluation_reports_each_overload_once_with_its_peak():
    project = sharing(1, *[{"duration": [1, 2]}] * 4)
    evaluation = evaluate(project, plan(a=(0, 9), b=(1, 4), c=(3, 5), d=(7, 10)), **AMPLE)
    assert [(one.start, one.finish, one.units, one.tasks) for one in evaluation.overloads] == [
        (1, 5, 3, ["a", "b", "c"]),
        (7, 9, 2, ["a", "d"]),
    ]
    assert "From 7 to 9, 'a' and 'd' need 2 of 'crew'" in evaluation.overloads[1].message
    assert (evaluation.feasible, evaluation.consistency) == (False, 0)
    assert (evaluation.ranking.leximin, evaluation.resources[0].peak) == ("worse", 3)


def test_tasks_that_touch_but_for_rounding_do_not_overload():
    project = sharing(1, {"duration": 0.3}, {"duration": 0.7})
    evaluation = evaluate(project, plan(a=(0, 0.1 + 0.2), b=(0.3, 1)), **AMPLE)
    assert (evaluation.overloads, evaluation.feasible) == ([], True)


def test_a_schedule_evaluates_as_the_optimum():
    project = paper_job_shop()
    evaluation = evaluate(project, solve(project, **AMPLE).tasks, **AMPLE)
    assert (evaluation.feasible, evaluation.ranking.leximin) == (True, "equal")
