"""Sweep one window of p, in the order of the labels, for the largest cluster's largest jump."""

import math
from dataclasses import dataclass

import numpy as np
from numba import uint64

from swperc.simulation.bitsets import Indices
from swperc.simulation.contraction import NEW_SITE, Contraction, Events
from swperc.simulation.forest import LOOK_AHEAD, Forest, find_root, join_roots, moments
from swperc.simulation.graph import SmallWorld
from swperc.simulation.intrinsics import prefetch
from swperc.simulation.jit import inline, kernel
from swperc.simulation.streams import Labels

# The stopping rule; docs/method.md derives it and gives its measured rate of misses.
STOP_MARGIN = 24.0
STOP_LEAST_JUMP = 32


@dataclass(frozen=True)
class Jump:
    """The largest jump in a window, and how much of the window was needed to be sure of it."""

    p: float  # nan if the largest cluster never grew
    needed_from: float | None  # None: a larger jump may lie below the window
    needed_to: float | None  # None: a larger jump may lie above the window


def sweep_window(graph: SmallWorld, low: float, high: float) -> Jump:
    contraction = Contraction(graph, low, high)
    largest, _, squares = moments(contraction.forest)
    labels, first, second = _in_order(contraction.events(), low, high)
    history = np.empty(labels.size, np.uint32)
    best, size, last = _sweep(contraction.forest, largest, squares, labels, first, second, history)

    needed_to = float(labels[last]) if last < labels.size else (1.0 if high == 1 else None)
    if size > largest:  # no jump below the window can exceed the cluster that it made
        needed_from = float(labels[np.searchsorted(history[: best + 1], np.uint32(size))])
    else:
        needed_from = 0.0 if low == 0 else None
    return Jump(float(labels[best]) if size else math.nan, needed_from, needed_to)


def _in_order(events: Events, low: float, high: float) -> tuple[Labels, Indices, Indices]:
    return _bucket_sort(events.labels, events.first, events.second, low, high)


@kernel
def _bucket_sort(
    labels: Labels, first: Indices, second: Indices, low: float, high: float
) -> tuple[Labels, Indices, Indices]:
    count = labels.size
    buckets = 2 * count
    scale = buckets / (high - low)
    slots = np.zeros(buckets + 2, np.uint32)
    for i in range(count):
        slots[uint64((labels[i] - low) * scale) + uint64(1)] += 1
    total = 0
    for b in range(buckets + 2):
        total += slots[b]
        slots[b] = total
    order = np.empty(count, np.uint32)
    for i in range(count):
        b = uint64((labels[i] - low) * scale)
        order[slots[b]] = i
        slots[b] += 1
    return _gather_sorted(order, labels, first, second)


@kernel
def _gather_sorted(
    order: Indices, labels: Labels, first: Indices, second: Indices
) -> tuple[Labels, Indices, Indices]:
    count = order.size
    sorted_labels = np.empty(count, np.float64)
    a, b = np.empty(count, np.uint32), np.empty(count, np.uint32)
    for i in range(count):
        event, slot = order[i], uint64(i)
        while slot and sorted_labels[slot - uint64(1)] > labels[event]:
            above, slot = slot, slot - uint64(1)
            sorted_labels[above], a[above], b[above] = sorted_labels[slot], a[slot], b[slot]
        sorted_labels[slot], a[slot], b[slot] = labels[event], first[event], second[event]
    return sorted_labels, a, b


@inline
def _apply(forest: Forest, first: int, second: int) -> tuple[int, int]:
    """Let one event happen. Returns the cluster's new size, and the rise in Σ size²."""
    root = find_root(forest, first)
    size = np.int64(~forest[root])
    if second == NEW_SITE:
        forest[root] = ~(size + 1)
        return size + 1, 2 * size + 1
    other = find_root(forest, second)
    if other == root:
        return size, 0
    joint = np.int64(join_roots(forest, root, other))
    return joint, 2 * size * (joint - size)


@kernel
def _sweep(
    forest: Forest,
    largest: int,
    squares: int,
    labels: Labels,
    first: Indices,
    second: Indices,
    history: Indices,
) -> tuple[int, int, int]:
    """The event of the largest jump, its size, and the event at which the sweep could stop."""
    count, best, best_size, before = labels.size, 0, 0, largest
    for i in range(count):
        ahead = min(i + LOOK_AHEAD, count - 1)
        prefetch(forest, first[ahead])
        prefetch(forest, min(second[ahead], forest.size - 1))
        size, rise = _apply(forest, first[i], second[i])
        squares += rise
        largest = max(largest, size)
        history[i] = largest
        if (largest > before) & (labels[min(i + 1, count - 1)] != labels[i] or i + 1 == count):
            # A site and its bonds share a label, and make one jump together.
            if largest - before > best_size:
                best, best_size = i, largest - before
            before = largest
            rivals = squares - largest * largest
            if best_size >= STOP_LEAST_JUMP and largest * best_size >= STOP_MARGIN * rivals:
                return best, best_size, i
    return best, best_size, count
