from math import floor
from random import Random

import pytest
from pytest import approx

import scheduling
from scheduling import InputError
from scheduling.fcsp import solve_isotonic
from tests.fcsp.linear_oracle import as_functions, leximin_satisfactions
from tests.fcsp.paper import EXAMPLE_1_BY_PATHS, EXAMPLE_2
from tests.support.paper import EXAMPLE_1


def limited(function, **limit):
    return EXAMPLE_2 | {
        "constraints": [{"id": "c", "scope": ["x", "y"], "function": function} | limit]
    }


def test_example_2():
    result = solve_isotonic(EXAMPLE_2)
    assert (result.status, result.consistency, result.values) == ("optimal", 0.5, {"x": 1, "y": 1})


def test_example_1_agrees_with_the_schedule_engine():
    result = solve_isotonic(as_functions(EXAMPLE_1_BY_PATHS))
    assert result.values == {task.id: task.duration for task in scheduling.solve(EXAMPLE_1).tasks}
    assert [level.level for level in result.levels] == [0.5, 0.75]


@pytest.mark.parametrize("seed", range(30))
def test_linear_problems_with_ties_agree_with_linear_programming(seed):
    random = Random(seed)
    # High values suit the first four variables, and low values the other two.
    signs = dict(zip("abcdef", [1, 1, 1, 1, -1, -1], strict=True))
    variables = [
        {"id": name, "at_least": [0, random.choice([0, 2, 4])]}
        if sign > 0
        else {"id": name, "at_least": None, "at_most": [-random.choice([2, 4]), 0]}
        for name, sign in signs.items()
    ]
    constraints = [
        {
            "id": f"c{place}",
            "terms": {
                name: signs[name] for name in random.sample(list(signs), random.randint(1, 3))
            },
            "at_most": sorted(random.choices(range(7), k=2)),
        }
        for place in range(5)
    ]
    program = {"variables": variables, "constraints": constraints}
    result = solve_isotonic(as_functions(program), time_limit=600)
    assert result.status == "optimal"
    assert result.satisfaction == approx(leximin_satisfactions(program), abs=1e-7)


def test_a_curved_membership():
    variables = [
        {"id": "x", "at_least": [0, 2], "membership": lambda x: (x / 2) ** 2},
        {"id": "y", "at_least": [0, 2]},
    ]
    result = solve_isotonic(limited(lambda x, y: x + y, at_most=1.5) | {"variables": variables})
    assert (result.values, result.consistency) == ({"x": 1, "y": 0.5}, 0.25)


def test_a_conflict_is_named():
    result = solve_isotonic(limited(lambda x, y: x + y, at_most=-1))
    assert (result.status, result.conflicts[0].constraints) == ("infeasible", ["x", "y", "c"])


def test_a_function_that_ignores_a_variable_where_it_matters_is_not_called_optimal():
    result = solve_isotonic(limited(lambda x, y: max(x, 0.75 * y), at_most=1))
    assert (result.status, result.consistency) == ("feasible", 0.5)
    assert "satisfying 'y' better" in result.warnings[0]


def test_a_function_that_jumps_is_not_called_optimal():
    result = solve_isotonic(limited(lambda x, y: floor(x) * 5 + y, at_most=3))
    assert result.status == "feasible"
    assert "not continuous" in result.warnings[0]


@pytest.mark.parametrize(
    ("problem", "pointer", "words"),
    [
        (limited(lambda x, y: x - y, at_most=1), "/constraints/0/scope/1", "not isotonic"),
        (limited(lambda x, y: x + y, equals=1), "/constraints/0", "not both"),
        (limited(lambda x, y: x + y < 1, at_most=1), "/constraints/0/function", "finite number"),
        ({"variables": [{"id": "x"}]}, "/variables/0", "at_least or at_most"),
        (
            {"variables": [{"id": "x", "at_least": [0, 1], "membership": lambda x: x / 2}]},
            "/variables/0/membership",
            "from 0 at 0 to 1 at 1",
        ),
    ],
)
def test_a_problem_of_another_kind_is_refused(problem, pointer, words):
    with pytest.raises(InputError, match=words) as caught:
        solve_isotonic(problem)
    assert caught.value.errors[0].pointer == pointer
