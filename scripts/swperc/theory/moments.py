"""χ = Σ i² N_i / L for any k, from three linear solves.

χ counts the ordered pairs of sites that share a local cluster, per site of the ring. Each pair is
counted at the step that connects it: when its later site arrives, or when their clusters merge.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from swperc.theory.chains import state_chain, tracking_chain
from swperc.theory.solvers import stationary_distribution, sum_powers
from swperc.theory.states import Indices, Steps, steps_for

# Breaks in the ring that are rarer than this come too close to underflow to be computed with.
RAREST_BREAK = 1e-280


class Arrivals(NamedTuple):
    """Where a new occupied site enters the two tracking chains."""

    own: Indices  # the one-cluster nodes that track the newest site's cluster
    pair: Indices  # the two-cluster nodes that track it along with another cluster
    other: Indices  # for each of those, the one-cluster node of that other cluster


@cache
def arrivals(steps: Steps) -> Arrivals:
    singles, pairs = tracking_chain(steps, 1), tracking_chain(steps, 2)
    is_newest = pairs.tracked == steps.newest[pairs.state, None]
    pair, column = np.nonzero(is_newest)
    return Arrivals(
        own=np.flatnonzero(singles.tracked[:, 0] == steps.newest[singles.state]),
        pair=pair,
        other=singles.node[pairs.state[pair], pairs.tracked[pair, 1 - column]],
    )


def second_moment(k: int, p_site: float, p_bond: float) -> float:
    """χ; infinite on the full ring, and so near to it that χ passes about 1 / RAREST_BREAK."""
    if (1 - p_site) ** k + (1 - p_bond) ** (k * (k + 1) // 2) < RAREST_BREAK:
        return math.inf
    steps = steps_for(k, p_site < 1)
    singles, pairs, enter = tracking_chain(steps, 1), tracking_chain(steps, 2), arrivals(steps)
    chances = steps.event_probabilities(p_site, p_bond)

    shares = stationary_distribution(state_chain(steps).fill(chances), k)

    # sizes[state, c] = E[size of cluster c; state]. Each occupied site adds 1 to its own cluster.
    source = np.zeros(len(singles.state))
    source[enter.own] = shares[singles.state[enter.own]]
    closes = singles.closes.fill(chances).toarray()[0]
    sizes = sum_powers(singles.moves.fill(chances), source, np.ones_like(source), closes, k)

    # products[state, c, d] = E[size of c × size of d; state]. A new site in c adds the size of d.
    source = np.zeros(len(pairs.state))
    source[enter.pair] = sizes[enter.other]
    closes, merges = (row.fill(chances).toarray()[0] for row in (pairs.closes, pairs.merges))
    products = sum_powers(
        pairs.moves.fill(chances), source, np.ones_like(source), closes + merges, k
    )

    on_arrival = sizes[enter.own].sum() - p_site  # the new site with the rest of its cluster
    return float(p_site + 2 * (on_arrival + merges @ products))
