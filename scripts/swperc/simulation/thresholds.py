"""Find the window of p that holds a run's largest jump, from the simulation alone."""

import statistics
from collections.abc import Iterable, Iterator
from dataclasses import replace

from swperc.model.point import Point
from swperc.simulation.graph import SmallWorld
from swperc.simulation.sweep import Jump, sweep_window

Window = tuple[float, float]

PILOT_RUNS = 8
PILOT_SHRINK = 8
SMALLEST_PILOT_RING = 2000
# These trade a wide window against a second try. New sites make a site window the dearer one.
SLACK = {"site": 0.45, "bond": 0.65}
PILOT_SLACK = 0.1


def threshold_estimates(point: Point, runs: Iterable[int]) -> Iterator[float]:
    """For each run, the p of the largest cluster's largest jump.

    A point's first runs are the pilots that set the window of all later ones. The window thus
    depends on the point alone, never on how the runs are split into jobs.
    """
    wide = _window_from_smaller_ring(point)
    pilots: dict[int, Jump] = {}
    narrow = None

    def pilot(run: int) -> Jump:
        if run not in pilots:
            pilots[run] = find_jump(SmallWorld(point, run), wide)
        return pilots[run]

    for run in runs:
        if run < PILOT_RUNS:
            yield pilot(run).p
        else:
            narrow = narrow or _window_around([*map(pilot, range(PILOT_RUNS))], SLACK[point.model])
            yield find_jump(SmallWorld(point, run), narrow).p


def find_jump(graph: SmallWorld, window: Window) -> Jump:
    """Sweep ``window``, and widen it until the largest jump is shown to lie inside."""
    low, high = window
    while True:
        jump = sweep_window(graph, low, high)
        step = (high - low) / 2
        if jump.needed_to is None:
            high = min(high + step, 1.0)
        if jump.needed_from is None:
            low = max(low - step, 0.0)
        elif jump.needed_to is not None:
            return jump


def _window_from_smaller_ring(point: Point) -> Window:
    """A smaller ring is cheaper, and its transition is broader, so its window covers ours."""
    sites = point.sites // PILOT_SHRINK
    if sites < max(SMALLEST_PILOT_RING, 8 * point.k):
        return 0.0, min(2 / (point.k * (1 + point.phi)), 1.0)  # four bonds a site: any start works
    smaller = replace(point, sites=sites)
    window = _window_from_smaller_ring(smaller)
    jumps = [find_jump(SmallWorld(smaller, run), window) for run in range(PILOT_RUNS // 2)]
    return _window_around(jumps, PILOT_SLACK)


def _window_around(jumps: list[Jump], slack: float) -> Window:
    """The mean of the windows that ``jumps`` needed, plus ``slack`` times its width each side."""
    low = statistics.fmean(jump.needed_from or 0.0 for jump in jumps)
    high = statistics.fmean(jump.needed_to or 1.0 for jump in jumps)
    margin = slack * (high - low) + 1e-9  # never empty
    return max(low - margin, 0.0), min(high + margin, 1.0)
