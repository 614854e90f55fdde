from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling import InputError, TooLargeError
from scheduling.fcsp import compare, compare_all, non_dominated
from tests.fcsp.brute_force import no_reason_for_regret

ORDERINGS = ["min", "pareto", "discrimin", "leximin"]
MIRROR = {"better": "worse", "worse": "better", "equal": "equal", "incomparable": "incomparable"}


def vectors(fewest, most):
    def of_length(length):
        vector = st.lists(st.integers(0, 3), min_size=length, max_size=length)
        return st.lists(vector, min_size=fewest, max_size=most)

    return st.integers(1, 5).flatmap(of_length)


@pytest.mark.parametrize(
    ("first", "second", "standings"),
    [
        # Equations 39 and 38, then 40 and 39.
        ([3, 3, 4, 6, 3, 4], [3, 3, 3, 6, 3, 6], "equal incomparable better better"),
        ([6, 6, 9, 12, 6, 9], [6, 6, 8, 12, 6, 8], "equal better better better"),
        ([6, 5, 4, 3, 2], [2, 5, 4, 3, 5], "equal incomparable incomparable better"),
        ([1, 2], [2, 1], "equal incomparable incomparable equal"),
        ([1, 9], [2, 2], "worse incomparable worse worse"),
        ([1, 2], [1, 2], "equal equal equal equal"),
    ],
)
def test_known_comparisons(first, second, standings):
    assert [compare(first, second, ordering) for ordering in ORDERINGS] == standings.split()


@given(vectors(2, 2))
def test_theorem_1_discrimin_is_no_reason_for_regret(pair):
    assert (compare(*pair, "discrimin") == "better") == no_reason_for_regret(*pair)


@given(vectors(2, 2))
def test_each_ordering_refines_the_one_before(pair):
    by = {ordering: compare(*pair, ordering) for ordering in ORDERINGS}
    for coarse, fine in ("min", "discrimin"), *pairwise(ORDERINGS[1:]):
        assert by[coarse] not in ("better", "worse") or by[fine] == by[coarse]
    assert all(compare(*pair[::-1], ordering) == MIRROR[by[ordering]] for ordering in by)
    assert (by["leximin"] == "better") == (sorted(pair[0]) > sorted(pair[1]))


@given(vectors(1, 8), st.sampled_from(ORDERINGS))
def test_the_non_dominated_are_those_that_nothing_beats(rows, ordering):
    assert non_dominated(np.array(rows), ordering) == [
        place
        for place, row in enumerate(rows)
        if all(compare(other, row, ordering) != "better" for other in rows)
    ]


def test_pairs_can_be_chosen_and_must_be_for_a_long_list():
    problem = {"vectors": [[place] for place in range(300)]}
    (pair,) = compare_all(problem | {"pairs": [[7, 2]]}).comparisons
    assert (pair.first, pair.second, pair.leximin) == (7, 2, "better")
    with pytest.raises(TooLargeError, match="44,850 pairs"):
        compare_all(problem)


def test_an_unknown_ordering_is_refused():
    with pytest.raises(InputError, match="'discrimin' and 'leximin'"):
        compare([1], [2], "fair")
