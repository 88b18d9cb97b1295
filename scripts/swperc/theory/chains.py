"""Chains that follow chosen open clusters along the ring, built once per k.

Each is a sparse matrix whose entries name an event, so a new p only fills in numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from swperc.theory.states import CLOSED, VACANT, Indices, Steps

Entries = tuple[Indices, Indices, Indices]  # rows, columns, events


class EventMatrix:
    """A sparse matrix of events. Entries in the same place add up."""

    def __init__(self, parts: Sequence[Entries], shape: tuple[int, int]) -> None:
        empty = np.zeros(0, dtype=np.int32)
        rows, columns, events = (
            np.concatenate([empty, *(part[axis] for part in parts)]) for axis in range(3)
        )
        order = np.lexsort((columns, rows))
        self.shape = shape
        self.columns = columns[order].astype(np.int32)
        self.events = events[order]
        self.row_starts = np.searchsorted(rows[order], np.arange(shape[0] + 1)).astype(np.int32)

    def fill(self, probabilities: NDArray[np.float64]) -> csr_array:
        # SciPy may merge duplicates in place, so it gets its own copy of the cached indices.
        indices = self.columns.copy(), self.row_starts.copy()
        return csr_array((probabilities[self.events], *indices), shape=self.shape)


@cache
def state_chain(steps: Steps) -> EventMatrix:
    """The Markov chain of the window's state, as [target, source]."""
    count = len(steps.states)
    return EventMatrix([(steps.target, steps.source, steps.event)], (count, count))


@dataclass(frozen=True)
class TrackingChain:
    """A node is a state with one open cluster singled out, or with two distinct ones."""

    state: Indices  # per node
    tracked: Indices  # per node: its cluster, or its two in rising order
    node: Indices  # [state, cluster] or [state, cluster, cluster] -> node
    moves: EventMatrix  # [target, source]
    closes: EventMatrix  # one row: a tracked cluster leaves the window for good
    merges: EventMatrix  # one row: the new site joins the two tracked clusters


@cache
def tracking_chain(steps: Steps, count: int) -> TrackingChain:
    """The chain that follows ``count`` clusters, 1 or 2, until one closes or they merge."""
    choices = list(combinations(range(steps.k), count))
    node = np.full((len(steps.states), *[steps.k] * count), -1)
    for choice in choices:
        node[steps.clusters > choice[-1], *np.array(choice)] = 0
    nodes = np.argwhere(node == 0)
    node[tuple(nodes.T)] = np.arange(len(nodes))

    moves, closes, merges = [], [], []
    for choice in choices:
        step = np.flatnonzero(steps.clusters[steps.source] > choice[-1])
        source, event = node[steps.source[step], *choice], steps.event[step]
        image = np.sort(steps.image[step][:, choice], axis=1)
        closed = image[:, 0] == CLOSED
        merged = (np.diff(image, axis=1) == 0).any(axis=1)
        moved = ~closed & ~merged
        moves.append(
            (node[steps.target[step[moved]], *image[moved].T], source[moved], event[moved])
        )
        closes.append(_one_row(source[closed], event[closed]))
        merges.append(_one_row(source[merged], event[merged]))
    size = len(nodes)
    return TrackingChain(
        state=nodes[:, 0],
        tracked=nodes[:, 1:],
        node=node,
        moves=EventMatrix(moves, (size, size)),
        closes=EventMatrix(closes, (1, size)),
        merges=EventMatrix(merges, (1, size)),
    )


@dataclass(frozen=True)
class MarkingChain:
    """A node is a state with a set of marked open clusters: the parts of one future cluster.

    Marked and unmarked clusters never join, and a marked one closes only if it is the last.
    So the paths from a start to an end match the ring's local clusters one to one.
    """

    state: Indices  # per node
    starts: EventMatrix  # [node, state]: the new site is the cluster's first
    grows: EventMatrix  # [source, target]: the new site is marked
    waits: EventMatrix  # [source, target]: the new site is vacant or unmarked
    ends: EventMatrix  # one row: the cluster closes


@cache
def marking_chain(steps: Steps) -> MarkingChain:
    """The nodes of a state are its non-empty sets of clusters, in the order of their bit masks."""
    per_state = 2**steps.clusters - 1
    before_first = np.cumsum(per_state) - per_state - 1
    occupied = steps.newest[steps.target] != VACANT
    new_bit = 1 << np.maximum(steps.newest[steps.target], 0)
    source_sets = per_state[steps.source]

    grows, waits, ends = [], [], []
    for marks in range(1, 2**steps.k):
        step = np.flatnonzero(source_sets >= marks)
        marked = [cluster for cluster in range(steps.k) if marks >> cluster & 1]
        image, joined = steps.image[step][:, marked], steps.joined[step]
        stays_open = (image != CLOSED).all(axis=1)
        moved_marks = np.bitwise_or.reduce(1 << np.maximum(image, 0), axis=1)
        source, event = before_first[steps.source[step]] + marks, steps.event[step]
        target = before_first[steps.target[step]]

        pick = stays_open & occupied[step] & (joined & ~marks == 0)
        grows.append((source[pick], (target + (moved_marks | new_bit[step]))[pick], event[pick]))
        pick = stays_open & (joined & marks == 0)
        waits.append((source[pick], (target + moved_marks)[pick], event[pick]))
        if len(marked) == 1:
            ends.append(_one_row(source[~stays_open], event[~stays_open]))

    alone = occupied & (steps.joined == 0)
    first = (before_first[steps.target] + new_bit)[alone], steps.source[alone], steps.event[alone]
    size = int(per_state.sum())
    return MarkingChain(
        state=np.repeat(np.arange(len(per_state)), per_state),
        starts=EventMatrix([first], (size, len(per_state))),
        grows=EventMatrix(grows, (size, size)),
        waits=EventMatrix(waits, (size, size)),
        ends=EventMatrix(ends, (1, size)),
    )


def _one_row(columns: Indices, events: Indices) -> Entries:
    return np.zeros_like(columns), columns, events
