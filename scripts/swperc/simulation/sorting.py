"""Sort labels that are spread evenly over a window, in linear time."""

import numpy as np
from numba import uint32, uint64

from swperc.simulation.bitsets import Indices
from swperc.simulation.jit import inline, kernel
from swperc.simulation.streams import Labels

_DIGIT_BITS = 11
_DIGITS = 2**_DIGIT_BITS


@inline
def _counts_to_offsets(counts: Indices) -> None:
    total = uint32(0)
    for digit in range(counts.size):
        counts[digit], total = total, uint32(total + counts[digit])


@inline
def _radix_sort(labels: Labels, low: float, high: float) -> np.ndarray:
    """Words of (bucket, index), sorted by the two-digit bucket that each label falls in."""
    scale = (_DIGITS**2 - 1) / (high - low)
    words, spare = np.empty(labels.size, np.uint64), np.empty(labels.size, np.uint64)
    for i in range(labels.size):
        words[i] = uint64(np.int32((labels[i] - low) * scale)) << uint64(32) | uint64(i)
    for shift in (uint64(32), uint64(32 + _DIGIT_BITS)):
        offsets = np.zeros(_DIGITS, np.uint32)
        for i in range(words.size):
            offsets[words[i] >> shift & uint64(_DIGITS - 1)] += 1
        _counts_to_offsets(offsets)
        for i in range(words.size):
            digit = words[i] >> shift & uint64(_DIGITS - 1)
            spare[offsets[digit]] = words[i]
            offsets[digit] += 1
        words, spare = spare, words
    return words


@kernel
def sorted_order(labels: Labels, low: float, high: float) -> Indices:
    """``argsort(labels)``, for labels in [low, high)."""
    words = _radix_sort(labels, low, high)
    order = np.empty(labels.size, np.uint32)
    for i in range(labels.size):
        event, slot = uint32(words[i]), i
        if i and (words[i] ^ words[i - 1]) >> uint64(32) == 0:  # one bucket: all 53 bits decide
            while slot and labels[order[slot - 1]] > labels[event]:
                order[slot] = order[slot - 1]
                slot -= 1
        order[uint64(slot)] = event
    return order
