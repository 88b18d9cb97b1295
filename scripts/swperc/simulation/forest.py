"""Clusters as a union-find forest. An entry is a node's parent or, for a root, ~size."""

import numpy as np
from numba import uint32
from numpy.typing import NDArray

from swperc.simulation.bitsets import Indices, Word
from swperc.simulation.intrinsics import prefetch
from swperc.simulation.jit import inline, kernel

Forest = NDArray[np.int32]

LOOK_AHEAD = 16  # bonds; about the time that main memory takes to answer
_CACHED_NODES = 2**21


@inline
def _step_up(forest: Forest, node: int) -> int:
    parent = forest[uint32(node)]
    return uint32(node ^ ((node ^ parent) & ~(parent >> 31)))  # a root stays, without a branch


@inline
def find_root(forest: Forest, node: int) -> int:
    # Most nodes are within two steps of their root, so the loop is rarely entered.
    root = _step_up(forest, _step_up(forest, node))
    while forest[root] >= 0:
        above = uint32(forest[root])
        forest[uint32(node)] = above
        root = above
    return root


@inline
def join_roots(forest: Forest, a: int, b: int) -> int:
    """Hang the smaller of two clusters under the larger, and return their joint size.

    If a is b nothing changes. Which is larger is a coin toss, so masks stand in for branches.
    """
    size_a, size_b = ~forest[a], ~forest[b] & -int(a != b)
    swap = (a ^ b) & -int(size_a < size_b)
    larger, smaller = uint32(a ^ swap), uint32(b ^ swap)
    forest[smaller] = larger
    forest[larger] = ~(size_a + size_b)
    return size_a + size_b


@kernel
def join_all(forest: Forest, first: Indices, second: Indices) -> None:
    last = first.size - 1
    for i in range(first.size):
        far, near = uint32(min(i + 2 * LOOK_AHEAD, last)), uint32(min(i + LOOK_AHEAD, last))
        prefetch(forest, first[far])
        prefetch(forest, second[far])
        if forest.size > _CACHED_NODES:  # then the parents are worth fetching too
            prefetch(forest, _step_up(forest, first[near]))
            prefetch(forest, _step_up(forest, second[near]))
        join_roots(forest, find_root(forest, first[i]), find_root(forest, second[i]))


@kernel
def moments(forest: Forest) -> tuple[Word, Word, Word]:
    """The largest cluster's size, the sum of all sizes, and the sum of their squares."""
    largest = total = squares = np.int64(0)
    for node in range(forest.size):
        size = np.int64(uint32(max(~forest[node], 0)))
        largest = np.maximum(largest, size)
        total += size
        squares += size * size
    return largest, total, squares


@kernel
def cluster_sizes(forest: Forest, nodes: Indices) -> Indices:
    sizes = np.empty(nodes.size, np.uint32)
    for i in range(nodes.size):
        sizes[i] = ~forest[find_root(forest, nodes[i])]
    return sizes
