"""The random graph of one run. Nothing is stored: each part is computed when it is asked for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from swperc.model.point import Point
from swperc.simulation import bitsets, streams
from swperc.simulation.bitsets import Bits, Indices
from swperc.simulation.jit import kernel
from swperc.simulation.streams import Key, Labels, uniform_sites

_BLOCK = 2**17  # the most shortcuts that an arc has on average; they stay in the CPU's cache
_NUMBERS = np.arange(2 * _BLOCK, dtype=np.uint32)  # over 300 standard deviations to spare

# Once glibc has freed a block this large, it reuses the memory of smaller arrays instead of
# returning it to the system after every run, which would cost more than the run itself.
np.empty(2**25 - 2**16, np.uint8)


@dataclass(frozen=True)
class Links:
    """Bonds listed one by one: their numbers in the stream of labels ``key``, and their ends."""

    key: Key
    numbers: Indices
    first: Indices
    second: Indices

    def split(self, chosen: NDArray[np.bool_]) -> tuple["Links", "Links"]:
        """The chosen links, and the others."""
        columns, count = _partition(chosen, self.numbers, self.first, self.second)
        return Links(self.key, *columns[:, :count]), Links(self.key, *columns[:, count:])

    def labels(self) -> Labels:
        return streams.labels(self.key, self.numbers)

    def within(self, sites: Bits) -> NDArray[np.bool_]:
        return bitsets.contains(sites, self.first) & bitsets.contains(sites, self.second)


@kernel
def _partition(
    chosen: NDArray[np.bool_], numbers: Indices, first: Indices, second: Indices
) -> tuple[Indices, int]:
    columns = np.empty((3, chosen.size), np.uint32)
    front = 0
    for i in range(chosen.size):
        back = chosen.size - 1 - (i - front)
        slot = uint64(back + (front - back) * chosen[i])
        columns[0, slot], columns[1, slot], columns[2, slot] = numbers[i], first[i], second[i]
        front += chosen[i]
    return columns, front


@kernel
def _landing_on(
    occupied: Bits, key: Key, shortcuts: Indices, sites: int, arc: int, halvings: int
) -> Indices:
    """The shortcuts whose end, as ``uniform_sites`` draws it, is occupied."""
    kept = np.empty(shortcuts.size, np.uint32)
    count = uint64(0)
    for start in range(0, shortcuts.size, 2048):
        some = shortcuts[start : start + 2048]
        ends = uniform_sites(key, some, sites, arc, halvings)
        for i in range(some.size):
            if not halvings:  # an arc stays in the cache by itself
                bitsets.look_ahead(occupied, ends, i)
            kept[count] = some[i]
            count += bitsets.has(occupied, ends[i])
    return kept[:count]


@cache
def _seam_pairs(k: int) -> tuple[Indices, Indices]:
    """(i, j) for each bond from site i to the j-th site from the end, across the ring's seam."""
    i, reach = np.triu_indices(k)
    return i.astype(np.uint32), (reach - i + 1).astype(np.uint32)


@dataclass(frozen=True)
class SmallWorld:
    """A ring with shortcuts, and a label on every site and bond.

    The ring is cut open between its last site and its first. Bonds along the open line come as
    bitsets; those across the seam, and the shortcuts, come as ``Links``.
    """

    point: Point
    run: int

    def key(self, purpose: str) -> Key:
        return streams.stream_key(self.point, self.run, purpose)

    def site_labels(self, sites: Indices) -> Labels:
        return streams.labels(self.key("sites"), sites)

    def occupied_sites(self, p_site: float) -> Bits:
        return streams.labelled_below(self.key("sites"), self.point.sites, p_site)

    def occupied_line_bonds(self, length: int, p_bond: float) -> Bits:
        """Bit i stands for the bond from site i - length to site i."""
        return streams.labelled_below(self.key(f"bonds {length}"), self.point.sites, p_bond)

    def line_links(self, length: int, right_ends: Bits) -> Links:
        ends = bitsets.members(right_ends)
        return Links(self.key(f"bonds {length}"), ends, ends - np.uint32(length), ends)

    def seam_links(self, occupied: Bits, p_bond: float) -> Links:
        """The occupied bonds across the seam that have both ends in ``occupied``."""
        first, from_end = _seam_pairs(self.point.k)
        numbers = np.arange(first.size, dtype=np.uint32)
        links = Links(self.key("seam"), numbers, first, np.uint32(self.point.sites) - from_end)
        return links.split(links.within(occupied) & (links.labels() < p_bond))[0]

    @cached_property
    def _shortcuts_by_arc(self) -> list[int]:
        """How many shortcuts begin on each arc: the ring is halved, and they toss for a half."""
        counts = [self.point.shortcuts]
        while self.point.shortcuts > _BLOCK * len(counts):
            keys = (self.key(f"halves {arc}/{len(counts)}") for arc in range(len(counts)))
            lefts = map(streams.heads, keys, counts)
            counts = [
                n for left, both in zip(lefts, counts, strict=True) for n in (left, both - left)
            ]
        return counts

    def shortcuts(self, occupied: Bits | None, above: float, below: float) -> Iterator[Links]:
        """Arc by arc, the shortcuts with a label in [above, below) and both ends in ``occupied``.

        None stands for all sites. An end is computed only if the shortcut may still count.
        """
        sites, halvings = self.point.sites, len(self._shortcuts_by_arc).bit_length() - 1
        for arc, count in enumerate(self._shortcuts_by_arc):
            key = self.key(f"shortcuts {arc}")
            if above == 0 and below == 1:
                numbers = _NUMBERS[:count]
            else:
                chosen = streams.labelled_below(key, count, below)
                if above > 0:
                    chosen &= ~streams.labelled_below(key, count, above)
                numbers = bitsets.members(chosen)
            ends = [
                (self.key(f"first ends {arc}"), (sites, arc, halvings)),
                (self.key(f"second ends {arc}"), (sites, 0, 0)),
            ]
            if occupied is not None:
                for end_key, place in ends:
                    numbers = _landing_on(occupied, end_key, numbers, *place)
            first, second = (uniform_sites(end_key, numbers, *place) for end_key, place in ends)
            yield Links(key, numbers, first, second)

    def all_bonds(self) -> tuple[Indices, Indices, Labels]:
        """The whole graph written out: both ends and the label of every bond, shortcuts last."""
        everyone = bitsets.full(self.point.sites)
        groups = [
            self.line_links(length, everyone & bitsets.shifted(everyone, length))
            for length in range(1, self.point.k + 1)
        ]
        groups += [self.seam_links(everyone, 1.0), *self.shortcuts(None, 0.0, 1.0)]
        return (
            np.concatenate([links.first for links in groups]),
            np.concatenate([links.second for links in groups]),
            np.concatenate([links.labels() for links in groups]),
        )
