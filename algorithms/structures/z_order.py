"""Sorting points in Z-order, which is the order of a quadtree's leaves, with no rounding at any scale: O(n log n).

Points are ordered by their signs, and then by the interleaved binary digits of their coordinates' magnitudes. A *key*
holds the signs and the leading digits, and a *finer key* the next digits. Only where both are equal do we need the
coordinates' own bits, which take four times as long to compare.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count

SIGNS = 60  # A key's bits from here on are the signs.
SAME = -1  # The place at which equal coordinates part.


class _Run(NamedTuple):
    """Rows in some order, with their keys beside them."""

    keys: Array
    finer_keys: Array
    ranked: Array


@inline
def spread_bits(bits: int) -> int:
    """Put a zero before each of 32 bits."""
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFF
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FF
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0F
    bits = (bits | bits << 2) & 0x3333333333333333
    return (bits | bits << 1) & 0x5555555555555555


@inline
def highest_bit(value: int) -> int:
    return 63 - leading_zeros(value)


@inline
def parting(bits: Array, axes: int, one: int, other: int) -> tuple[int, int]:
    """The place of the highest binary digit in which two rows of magnitudes differ, and the first axis with it."""
    highest, where = SAME, 0
    for axis in range(axes):
        a, b = bits[np.uint64(one), axis], bits[np.uint64(other), axis]
        place = (max(a, b) >> 52) + min(52, highest_bit(a ^ b)) if a != b else SAME
        if place > highest:
            highest, where = place, axis
    return highest, where


@inline
def _precedes(bits: Array, axes: int, one: int, other: int) -> bool:
    place, axis = parting(bits, axes, one, other)
    if place == SAME:
        return bits[one, bits.shape[1] - 1] > bits[other, bits.shape[1] - 1]
    return bits[np.uint64(one), np.uint64(axis)] < bits[np.uint64(other), np.uint64(axis)]


@inline
def _copy(source: _Run, start: np.uint64, target: _Run, at: np.uint64) -> None:
    target.keys[at] = source.keys[start]
    target.finer_keys[at] = source.finer_keys[start]
    target.ranked[at] = source.ranked[start]


@kernel
def _merge_runs(bits: Array, axes: int, now: _Run, merged: _Run, run: int) -> int:
    """One pass of a merge sort."""
    keys, finer_keys, ranked = now
    steps, one = 0, np.uint64(1)
    for start in range(0, len(keys), 2 * run):
        middle, stop = np.uint64(min(start + run, len(keys))), np.uint64(min(start + 2 * run, len(keys)))
        left, right, at = np.uint64(start), middle, np.uint64(start)
        while left < middle and right < stop:
            ties = keys[right] == keys[left]
            later = (keys[right] < keys[left]) | (ties & (finer_keys[right] < finer_keys[left]))  # With no branch.
            if ties & (finer_keys[right] == finer_keys[left]):
                later = _precedes(bits, axes, ranked[right], ranked[left])
            _copy(now, right if later else left, merged, at)
            left, right, at = left + np.uint64(not later), right + np.uint64(later), at + one
            steps += 1
        rest = left if left < middle else right
        while at < stop:
            _copy(now, rest, merged, at)
            rest, at = rest + one, at + one
            steps += 1
    return steps


def z_order(keys: Array, finer_keys: Array, magnitudes: Array, axes: int) -> Array:
    """The rows in Z-order of the first columns. Equal points go by their last column, the greatest first."""
    now = _Run(keys.copy(), finer_keys.copy(), np.arange(len(keys)))
    spare = _Run(*map(np.empty_like, now))
    for level in range(math.ceil(math.log2(max(len(keys), 1)))):
        count(_merge_runs(magnitudes.view(np.int64), axes, now, spare, 1 << level))
        now, spare = spare, now
    return now.ranked
