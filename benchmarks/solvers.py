"""Time the general solvers, from the input document to the answer.

Run as `python -m benchmarks.solvers`.
"""

from collections.abc import Iterator
from functools import partial
from unittest.mock import patch

import numpy as np
from scipy.optimize import linear_sum_assignment, linprog

from benchmarks import solver_problems as problems
from benchmarks.families import Document
from benchmarks.measuring import best_time, print_table
from scheduling.fcsp import solve_assignment, solve_csp, solve_linear

_RUNS = 3
_TIME_LIMIT = 120

Rows = Iterator[list[object]]


def assignments() -> Rows:
    """One leximin optimum, against the assignment with the greatest sum."""
    for kind in "7 grades", "all distinct", "row x column":
        for rows in 100, 500:
            problem = problems.grades(kind, rows)
            work = partial(solve_assignment, problem, time_limit=_TIME_LIMIT)
            seconds, result = best_time(work, _RUNS)
            baseline, by_sum = best_time(partial(_greatest_sum, problem), _RUNS)
            grades = np.sort(np.array(result.solutions[0].satisfaction)).tolist()
            if result.status != "optimal" or grades < by_sum:
                raise AssertionError("The assignment is not the fairest.")
            yield [kind, rows, len(set(grades)), seconds, seconds / baseline]


def linear_programs() -> Rows:
    """The leximin optimum, and the number of solves that it takes."""
    for family in problems.budgets, problems.production, problems.targets:
        problem = family(1000)
        work = partial(solve_linear, problem, time_limit=_TIME_LIMIT)
        seconds, result = best_time(work, _RUNS)
        with patch("scheduling.fcsp.linear.highs.linprog", wraps=linprog) as solves:
            work()
        if result.status != "optimal":
            raise AssertionError("The program was not solved.")
        size = len(problem["variables"])
        yield [family.__name__, size, len(result.levels), solves.call_count, seconds]


def finite_problems() -> Rows:
    """One optimum of each kind."""
    for people, days in (5, 5), (10, 7), (15, 14):
        problem = problems.roster(people, days)
        row: list[object] = [f"{people} people, {days} days", people * days]
        for ordering in "leximin", "discrimin":
            work = partial(solve_csp, problem, ordering=ordering, time_limit=_TIME_LIMIT)
            seconds, result = best_time(work, _RUNS)
            row.append(seconds if result.status == "optimal" else result.status)
        yield row


def _greatest_sum(problem: Document) -> list[int]:
    matrix = np.array(problem["satisfaction"])
    return sorted(matrix[linear_sum_assignment(matrix, maximize=True)].tolist())


if __name__ == "__main__":
    print_table(
        "Assignments", ["grades", "rows", "levels", "seconds", "x greatest sum"], assignments()
    )
    print_table(
        "Linear programs with 1,000 flexible constraints",
        ["family", "variables", "levels", "HiGHS solves", "seconds"],
        linear_programs(),
    )
    print_table(
        "Finite problems", ["roster", "variables", "leximin, s", "discrimin, s"], finite_problems()
    )
