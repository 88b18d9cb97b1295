"""What a batch of runs can measure. Each measurement yields one plain value for each run."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from swperc.model.point import Point
from swperc.simulation.contraction import Contraction
from swperc.simulation.forest import moments
from swperc.simulation.graph import SmallWorld
from swperc.simulation.outbreaks import outbreak
from swperc.simulation.reference import plain_sweep
from swperc.simulation.thresholds import threshold_estimates

LARGEST_COUNTED = 20


def _graphs(point: Point, runs: Iterable[int]) -> Iterator[tuple[SmallWorld, float]]:
    assert point.p is not None
    return ((SmallWorld(point, run), point.p) for run in runs)


def outbreaks(point: Point, runs: Iterable[int]) -> Iterator[list[int]]:
    """New cases at each step."""
    for graph, p in _graphs(point, runs):
        yield outbreak(graph, p).tolist()


def clusters(point: Point, runs: Iterable[int]) -> Iterator[list[int]]:
    """The largest cluster's size, then Σ size and Σ size² over all the other clusters."""
    for graph, p in _graphs(point, runs):
        largest, total, squares = moments(Contraction(graph, p, p).forest)
        yield [largest, total - largest, squares - largest**2]


def cluster_counts(point: Point, runs: Iterable[int]) -> Iterator[list[int]]:
    """How many clusters have 1, 2, … sites. At phi = 0 these are the local clusters."""
    for graph, p in _graphs(point, runs):
        sizes = ~Contraction(graph, p, p).forest
        sizes = sizes[(sizes > 0) & (sizes <= LARGEST_COUNTED)]
        yield np.bincount(sizes, minlength=LARGEST_COUNTED + 1)[1:].tolist()


def operations(point: Point, runs: Iterable[int]) -> Iterator[int]:
    """The union-find operations of one whole plain sweep, which is the paper's algorithm."""
    for run in runs:
        rng = np.random.default_rng(SmallWorld(point, run).key("plain sweep"))
        yield plain_sweep(point.model, point.k, point.phi, point.sites, rng)[1]


MEASUREMENTS: dict[str, Callable[[Point, Iterable[int]], Iterator[Any]]] = {
    "thresholds": threshold_estimates,
    "outbreaks": outbreaks,
    "clusters": clusters,
    "cluster_counts": cluster_counts,
    "operations": operations,
}
