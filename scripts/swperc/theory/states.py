"""The states of the transfer matrix, and the steps between them. Nothing here depends on p.

The ring grows one site at a time. A new site can bond only to the last k, so all that matters
of the past is how that window is split into *open clusters* by the bonds laid so far.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.integer]

# For each site of the window, oldest first, its open cluster, numbered by first appearance.
State = tuple[int, ...]
VACANT = -1
CLOSED = -1


class Event(NamedTuple):
    """All that the probability of a step depends on. Many steps share one event."""

    occupied: bool
    joined: tuple[int, ...]  # for each cluster that the new site joins, its sites in the window
    missed: int  # the window's other occupied sites, to which no bond may be occupied

    def probability(self, p_site: Any, p_bond: Any) -> Any:
        """Takes floats, fractions or polynomials."""
        if not self.occupied:
            return 1 - p_site
        empty = 1 - p_bond
        # 1 − (1 − p)^n, written as a sum so that small p loses nothing.
        joins = (p_bond * (1 + sum(empty**j for j in range(1, n))) for n in self.joined)
        return math.prod([empty] * self.missed, start=p_site) * math.prod(joins)


@dataclass(frozen=True, eq=False)
class Steps:
    """Every way to add one site. The arrays from ``source`` on have one row per step."""

    k: int
    states: list[State]
    events: list[Event]
    clusters: Indices  # per state: the number of open clusters
    newest: Indices  # per state: the cluster of the newest site, or VACANT
    source: Indices
    target: Indices
    event: Indices
    joined: Indices  # bit c is set if the new site joins the source's cluster c
    image: Indices  # column c: the number of the source's cluster c in the target, or CLOSED

    def event_probabilities(self, p_site: float, p_bond: float) -> NDArray[np.float64]:
        return np.array([event.probability(p_site, p_bond) for event in self.events], dtype=float)


@cache
def steps_for(k: int, vacancies: bool) -> Steps:
    """All Bell(k) states, or Bell(k + 1) with vacancies, found by following every step."""
    states: list[State] = [tuple(range(k))]
    numbers = {states[0]: 0}
    events: dict[Event, int] = {}
    rows = []
    for source, state in enumerate(states):  # the list grows as states are found
        for event, joined, target, image in _steps_from(state, vacancies):
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            rows.append(
                (source, numbers[target], events.setdefault(event, len(events)), joined, *image)
            )
    table = np.array(rows, dtype=np.int32, order="F")
    return Steps(
        k=k,
        states=states,
        events=list(events),
        clusters=np.array([max(state) + 1 for state in states]),
        newest=np.array([state[-1] for state in states]),
        source=table[:, 0],
        target=table[:, 1],
        event=table[:, 2],
        joined=table[:, 3],
        image=table[:, 4:],
    )


def _steps_from(state: State, vacancies: bool) -> Iterator[tuple[Event, int, State, list[int]]]:
    sizes = [state.count(cluster) for cluster in range(max(state) + 1)]
    if vacancies:
        yield Event(False, (), 0), 0, *_shift(state, list(range(len(sizes))), VACANT)
    new = len(sizes)
    for joined in range(2 ** len(sizes)):
        names = [new if joined >> cluster & 1 else cluster for cluster in range(len(sizes))]
        reached = sorted(size for size, name in zip(sizes, names, strict=True) if name == new)
        event = Event(True, tuple(reached), sum(sizes) - sum(reached))
        yield event, joined, *_shift(state, names, new)


def _shift(state: State, names: list[int], new: int) -> tuple[State, list[int]]:
    """Rename the clusters, drop the oldest site, append ``new``, and number them afresh."""
    window = [VACANT if cluster == VACANT else names[cluster] for cluster in state[1:]] + [new]
    numbers = {VACANT: VACANT}
    target = tuple([numbers.setdefault(name, len(numbers) - 1) for name in window])
    image = [numbers.get(name, CLOSED) for name in names]
    return target, image + [CLOSED] * (len(state) - len(names))
