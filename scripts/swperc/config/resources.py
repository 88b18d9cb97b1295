"""What a batch needs. docs/clusters.md sets these estimates beside measurements."""

import math

from swperc.model.point import Point, probabilities
from swperc.storage.batch import Batch

INTERPRETER_MB = 300  # Python and Numba, while they compile
START_UP_SECONDS = 60  # compiling, on a cold file system
SHORT_JOB_SECONDS = 60
SLOW_NODE = 3


def _window_events(point: Point) -> float:
    """The transition narrows as the cube root of the number of shortcuts."""
    # With a second probability there may be no transition, and then all of p is swept.
    share = 2.0 if point.p_fixed < 1 else min(1.0, 8 / (1 + point.shortcuts) ** (1 / 3))
    # A small ring is swept until a few thousand sites are occupied, however dense it is.
    return share * point.sites + point.shortcuts * min(1.0, 4000 / point.sites) ** 2


def _outbreak_steps(point: Point) -> float:
    """Between shortcuts an outbreak creeps along the ring; at the threshold it lingers."""
    return min(point.sites / 2, 20 / (point.k * point.phi + 1e-9) + 20 * point.sites ** (1 / 3))


def _occupied_shortcuts(point: Point) -> float:
    assert point.p is not None
    p_site, p_bond = probabilities(point.model, point.p, point.p_fixed)
    return point.shortcuts * p_site**2 * p_bond


def memory_mb(batch: Batch, attempt: int = 1) -> int:
    point = batch.point
    bonds = point.k * point.sites
    size = 10 * point.sites + bonds / 2 + 40 * point.k**2 + 400 * len(batch.runs)
    if batch.kind == "thresholds":
        size += 80 * _window_events(point)
    elif batch.kind == "outbreaks":
        size += 48 * _occupied_shortcuts(point) + 50 * len(batch.runs) * _outbreak_steps(point)
    elif batch.kind == "operations":
        size += 24 * (bonds + point.shortcuts + point.sites)
    return math.ceil(INTERPRETER_MB + size / 1e6) * 2 ** (attempt - 1)


def seconds(batch: Batch) -> float:
    """The expected CPU time on a current core, without start-up."""
    point = batch.point
    bonds = point.k * point.sites
    per_shortcut = 3 + 12 / point.k * (point.sites > 4e6)  # more once the cache is outgrown
    per_bond = 1 if point.model == "site" and point.p_fixed == 1 else 3  # these need labels
    nanoseconds = 4e5 + 2e4 * point.k + 2 * point.sites
    nanoseconds += per_bond * bonds + per_shortcut * point.shortcuts
    runs = len(batch.runs)
    if batch.kind == "thresholds":
        nanoseconds += 20 * _window_events(point)
        runs += 12  # the pilots
    elif batch.kind == "operations":
        nanoseconds = 150 * (bonds + point.shortcuts)
    else:
        nanoseconds += 5 * bonds + 120 * _occupied_shortcuts(point)
    return runs * nanoseconds / 1e9


def runtime_minutes(batch: Batch, attempt: int = 1) -> int:
    return math.ceil((START_UP_SECONDS + SLOW_NODE * seconds(batch)) / 60) * 2 ** (attempt - 1)


def is_short(batch: Batch) -> bool:
    return seconds(batch) < SHORT_JOB_SECONDS
