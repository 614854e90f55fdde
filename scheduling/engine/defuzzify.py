"""The level that each arc is held at, and the earliest times that keep those levels.

One sweep from 0 to 1 finds them all. On a deep network, though, each of its steps can move
thousands of events that are in no trouble yet. So the sweep only gets the arcs that are
overloaded at the top of its range, and starts where the first of their cycles closes. If it
still runs over its budget, what is left is split by connection and by level, and swept anew.
The splits only decide which arcs take part: levels come from the cycles, exactly.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from scheduling.arrays import Floats, Indexes, grouped, indexes
from scheduling.engine.arcs import ORIGIN, Arcs
from scheduling.engine.components import component_labels
from scheduling.engine.paths import longest_paths
from scheduling.engine.probes import first_closing, overloaded
from scheduling.engine.sweep import Sweep

# A sweep may look at each arc this often before splitting is the cheaper way on.
_VISITS_PER_ARC = 4
# Below this many arcs, a connected piece costs less to sweep than to split.
_SMALL_PIECE = 400


@dataclass(frozen=True)
class Solution:
    """Earliest event times, and the level at which the solver held each arc."""

    times: Floats
    levels: Floats


class _Piece(NamedTuple):
    """Arcs, by index, whose cycles are still to be frozen from level `low` to `high`."""

    arcs: Indexes
    low: float
    high: float
    splittable: bool = True


def basic_solution(arcs: Arcs, floor: Floats) -> Solution:
    """Hold every arc at the highest level that all reach. `floor` is the times at level 0."""
    level, paths = first_closing(arcs, floor, 0.0, 1.0)
    return Solution(paths.times, np.full(len(arcs), level))


def leximin_solution(arcs: Arcs, floor: Floats) -> Solution:
    """Raise each arc until a critical path stops it. `floor` is the times at level 0."""
    progress = _Progress(arcs, floor)
    pending = [_Piece(np.arange(len(arcs)), 0.0, 1.0)]
    while pending:
        pending.extend(progress.settle(pending.pop()))
    return progress.solution()


class _Progress:
    """What is frozen so far. Anchored events have their final time; others a lower bound."""

    def __init__(self, arcs: Arcs, floor: Floats) -> None:
        self.arcs = replace(arcs, base=arcs.base.copy(), slope=arcs.slope.copy())
        self.levels = np.ones(len(arcs))
        self.times = floor.copy()
        self.anchored = np.arange(arcs.event_count) == ORIGIN

    def settle(self, piece: _Piece) -> list[_Piece]:
        """Sweep a piece, and return what remains of it, the most urgent last."""
        chosen, arcs, events = self._loose(piece.arcs)
        chosen, arcs, events = self._loose(chosen[overloaded(arcs, self.times[events], piece.high)])
        level, paths = first_closing(arcs, self.times[events], piece.low, piece.high)
        if level >= piece.high:
            return []
        sweep = Sweep(arcs, paths, level, piece.high)
        finished = sweep.run(
            _VISITS_PER_ARC * (len(arcs) + _SMALL_PIECE) if piece.splittable else np.inf
        )
        self._record(sweep, chosen, events)
        return [] if finished else list(self._split(_Piece(chosen, sweep.level, piece.high)))

    def solution(self) -> Solution:
        """Give every arc that is still free its full length."""
        _, arcs, events = self._loose(np.arange(len(self.arcs)))
        self.times[events] = longest_paths(arcs, arcs.lengths(1.0), self.times[events]).times
        return Solution(self.times, self.levels)

    def _loose(self, chosen: Indexes) -> tuple[Indexes, Arcs, Indexes]:
        """Those arcs that have a loose end, as a network of their own, and its events.

        An anchored end becomes the origin, and its time moves into the arc's length.
        """
        anchored = self.anchored
        chosen = chosen[~(anchored[self.arcs.tail[chosen]] & anchored[self.arcs.head[chosen]])]
        arcs = self.arcs.take(chosen)
        tail_fixed, head_fixed = anchored[arcs.tail], anchored[arcs.head]
        base = arcs.base + self.times[arcs.tail] * tail_fixed - self.times[arcs.head] * head_fixed
        tail, head = (
            np.where(tail_fixed, ORIGIN, arcs.tail),
            np.where(head_fixed, ORIGIN, arcs.head),
        )
        events, renumbered = np.unique(np.concatenate([[ORIGIN], tail, head]), return_inverse=True)
        tail, head = renumbered[1:].reshape(2, -1)
        loose = replace(arcs, event_count=len(events), tail=tail, head=head, base=base)
        return chosen, loose, events

    def _record(self, sweep: Sweep, chosen: Indexes, events: Indexes) -> None:
        frozen = chosen[indexes(list(sweep.frozen))]
        self.levels[frozen] = list(sweep.frozen.values())
        self.arcs.base[frozen] += self.arcs.slope[frozen] * self.levels[frozen]
        self.arcs.slope[frozen] = 0.0
        anchored = events[indexes(list(sweep.anchored))]
        self.times[anchored] = list(sweep.anchored.values())
        self.anchored[anchored] = True

    def _split(self, piece: _Piece) -> Iterator[_Piece]:
        chosen, arcs, _ = self._loose(piece.arcs)
        inner = arcs.take((arcs.tail != ORIGIN) & (arcs.head != ORIGIN))
        labels = component_labels(arcs.event_count, inner.tail, inner.head)
        label = labels[np.maximum(arcs.tail, arcs.head)]
        small = np.bincount(label)[label] < _SMALL_PIECE
        yield _Piece(chosen[small], piece.low, piece.high, splittable=False)
        middle = (piece.low + piece.high) / 2
        large, group = np.unique(label[~small], return_inverse=True)
        for members in map(indexes, grouped(chosen[~small], group, len(large))):
            yield _Piece(members, middle, piece.high)
            yield _Piece(members, piece.low, middle)
