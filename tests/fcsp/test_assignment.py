from itertools import permutations
from random import Random

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from scheduling.fcsp import solve_assignment
from tests.fcsp import brute_force
from tests.fcsp.paper import DISCRIMIN_OPTIMA, LEXIMIN_OPTIMUM, OFFICERS


def solve(matrix, **options):
    return solve_assignment({"satisfaction": matrix}, **{"time_limit": 600} | options)


def found(result):
    return [tuple(solution.assignment) for solution in result.solutions]


def every_assignment(matrix):
    """Each row's column, with the grades of whichever side is fully assigned."""
    rows, columns = len(matrix), len(matrix[0])
    vectors = {}
    for picks in permutations(range(max(rows, columns)), min(rows, columns)):
        pairs = [pair[:: 1 if rows <= columns else -1] for pair in enumerate(picks)]
        if None not in (vector := tuple(matrix[row][column] for row, column in pairs)):
            vectors[tuple(map(dict(pairs).get, range(rows)))] = vector
    return vectors


def test_the_papers_officers_have_one_leximin_optimum():
    result = solve(OFFICERS, all=True, critical=True)
    assert (result.status, result.consistency, result.complete) == ("optimal", 2, True)
    assert found(result) == [LEXIMIN_OPTIMUM]
    assert result.solutions[0].satisfaction == [6, 5, 4, 3, 2]
    assert result.critical.subsets == [[0], [4]]


def test_the_papers_officers_have_four_discrimin_optima():
    result = solve(OFFICERS, ordering="discrimin", all=True)
    assert sorted(found(result)) == sorted(DISCRIMIN_OPTIMA)
    assert found(result)[0] == LEXIMIN_OPTIMUM
    assert result.complete


@pytest.mark.parametrize("seed", range(150))
def test_all_optima_agree_with_brute_force(seed):
    random = Random(seed)
    grades = [*range(random.choice([2, 2, 3, 4, 30])), *[None] * random.choice([0, 0, 1, 3])]
    rows, columns = (random.choice([1, 2, 3, 4, 5, 5, 6, 6]) for _ in range(2))
    matrix = [random.choices(grades, k=columns) for _ in range(rows)]
    vectors = every_assignment(matrix)
    for ordering in "leximin", "discrimin":
        result = solve(matrix, ordering=ordering, all=True, critical=True, limit=1000)
        assert sorted(found(result), key=str) == sorted(
            brute_force.optima(vectors, ordering), key=str
        )
        assert result.complete
    if vectors:
        assert result.critical.subsets == sorted(map(sorted, brute_force.critical_subsets(vectors)))
        assert found(solve(matrix))[0] in brute_force.optima(vectors, "leximin")
    else:
        (conflict,) = result.conflicts
        few, many = sorted([conflict.rows, conflict.columns], key=len)
        allowed = np.array(matrix, dtype=float) >= 0
        offered = (allowed if rows <= columns else allowed.T)[many].any(axis=0)
        assert (np.flatnonzero(offered).tolist(), len(many)) == (few, len(few) + 1)


def test_critical_subsets_can_differ_in_size():
    # Either row 0 takes its bad column, or rows 1 and 2 both take theirs.
    matrix = [[0, 1, None], [None, 1, 0], [0, None, 1]]
    assert solve(matrix, critical=True).critical.subsets == [[0], [1, 2]]
    assert len(solve(matrix, all=True, ordering="discrimin").solutions) == 2
    assert found(solve(matrix, all=True)) == [(0, 1, 2)]


@pytest.mark.parametrize("shape", [(40, 40), (30, 45), (45, 30)])
@pytest.mark.parametrize("seed", range(4))
def test_larger_matrices_agree_with_exponential_weights(shape, seed):
    random = np.random.default_rng(seed)
    # Columns that suit everyone badly force several levels.
    matrix = np.minimum(random.integers(0, 7, shape), random.integers(0, 7, shape[1]))
    expected = matrix[linear_sum_assignment(50.0 ** (6 - matrix))]
    grades = [grade for grade in solve(matrix).solutions[0].satisfaction if grade is not None]
    assert sorted(grades) == sorted(expected)


def test_words_and_names():
    problem = {
        "scale": ["poor", "fair", "good"],
        "rows": ["a", "b", "c"],
        "columns": ["x", "y"],
        "satisfaction": [["good", "fair"], ["good", None], ["poor", "poor"]],
    }
    result = solve_assignment(problem)
    assert result.consistency == "fair"
    assert result.solutions[0].pairs == {"a": "y", "b": "x"}
    assert result.solutions[0].satisfaction == ["fair", "good", None]


def test_a_conflict_names_its_rows_and_columns():
    result = solve_assignment({"rows": ["a", "b"], "satisfaction": [[1, None], [2, None]]})
    assert (result.status, result.solutions, result.consistency) == ("infeasible", [], None)
    assert "rows 'a' and 'b' is column '0'" in result.conflicts[0].message


@pytest.mark.parametrize("ordering", ["leximin", "discrimin"])
@pytest.mark.parametrize(("limit", "complete"), [(1, False), (23, False), (24, True), (25, True)])
def test_complete_says_whether_the_limit_cut_the_list(ordering, limit, complete):
    result = solve([[1] * 4] * 4, ordering=ordering, all=True, limit=limit)
    assert (len(set(found(result))), result.complete) == (min(limit, 24), complete)


def test_the_time_limit_ends_an_endless_list():
    result = solve([[1] * 30] * 30, all=True, limit=10**9, time_limit=0.1)
    assert result.solutions
    assert result.complete is False


def test_without_time_the_answer_is_still_min_optimal():
    result = solve(OFFICERS, time_limit=1e-9)
    assert (result.status, min(result.solutions[0].satisfaction)) == ("feasible", 2)
    assert "time limit" in result.warnings[0]
