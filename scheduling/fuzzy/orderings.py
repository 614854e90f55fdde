"""The four ways to rank vectors of satisfactions (section 2.3 of the paper).

Discrimin refines both min and Pareto, and leximin refines discrimin. All are ordinal: they
compare satisfactions and never add them.
"""

from collections.abc import Callable
from typing import Literal

import numpy as np

from scheduling.arrays import Floats, Mask

VectorOrdering = Literal["min", "pareto", "discrimin", "leximin"]
Standing = Literal["better", "worse", "equal", "incomparable"]


def _beats_by_min(first: Floats, second: Floats) -> Mask:
    return np.asarray(first.min(axis=-1) > second.min(axis=-1))


def _beats_by_pareto(first: Floats, second: Floats) -> Mask:
    return np.asarray((first >= second).all(axis=-1) & (first > second).any(axis=-1))


def _beats_by_discrimin(first: Floats, second: Floats) -> Mask:
    same = first == second
    return _beats_by_min(np.where(same, np.inf, first), np.where(same, np.inf, second))


def _beats_by_leximin(first: Floats, second: Floats) -> Mask:
    return _beats_by_discrimin(np.sort(first), np.sort(second))


BEATS: dict[VectorOrdering, Callable[[Floats, Floats], Mask]] = {
    "min": _beats_by_min,
    "pareto": _beats_by_pareto,
    "discrimin": _beats_by_discrimin,
    "leximin": _beats_by_leximin,
}
_TOTAL = ("min", "leximin")


def standing(first: Floats, second: Floats, ordering: VectorOrdering) -> Standing:
    """How the first vector ranks against the second.

    >>> standing(np.array([1, 3]), np.array([2, 1]), "discrimin")
    'incomparable'
    """
    if BEATS[ordering](first, second):
        return "better"
    if BEATS[ordering](second, first):
        return "worse"
    return "equal" if ordering in _TOTAL or (first == second).all() else "incomparable"


def fairest_first(vectors: Floats) -> list[int]:
    """The indexes of the rows by falling leximin rank; equal ones keep their order."""
    keys = (-np.sort(vectors)).tolist()
    return sorted(range(len(keys)), key=keys.__getitem__)


def undominated(vectors: Floats, ordering: VectorOrdering) -> list[int]:
    """The indexes of the rows that no other row beats."""
    # No ordering contradicts leximin, so the fairest row left is never beaten by a later one.
    left, best = np.array(fairest_first(vectors)), []
    while len(left):
        left = left[~BEATS[ordering](vectors[left[0]], vectors[left])]
        if ordering in _TOTAL:
            return sorted(left.tolist())
        copies = (vectors[left] == vectors[left[0]]).all(axis=1)
        best += left[copies].tolist()
        left = left[~copies]
    return sorted(best)
