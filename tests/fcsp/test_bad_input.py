import subprocess
import sys

import pytest

from scheduling import InputError, TooLargeError
from scheduling.fcsp import compare_all, solve_assignment, solve_csp, solve_linear

DAY = {"id": "day", "domain": ["mon", "tue"]}


def variable(**fields):
    return solve_csp, {"variables": [DAY | fields]}


def relation(**fields):
    return solve_csp, {"variables": [DAY], "constraints": [{"id": "c", "scope": ["day"]} | fields]}


def matrix(cells, **fields):
    return solve_assignment, {"satisfaction": cells} | fields


def goal(**fields):
    goals = [{"id": "g", "terms": {"cost": 1}} | fields]
    return solve_linear, {"variables": [{"id": "cost"}], "goals": goals}


@pytest.mark.parametrize(
    ("call", "pointer", "words"),
    [
        ((compare_all, {"vectors": [[1, 2], [1]]}), "/vectors/1", "the first has 2"),
        ((compare_all, {"vectors": [[float("nan")]]}), "/vectors/0/0", "not NaN"),
        ((compare_all, {"vectors": [[1]], "pairs": [[0, 1]]}), "/pairs/0", "count from 0"),
        ((compare_all, {"vectors": [[1]], "pairs": [[0]]}), "/pairs/0", "two indexes"),
        (matrix([]), "/satisfaction", "at least one"),
        (matrix([[]]), "/satisfaction", "at least one"),
        (matrix([[1, 2], [3]]), "/satisfaction/1", "has 1"),
        (matrix([[True]]), "/satisfaction/0/0", "not true"),
        (matrix([{1, 2}]), "/satisfaction/0", "not a set"),
        (matrix([[1, "good"]]), "/satisfaction/0/1", "Words need a scale"),
        (matrix([["god"]], scale=["bad", "good"]), "/satisfaction/0/0", "not on the scale"),
        (matrix([["a"]], scale=["a", "a"]), "/scale/1", "already in the list"),
        (matrix([[1]], rows=["a", "b"]), "/rows", "2 names for 1"),
        ((solve_csp, {"variables": []}), "/variables", "at least one variable"),
        (variable(domain=[]), "/variables/0/domain", "at least one value"),
        (variable(domain=[1, 1.0]), "/variables/0/domain/1", "already in the domain"),
        (variable(domain=[None]), "/variables/0/domain/0", "text, a number, true or false"),
        (variable(domain=["\ud800"]), "/variables/0/domain/0", "surrogate"),
        (variable(satisfaction=[1]), "/variables/0/satisfaction", "1 degrees for 2"),
        (variable(satisfaction=[1, 7]), "/variables/0/satisfaction/1", "from 0 to 1, not 7"),
        (variable(priority=0.5), "/variables/0/priority", "needs its satisfaction"),
        (variable(domian=[]), "/variables/0/domian", "Did you mean 'domain'"),
        (relation(), "/constraints/0", "One of allowed"),
        (relation(allowed=[], table=[]), "/constraints/0/table", "keep one"),
        (relation(allowed=[], default=1), "/constraints/0/default", "Only a table"),
        (relation(allowed=[], id="day"), "/constraints/0/id", "already used at /variables/0"),
        (relation(allowed=[], scope=["days"]), "/constraints/0/scope/0", "Did you mean 'day'"),
        (relation(allowed=[], scope=["day"] * 2), "/constraints/0/scope/1", "already in the scope"),
        (relation(allowed=[], scope=[]), "/constraints/0/scope", "at least one"),
        (relation(allowed=[["wed"]]), "/constraints/0/allowed/0/0", "not in the domain of 'day'"),
        (relation(table=[["mon"]]), "/constraints/0/table/0", "and a degree"),
        (relation(table=[["mon", "high"]]), "/constraints/0/table/0/1", "Expected a number"),
        (relation(table=[["mon", 1], ["mon", 0]]), "/constraints/0/table/1", "Row 0 already"),
        (relation(function="day > 1"), "/constraints/0/function", "Python function"),
        (relation(function=lambda day: 2), "/constraints/0/function", "For ('mon'): Expected"),
        (relation(function=lambda a, b: 1), "/constraints/0/function", "1 in the scope"),
        (goal(), "/goals/0", "One of at_least"),
        (goal(at_least=[2, 1]), "/goals/0/at_least", "must not decrease"),
        (goal(equals=[1, 2]), "/goals/0/equals", "A pair has one side"),
        (goal(equals=1, at_most=2), "/goals/0/equals", "leave out"),
        (goal(at_most=0, terms={"costs": 1}), "/goals/0/terms/costs", "Did you mean 'cost'"),
    ],
)
def test_a_fault_is_located_and_explained(call, pointer, words):
    solve, problem = call
    with pytest.raises(InputError) as caught:
        solve(problem)
    (fault,) = caught.value.errors
    assert fault.pointer == pointer
    assert words in fault.detail


@pytest.mark.parametrize(
    "options", [{"limit": 0}, {"limit": True}, {"time_limit": 0}, {"ordering": "min"}, {"al": True}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError) as caught:
        solve_assignment({"satisfaction": [[1]]}, **options)
    assert [fault.location for fault in caught.value.errors] == [tuple(options)]


def test_a_function_of_too_many_rows_is_refused():
    variables = [{"id": name, "domain": range(101)} for name in "xyz"]
    constraints = [{"id": "c", "scope": list("xyz"), "function": lambda x, y, z: 1}]
    with pytest.raises(TooLargeError, match="Split it"):
        solve_csp({"variables": variables, "constraints": constraints})


def test_too_many_vectors_are_refused():
    with pytest.raises(TooLargeError, match="limit at this length is 31,622"):
        compare_all({"vectors": [[1]] * 40_000, "pairs": []})


def test_importing_the_solvers_loads_neither_scipy_nor_or_tools():
    script = "import sys, scheduling.fcsp; sys.exit(bool({'scipy', 'ortools'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
