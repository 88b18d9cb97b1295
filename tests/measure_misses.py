"""How often does the fast path find another jump than the plain sweep, on the same labels?

A measurement for docs/method.md, too long for the test suite: python tests/measure_misses.py
"""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import oracles
from swperc.model.point import Point
from swperc.simulation.graph import SmallWorld
from swperc.simulation.thresholds import threshold_estimates

LINES = [(1, 0.01, 1), (1, 1, 1), (2, 0, 1), (2, 0.001, 1), (2, 0.1, 0.8), (5, 0.01, 1)]
LINES += [(1, 0.01, 0.8), (1, 10, 1), (10, 0.001, 1)]
RUNS_AT_SIZE = {300: 3000, 1000: 3000, 10_000: 2000, 100_000: 200, 1_000_000: 15}


def misses(point):
    runs = range(RUNS_AT_SIZE[point.sites])
    fast = np.array(list(threshold_estimates(point, runs)))
    plain = np.array([oracles.plain_estimate(SmallWorld(point, run)) for run in runs])
    return int((fast != plain).sum())


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for sites, runs in RUNS_AT_SIZE.items():
            points = [
                Point(model=model, k=k, phi=phi, p_fixed=p_fixed, sites=sites, seed=1)
                for model in ("site", "bond")
                for k, phi, p_fixed in LINES
            ]
            counts = list(pool.map(misses, points))
            print(
                f"L = {sites}: {sum(counts)} in {runs * len(points)} runs; by point {counts}",
                flush=True,
            )
