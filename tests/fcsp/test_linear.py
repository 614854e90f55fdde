from random import Random

import pytest
from pytest import approx

import scheduling
from scheduling.fcsp import solve_linear
from tests.fcsp.linear_oracle import is_feasible, leximin_satisfactions, random_program
from tests.fcsp.paper import EXAMPLE_1_BY_PATHS, LINEAR_CASE
from tests.support.paper import EXAMPLE_1


def solve(program):
    return solve_linear(program, time_limit=600)


def test_the_linear_case_reaches_23_31():
    result = solve(LINEAR_CASE)
    assert (result.status, result.consistency) == ("optimal", approx(23 / 31))
    assert result.values == approx({"x": 156 / 31, "y": 227 / 31})
    assert result.totals["b"] == 27
    assert [level.constraints for level in result.levels] == [["first", "second"]]


def test_example_1_agrees_with_the_schedule_engine():
    result, schedule = solve(EXAMPLE_1_BY_PATHS), scheduling.solve(EXAMPLE_1)
    assert result.values == {task.id: task.duration for task in schedule.tasks}
    assert result.satisfaction == {"O": 0.5, "O*": 0.5, "O+": 0.75, "O* due": 0.5, "O+ due": 0.75}


@pytest.mark.parametrize("seed", range(100))
def test_degenerate_programs_agree_with_a_solver_that_uses_no_duals(seed):
    program = random_program(Random(seed))
    result = solve(program)
    assert result.status == ("optimal" if is_feasible(program) else "infeasible")
    if result.status == "optimal":
        assert result.satisfaction == approx(leximin_satisfactions(program), abs=1e-7)
    for conflict in result.conflicts:
        clashing = set(conflict.constraints)
        assert not is_feasible(program, clashing)
        assert all(is_feasible(program, clashing - {name}) for name in clashing)


@pytest.mark.parametrize("seed", range(40))
def test_units_change_nothing(seed):
    random = Random(seed)
    program = random_program(random)
    items = program["variables"] + program["constraints"]
    unit = {item["id"]: 10.0 ** random.randint(-6, 6) for item in items}

    def rescaled(item):
        scaled, own = dict(item), unit[item["id"]]
        for field in "at_least", "at_most", "equals":
            if item.get(field):
                scaled[field] = [point * own for point in item[field]]
        if "terms" in item:
            scaled["terms"] = {name: own / unit[name] * a for name, a in item["terms"].items()}
        return scaled

    plain = solve(program)
    result = solve({field: list(map(rescaled, program[field])) for field in program})
    assert result.status == plain.status
    assert result.satisfaction == approx(plain.satisfaction, abs=1e-7)


@pytest.mark.parametrize(("least", "most"), [(1e9 + 1, 1e9), (2e-12, 1e-12), (1e15, -1e15)])
def test_a_conflict_is_found_at_any_size(least, most):
    program = {
        "variables": [{"id": "x", "at_least": least}, {"id": "other", "at_least": [1e6, 1e9]}],
        "constraints": [{"id": "cap", "terms": {"x": 1}, "at_most": most}],
    }
    assert [conflict.constraints for conflict in solve(program).conflicts] == [["x", "cap"]]


def test_a_conflict_with_the_default_limit_says_so():
    result = solve({"variables": [{"id": "x", "at_most": -5}]})
    assert result.status == "infeasible"
    assert "'x' must be at least 0" in result.warnings[0]


def test_rounding_is_no_conflict():
    program = {
        "variables": [{"id": "x", "at_least": [0.1, 1]}, {"id": "y", "at_least": 0.2}],
        "constraints": [{"id": "sum", "terms": {"x": 1, "y": 1}, "at_most": 0.3}],
    }
    result = solve(program)
    assert (result.status, result.consistency) == ("optimal", 0)
    assert result.values == {"x": 0.1, "y": 0.2}


def test_a_sum_of_nothing_is_0():
    goals = [{"id": "empty", "terms": {}, "at_least": [-1, 3]}]
    assert solve({"variables": [{"id": "x"}], "goals": goals}).satisfaction == {"empty": 0.25}
    goals = [{"id": "empty", "terms": {"x": 0}, "at_least": 1}]
    assert solve({"variables": [{"id": "x"}], "goals": goals}).conflicts[0].constraints == ["empty"]


OPEN_ENDED = {
    "variables": [{"id": "x", "at_least": [0, 4], "at_most": 1}, {"id": "y", "at_least": None}],
    "goals": [{"id": "sum", "terms": {"x": 1, "y": 1}, "at_least": [0, 10]}],
}


def test_an_objective_spends_only_the_freedom_that_is_left():
    result = solve(OPEN_ENDED | {"minimize": {"x": 5, "y": 1}})
    assert (result.status, result.values, result.objective) == ("optimal", {"x": 1, "y": 9}, 14)


def test_an_unbounded_objective_keeps_the_satisfactions():
    result = solve(OPEN_ENDED | {"maximize": {"y": 1}})
    assert (result.status, result.objective) == ("unbounded", None)
    assert result.satisfaction == {"x": 0.25, "sum": 1}


def test_a_side_that_does_not_count_gets_a_warning():
    result = solve({"variables": [{"id": "x", "at_least": [1, 2, 3, 4]}]})
    assert "falling side of at_least on 'x'" in result.warnings[0]


def test_running_out_of_time_is_said():
    result = solve_linear(LINEAR_CASE, time_limit=1e-9)
    assert result.status == "unknown"
    assert "time limit" in result.warnings[0]
