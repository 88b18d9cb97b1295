"""Random numbers that are computed from their address instead of drawn in turn.

A number is a hash of (key, counter), so any part of a run can be made alone, in any order,
or never. Each site and bond has a uniform 53-bit label, and is occupied once p passes it.
A label's top 8 bits are stored sideways: one hash holds one bit for 64 neighbours. Eight hashes
thus tell which of 64 elements lie below p, except for the 1 in 256 that need their own hash.
"""

import hashlib
import math
import struct

import numpy as np
from numba import uint64
from numpy.typing import NDArray

from swperc.model.point import Point
from swperc.simulation import bitsets
from swperc.simulation.bitsets import ALL, ONE, Bits, Indices, Word
from swperc.simulation.intrinsics import popcount
from swperc.simulation.jit import inline, kernel

Key = NDArray[np.uint64]  # 128 bits
Labels = NDArray[np.float64]

_COARSE_BITS = 8
_FINE_BITS = 45
_LABEL_STEPS = 2 ** (_COARSE_BITS + _FINE_BITS)
_FINE_COUNTERS = 2**62  # far from the counters of the coarse bits


def stream_key(point: Point, run: int, purpose: str) -> Key:
    digest = hashlib.blake2b(f"{point.name}/{run}/{purpose}".encode(), digest_size=16).digest()
    return np.array(struct.unpack("<QQ", digest), np.uint64)


@inline
def _hash(offset: Word, mask: Word, counter: int) -> Word:
    """SplitMix64. The key's second half enters midway, so no stream is a shift of another."""
    x = uint64(counter) * uint64(0x9E3779B97F4A7C15) + offset
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27)) ^ mask) * uint64(0x94D049BB133111EB)
    return x ^ (x >> uint64(31))


@inline
def _fine_bits(offset: Word, mask: Word, element: int) -> Word:
    return _hash(offset, mask, _FINE_COUNTERS + element) >> uint64(64 - _FINE_BITS)


@kernel
def labels(key: Key, elements: Indices) -> Labels:
    """The labels of ``elements``, uniform on [0, 1)."""
    offset, mask = key[0], key[1]
    found = np.empty(elements.size, np.float64)
    for i in range(elements.size):
        word, place = elements[i] >> 6, uint64(elements[i] & 63)
        label = _fine_bits(offset, mask, elements[i])
        for bit in range(_COARSE_BITS):
            plane = _hash(offset, mask, _COARSE_BITS * word + bit)
            label |= ((plane >> place) & ONE) << uint64(_FINE_BITS + bit)
        found[i] = label * (1 / _LABEL_STEPS)
    return found


@kernel
def _compare_coarse(key: Key, words: int, cut: int) -> tuple[Bits, Bits]:
    """The elements whose top bits are below ``cut``, and those whose top bits equal it."""
    offset, mask = key[0], key[1]
    below, tied = np.empty(words, np.uint64), np.empty(words, np.uint64)
    for word in range(words):
        less, equal = uint64(0), ALL
        for bit in range(_COARSE_BITS - 1, -1, -1):
            cut_plane = uint64(-((cut >> bit) & 1))
            differs = _hash(offset, mask, _COARSE_BITS * word + bit) ^ cut_plane
            less |= equal & differs & cut_plane
            equal &= ~differs
        below[word], tied[word] = less, equal
    return below, tied


@kernel
def _settle_ties(key: Key, tied: Indices, cut: int, below: Bits) -> None:
    offset, mask = key[0], key[1]
    for element in tied:
        is_below = _fine_bits(offset, mask, element) < uint64(cut)
        below[element >> 6] |= uint64(is_below) << uint64(element & 63)


def labelled_below(key: Key, elements: int, p: float) -> Bits:
    """The set of those among the first ``elements`` whose label is less than ``p``."""
    if p >= 1:
        return bitsets.full(elements)
    coarse_cut, fine_cut = divmod(math.ceil(p * _LABEL_STEPS), 2**_FINE_BITS)
    below, tied = _compare_coarse(key, bitsets.words_for(elements), coarse_cut)
    if fine_cut:
        _settle_ties(key, bitsets.members(tied), fine_cut, below)
    return bitsets.truncate(below, elements)


@kernel
def uniform_sites(key: Key, counters: Indices, sites: int, arc: int, halvings: int) -> Indices:
    """For each counter a uniform site on one of the ring's 2^halvings equal arcs."""
    offset, mask = key[0], key[1]
    half, low_half = uint64(32), uint64(2**32 - 1)
    scale, arc_start = uint64(sites) & low_half, uint64(arc) << uint64(63 - halvings) << ONE
    found = np.empty(counters.size, np.uint32)
    for i in range(counters.size):
        x = arc_start | _hash(offset, mask, counters[i]) >> uint64(halvings)
        found[i] = ((x >> half) * scale + ((x & low_half) * scale >> half)) >> half  # x L / 2⁶⁴
    return found


@kernel
def heads(key: Key, tosses: int) -> int:
    """A binomial number: how many of ``tosses`` random bits are set."""
    offset, mask = key[0], key[1]
    total = popcount(_hash(offset, mask, tosses // 64) & ((ONE << uint64(tosses % 64)) - ONE))
    for word in range(tosses // 64):
        total += popcount(_hash(offset, mask, word))
    return total
