from math import hypot, log, sqrt
from random import Random

import pytest
from pytest import approx

from scheduling.fcsp import solve_convex, solve_isotonic
from tests.fcsp.linear_oracle import (
    as_functions,
    is_feasible,
    leximin_satisfactions,
    random_program,
)
from tests.fcsp.paper import LINEAR_CASE


def solve(variables, *constraints):
    return solve_convex({"variables": variables, "constraints": constraints}, time_limit=600)


def constraint(name, scope, function, **limits):
    return {"id": name, "scope": list(scope), "function": function} | limits


def test_the_linear_case_reaches_23_31():
    result = solve_convex(as_functions(LINEAR_CASE))
    assert result.values == approx({"x": 156 / 31, "y": 227 / 31})


@pytest.mark.parametrize("seed", range(50))
def test_degenerate_linear_programs(seed):
    program = random_program(Random(seed))
    result = solve_convex(as_functions(program), time_limit=600)
    assert result.status == ("optimal" if is_feasible(program) else "infeasible")
    if result.status == "optimal":
        assert result.satisfaction == approx(leximin_satisfactions(program), abs=1e-6)
    else:
        assert not is_feasible(program, result.conflicts[0].constraints)


@pytest.mark.parametrize("seed", range(15))
def test_problems_that_are_isotonic_too(seed):
    random = Random(seed)
    variables = []
    for name in "abcde":
        top, power = random.choice([1, 2, 4]), random.choice([1, 1, 0.5, 2])
        curve = {"membership": lambda x, top=top, power=power: (x / top) ** power}
        variables.append({"id": name, "at_least": [0, top]} | curve)
    constraints = [
        constraint(
            f"c{place}",
            random.sample("abcde", random.randint(1, 3)),
            random.choice([hypot, lambda *xs: sum(x**2 for x in xs), lambda *xs: sum(xs)]),
            at_most=sorted(random.choices(range(1, 5), k=2)),
        )
        for place in range(4)
    ]
    result = solve(variables, *constraints)
    expected = solve_isotonic({"variables": variables, "constraints": constraints}, time_limit=600)
    assert result.status == "optimal"
    assert result.satisfaction == approx(expected.satisfaction, abs=1e-5)


@pytest.mark.parametrize("size", [1e-4, 1, 1e7])
def test_a_level_that_leaves_one_point_of_a_plane(size):
    # The circles around two towns touch at (2, 0), and z then shares what is left with "rest".
    result = solve(
        [{"id": "x"}, {"id": "y"}, {"id": "z", "at_least": [0, 4]}],
        constraint("west", "xy", lambda x, y: hypot(x / size, y) ** 2, at_most=[0, 8]),
        constraint("east", "xy", lambda x, y: hypot(x / size - 4, y) ** 2, at_most=[0, 8]),
        constraint("rest", "yz", lambda y, z: y + z, at_most=[2, 6]),
    )
    assert result.status == "optimal"
    assert result.values == approx({"x": 2 * size, "y": 0, "z": 3}, rel=1e-5, abs=1e-6)
    assert [level.constraints for level in result.levels] == [["west", "east"], ["z", "rest"]]


@pytest.mark.parametrize("size", [1e-3, 1, 1e6])
def test_functions_are_called_only_within_the_variables_limits(size):
    result = solve(
        [{"id": "x", "at_least": 0}, {"id": "y", "at_least": 0}],
        constraint("budget", "xy", lambda x, y: x + y, equals=5 * size),
        constraint("first", "x", lambda x: sqrt(x / size), at_least=[0, 4]),
        constraint("second", "y", lambda y: log(1 + y / size), at_least=[0, 2 * log(2)]),
    )
    assert result.status == "optimal"
    assert result.values == approx({"x": 4 * size, "y": size}, rel=1e-5)


def test_a_conflict_is_named():
    result = solve(
        [{"id": "x", "at_least": [3, 4]}, {"id": "y"}, {"id": "z", "at_least": [0, 1]}],
        constraint("disc", "xy", lambda x, y: x**2 + y**2, at_most=4),
    )
    assert (result.status, result.conflicts[0].constraints) == ("infeasible", ["x", "disc"])


def test_a_solver_that_does_not_converge_says_so():
    noise = Random(0)
    result = solve(
        [{"id": "x", "at_least": [0, 10]}],
        constraint("noisy", "x", lambda x: x + noise.random(), at_most=8),
    )
    assert result.status in ("feasible", "unknown")
    assert "did not converge" in result.warnings[0]
