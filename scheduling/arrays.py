"""Names for the NumPy arrays in use, and the few operations that NumPy lacks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indexes = NDArray[np.intp]
Mask = NDArray[np.bool_]


def indexes(values: Sequence[Any]) -> Indexes:
    """An array that can index another, even when it is empty."""
    return np.array(values, dtype=np.intp)


def grouped(values: Indexes, keys: Indexes, count: int) -> list[list[int]]:
    """For each key below `count`, its values in their given order."""
    flat = values[np.argsort(keys, kind="stable")].tolist()
    bounds = [0, *np.cumsum(np.bincount(keys, minlength=count)).tolist()]
    return [flat[first:last] for first, last in pairwise(bounds)]


def ranks(order: Indexes) -> Indexes:
    """Each item's place in `order`."""
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return place


def tidy(values: Floats, noise: Floats | float) -> Floats:
    """Show 0.1 + 0.2 as 0.3: move a value to a short decimal that is within `noise` of it."""
    short = np.round(values, 6)
    return np.where(np.abs(short - values) <= noise, short, values) + 0.0
