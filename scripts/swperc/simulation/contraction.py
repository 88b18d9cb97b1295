"""Contract a graph into its clusters at p = low, and list what happens to them up to p = high."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from swperc.model.point import probabilities
from swperc.simulation import bitsets, segments
from swperc.simulation.bitsets import Bits, Indices, shifted
from swperc.simulation.forest import join_all
from swperc.simulation.graph import Links, SmallWorld
from swperc.simulation.streams import Labels

NEW_SITE = np.uint32(2**32 - 1)


class Events(NamedTuple):
    """At each label two nodes are joined; where ``second`` is NEW_SITE, the first gains a site."""

    labels: Labels
    first: Indices
    second: Indices


class Contraction:
    """``forest`` holds the clusters at ``low``; ``events()`` lead from there to ``high``.

    "Early" means occupied at low, and "late" occupied at high.
    """

    def __init__(self, graph: SmallWorld, low: float, high: float) -> None:
        point = graph.point
        self._graph = graph
        self._low_site, self._low_bond = probabilities(point.model, low, point.p_fixed)
        self._high_site, self._high_bond = probabilities(point.model, high, point.p_fixed)
        self._sites_grow = self._high_site > self._low_site
        self._bonds_grow = self._high_bond > self._low_bond
        self._pending: list[Events] = []

        self.early = graph.occupied_sites(self._low_site)
        self._late = graph.occupied_sites(self._high_site) if self._sites_grow else self.early
        bonds = [] if self._low_bond == 1 else list(self._line_bonds(self.early, self._low_bond))
        self.segments = segments.Segments(
            segments.starts_with_some_bonds(self.early, self._late, bonds)
            if bonds
            else segments.starts_with_all_bonds(self.early, self._late, point.k)
        )
        self.forest = self.segments.forest(None if self._low_site == 1 else self.early, point.sites)
        self._add_line_bonds(bonds)
        self._add_seam()
        self._add_shortcuts()

    def events(self) -> Events:
        """All events in the window, in no particular order."""
        groups = self._pending
        if self._sites_grow:
            new = bitsets.members(self._late & ~self.early)
            marks = np.full(new.size, NEW_SITE)
            groups = [
                *groups,
                Events(self._graph.site_labels(new), self.segments.nodes(new), marks),
            ]
        return Events(*map(np.concatenate, zip(*groups, strict=True)))

    def _line_bonds(self, left_ends: Bits, p_bond: float) -> Iterator[Bits]:
        """For each length, the occupied bonds whose left end is in ``left_ends``."""
        for length in range(1, self._graph.point.k + 1):
            bonds = shifted(left_ends, length)
            if p_bond < 1:
                bonds &= self._graph.occupied_line_bonds(length, p_bond)
            yield bonds

    def _add_line_bonds(self, early_bonds: list[Bits]) -> None:
        window = self._sites_grow or self._bonds_grow
        if not window and not early_bonds:
            return  # with every bond occupied, the segments are the local clusters
        late_bonds = self._line_bonds(self._late, self._high_bond) if window else early_bonds
        starts = self.segments.starts
        leaves_segment = starts.copy()
        for length, late in enumerate(late_bonds, start=1):
            if length > 1:
                leaves_segment |= shifted(starts, length - 1)
            leaving = late & self._late & leaves_segment
            if early_bonds and length > 1:
                early = leaving & early_bonds[length - 1] & self.early
                self._join(self._graph.line_links(length, early))
                leaving &= ~early
            if window:
                self._postpone(self._graph.line_links(length, leaving))

    def _add_seam(self) -> None:
        links = self._graph.seam_links(self._late, self._high_bond)
        self._join_or_postpone(links, links.within(self.early) & (links.labels() < self._low_bond))

    def _add_shortcuts(self) -> None:
        ends = None if self._high_site == 1 else self._late
        for links in self._graph.shortcuts(ends, 0.0, self._low_bond):
            if self._sites_grow:
                self._join_or_postpone(links, links.within(self.early))
            else:
                self._join(links)
        if self._bonds_grow:
            for links in self._graph.shortcuts(ends, self._low_bond, self._high_bond):
                self._postpone(links)

    def _join_or_postpone(self, links: Links, is_early: NDArray[np.bool_]) -> None:
        early, late = links.split(is_early)
        self._join(early)
        self._postpone(late)

    def _join(self, links: Links) -> None:
        if links.numbers.size:
            join_all(
                self.forest, self.segments.nodes(links.first), self.segments.nodes(links.second)
            )

    def _postpone(self, links: Links) -> None:
        if self._sites_grow:  # a bond counts from when its second end is occupied
            labels = np.maximum(*map(self._graph.site_labels, (links.first, links.second)))
        else:
            labels = links.labels()
        nodes = self.segments.nodes
        self._pending.append(Events(labels, nodes(links.first), nodes(links.second)))
