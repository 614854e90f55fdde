"""The events that have their final time, and the pieces that the rest falls into."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduling.arrays import Floats, Indexes, grouped, indexes
from scheduling.engine.arcs import ORIGIN, Arcs
from scheduling.engine.components import component_labels
from scheduling.engine.paths import longest_paths


class Loose(NamedTuple):
    """Some arcs as a small network of their own, with the indexes they have in the whole."""

    arcs: Arcs
    chosen: Indexes
    events: Indexes
    floor: Floats


class Anchors:
    """Anchored events have their final time in `times`; the others have a lower bound."""

    def __init__(self, floor: Floats) -> None:
        self.times = floor.copy()
        self.anchored = np.arange(len(floor)) == ORIGIN

    def loose(self, arcs: Arcs, chosen: Indexes) -> Loose:
        """Those of the chosen arcs that have a loose end.

        An anchored end becomes the origin, and its time moves into the arc's length.
        """
        anchored = self.anchored
        chosen = chosen[~(anchored[arcs.tail[chosen]] & anchored[arcs.head[chosen]])]
        arcs = arcs.take(chosen)
        tail_fixed, head_fixed = anchored[arcs.tail], anchored[arcs.head]
        base = arcs.base + self.times[arcs.tail] * tail_fixed - self.times[arcs.head] * head_fixed
        tail, head = (
            np.where(tail_fixed, ORIGIN, arcs.tail),
            np.where(head_fixed, ORIGIN, arcs.head),
        )
        events, tail, head = _renumbered(len(anchored), tail, head)
        arcs = replace(arcs, event_count=len(events), tail=tail, head=head, base=base)
        return Loose(arcs, chosen, events, self.times[events])

    def anchor(self, loose: Loose, times: dict[int, float]) -> None:
        """Fix some events of a loose network."""
        events = loose.events[indexes(list(times))]
        self.times[events] = list(times.values())
        self.anchored[events] = True

    def earliest(self, arcs: Arcs) -> Floats:
        """The time of every event, with the loose arcs at their full length."""
        loose = self.loose(arcs, np.arange(len(arcs)))
        times = self.times.copy()
        times[loose.events] = longest_paths(loose.arcs, loose.arcs.lengths(1.0), loose.floor).times
        return times


def split(loose: Loose, weights: Floats | None, small: float) -> tuple[Indexes, list[Indexes]]:
    """Sort arcs into pieces that only the origin joins: all small ones together, and the others."""
    arcs = loose.arcs
    inner = (arcs.tail != ORIGIN) & (arcs.head != ORIGIN)
    labels = component_labels(arcs.event_count, arcs.tail[inner], arcs.head[inner])
    label = labels[np.maximum(arcs.tail, arcs.head)]
    is_small = np.bincount(label, weights)[label] < small
    large, piece = np.unique(label[~is_small], return_inverse=True)
    pieces = grouped(loose.chosen[~is_small], piece, len(large))
    return loose.chosen[is_small], [indexes(members) for members in pieces]


def _renumbered(count: int, tail: Indexes, head: Indexes) -> tuple[Indexes, Indexes, Indexes]:
    """The events in use, the origin first, and the ends as places among them."""
    used = np.zeros(count, dtype=bool)
    used[tail] = used[head] = used[ORIGIN] = True
    events = np.flatnonzero(used)
    place = np.empty(count, dtype=np.intp)
    place[events] = np.arange(len(events))
    return events, place[tail], place[head]
