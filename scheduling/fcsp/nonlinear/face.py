"""The directions in which a convex problem's optimum can still move.

A constraint with a positive multiplier is constant on the whole set of optima. Keeping it as an
inequality would leave the next solve no interior and so no multipliers: two circles that touch,
say. So it is dropped, and the search is confined to the directions that do not change it.
"""

import numpy as np

from scheduling.arrays import Floats, Indexes, Mask, indexes
from scheduling.fcsp.nonlinear.inequalities import Inequalities

# How far away gradients are sampled, in units.
_REACH = 1e-2
# Finite differences leave less noise than this in a direction of length 1.
_NO_CHANGE = 1e-7


class Face:
    """The affine space that keeps every held row constant."""

    def __init__(self, system: Inequalities) -> None:
        self._system = system
        self._span: Floats = np.eye(len(system.low))
        self._random = np.random.default_rng(0)

    def basis(self) -> Floats:
        """Columns that span the free directions, each of one unit's length."""
        unit = self._system.unit[:, None]
        basis: Floats = unit * np.linalg.qr(self._span / unit).Q
        basis[~self._span.any(axis=1)] = 0
        return basis

    def hold(self, rows: Indexes, point: Floats) -> None:
        """Keep these rows constant. A curved one has a different gradient at each nearby point."""
        if not len(rows):
            return
        samples = [self._gradients(row, point, len(self._system.scope(row)) + 1) for row in rows]
        unit, basis = self._system.unit, self.basis()
        normals = _normalised(np.vstack(samples) * unit) @ (basis / unit[:, None])
        _, sizes, directions = np.linalg.svd(normals)
        self._span = basis @ directions[(sizes > _NO_CHANGE).sum() :].T
        self._span[abs(self._span).max(axis=1, initial=0) < _NO_CHANGE * unit] = 0

    def moves(self, rows: Indexes, point: Floats) -> Mask:
        """Which of these rows can still change."""
        unit = self._system.unit
        directions = self.basis() / unit[:, None]
        changes = [_normalised(self._gradients(row, point, 2) * unit) @ directions for row in rows]
        return np.array([(abs(change) > 10 * _NO_CHANGE).any() for change in changes], dtype=bool)

    def _gradients(self, row: int, point: Floats, count: int) -> Floats:
        system = self._system
        offsets = _REACH * system.unit * self._random.uniform(-1, 1, (count, len(point)))
        # Reflected, not clipped, so that the points still differ where the optimum is at a limit.
        offsets = np.where(system.within(point + offsets) == point + offsets, offsets, -offsets)
        return np.vstack([system.gradients(indexes([row]), point + each) for each in offsets])


def _normalised(rows: Floats) -> Floats:
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    return np.asarray(rows / np.where(lengths > 0, lengths, 1))
