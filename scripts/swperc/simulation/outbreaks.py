"""One outbreak: draw the graph and the index case, and let the infection spread."""

import itertools

import numpy as np

from swperc.model.point import probabilities
from swperc.simulation import bitsets
from swperc.simulation.bitsets import Bits
from swperc.simulation.contagion import Cases, link_table, spread
from swperc.simulation.contraction import Contraction
from swperc.simulation.forest import cluster_sizes, moments
from swperc.simulation.graph import SmallWorld
from swperc.simulation.streams import uniform_sites

_CANDIDATES = 1024  # index cases drawn at a time


def outbreak(graph: SmallWorld, p: float) -> Cases:
    """New cases at each step, up to the last that has any. [0] if nobody is susceptible."""
    point = graph.point
    p_site, p_bond = probabilities(point.model, p, point.p_fixed)
    susceptible = graph.occupied_sites(p_site)
    if not susceptible.any():
        return np.zeros(1, np.int64)
    links = [
        graph.seam_links(susceptible, p_bond),
        *graph.shortcuts(None if p_site == 1 else susceptible, 0.0, p_bond),
    ]
    first = np.concatenate([group.first for group in links])
    second = np.concatenate([group.second for group in links])
    # A word's bonds lie together, in one cache line. No bonds at all stands for "every bond".
    lengths = range(1, point.k + 1) if p_bond < 1 or point.k >= 64 else ()
    bonds = np.empty((susceptible.size, len(lengths)), np.uint64)
    for length in lengths:
        bonds[:, length - 1] = graph.occupied_line_bonds(length, p_bond)
    start = index_case(graph, p, susceptible)
    return spread(susceptible, point.k, bonds, *link_table(susceptible.size, first, second), start)


def index_case(graph: SmallWorld, p: float, susceptible: Bits) -> int:
    """The first site of a random sequence that qualifies, so all that do are equally likely."""
    clusters = Contraction(graph, p, p) if graph.point.index_case == "largest_cluster" else None
    largest = moments(clusters.forest)[0] if clusters else 0
    counters = np.arange(_CANDIDATES, dtype=np.uint32)
    for attempt in itertools.count():
        sites = uniform_sites(graph.key(f"index case {attempt}"), counters, graph.point.sites, 0, 0)
        sites = sites[bitsets.contains(susceptible, sites)]
        if clusters:
            sites = sites[cluster_sizes(clusters.forest, clusters.segments.nodes(sites)) == largest]
        if sites.size:
            break
    return int(sites[0])
