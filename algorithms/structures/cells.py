"""The quadtree cells near each edge of a tour, in Z-order, with no rounding at any scale.

A cell's side is a power of two. Each sign quadrant has its own tree over the coordinates' magnitudes, so a cell is
named by its quadrant, its side and its corner nearest the origin, all of which doubles hold exactly.
"""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count

QUADRANT = 60  # A key's bits from here on say whether x and y are negative.
_FINEST = 2.0**-474  # The 30 leading bits of a corner, which is below 2^504.
_WIDER = 1.0 + 1e-9  # Covers the rounding of a length.


class Entries(NamedTuple):
    """An entry is an edge in a cell. `ranked` lists them with each cell before those inside it."""

    keys: Array  # The quadrant, and the leading bits of the corner's place in Z-order.
    cells: Array  # The corner's two magnitudes, and the side.
    edges: Array
    ranked: Array


@inline
def cell_start(value: float, side: float) -> float:
    size = abs(value)
    return size if size >= side * 2.0**53 else np.floor(size / side) * side


@helper
def _past_cell(value: float, side: float) -> float:
    """The least double beyond the cell that holds this one."""
    start = cell_start(value, side)
    if value >= 0.0:
        return start + side if start + side > value else np.nextafter(value, np.inf)
    return np.nextafter(-start, np.inf) if start else 0.0


@inline
def _spread_bits(value: float) -> int:
    bits = np.int64(value * _FINEST)
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFF
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FF
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0F
    bits = (bits | bits << 2) & 0x3333333333333333
    return (bits | bits << 1) & 0x5555555555555555  # type: ignore[return-value]


@kernel
def _enter(plane: Plane, lengths: Array, sides: Array, width: float, entries: Entries) -> int:
    """Returns the number of entries, and writes those that fit. Rounding is monotone, so it loses no double."""
    size = 0
    for edge in range(len(lengths)):
        side, radius = sides[edge], 0.5 * width * lengths[edge]
        x0, y0 = plane.x[edge], plane.y[edge]
        dx, dy = 0.5 * (plane.x[edge + 1] - x0), 0.5 * (plane.y[edge + 1] - y0)
        x = x0 + (dx - radius)
        while radius and x <= x0 + (dx + radius):
            y = y0 + (dy - radius)
            while y <= y0 + (dy + radius):
                if size < len(entries.edges):
                    left, low, quadrant = cell_start(x, side), cell_start(y, side), 2 * (x < 0.0) + (y < 0.0)
                    entries.keys[size] = quadrant << QUADRANT | _spread_bits(left) << 1 | _spread_bits(low)
                    entries.cells[size, 0], entries.cells[size, 1], entries.cells[size, 2] = left, low, side
                    entries.edges[size] = edge
                size += 1
                y = _past_cell(y, side)
            x = _past_cell(x, side)
    return size


@inline
def _parting_level(a: int, b: int) -> int:
    """The place of the highest binary digit in which two non-negative doubles differ, from their bits."""
    if a == b:
        return -1
    return (max(a, b) >> 52) + min(52, 63 - leading_zeros(a ^ b))


@inline
def _precedes(bits: Array, one: int, other: int) -> bool:
    in_x, in_y = _parting_level(bits[one, 0], bits[other, 0]), _parting_level(bits[one, 1], bits[other, 1])
    if in_x < 0 and in_y < 0:
        return bits[one, 2] > bits[other, 2]
    axis = int(in_y > in_x)
    return bits[one, axis] < bits[other, axis]


@kernel
def _merge_runs(bits: Array, keys: Array, ranked: Array, new_keys: Array, new_ranked: Array, run: int) -> int:
    """One pass of a merge sort. Only equal keys need the corners' own bits."""
    steps, one = 0, np.uint64(1)
    for start in range(0, len(keys), 2 * run):
        middle, stop = np.uint64(min(start + run, len(keys))), np.uint64(min(start + 2 * run, len(keys)))
        left, right, at = np.uint64(start), middle, np.uint64(start)
        while left < middle and right < stop:
            later = keys[right] < keys[left]
            if keys[right] == keys[left]:
                later = _precedes(bits, ranked[right], ranked[left])
            source = right if later else left
            new_keys[at], new_ranked[at] = keys[source], ranked[source]
            left, right, at = left + np.uint64(not later), right + np.uint64(later), at + one
            steps += 1
        rest = left if left < middle else right
        while at < stop:
            new_keys[at], new_ranked[at] = keys[rest], ranked[rest]
            rest, at = rest + one, at + one
            steps += 1
    return steps


def sorted_entries(plane: Plane, lengths: Array, width: int) -> Entries:
    """Enter each edge in the cells that meet the square of `width` times its length around its midpoint.

    The cells' side is the least power of two above the square's. `plane` repeats its first point at the end.
    """
    sides, room, size = np.ldexp(1.0, np.frexp(width * _WIDER * lengths)[1]), -1, 4 * len(lengths)
    while size > room:  # More than four cells meet a square only where doubles are as far apart as its side.
        room = size
        entries = Entries(
            np.empty(room, np.int64), np.empty((room, 3)), np.empty(room, np.int64), np.empty(0, np.int64)
        )
        size = _enter(plane, lengths, sides, width * _WIDER, entries)
        count(size)
    now, spare = (entries.keys[:size].copy(), np.arange(size)), (np.empty(size, np.int64), np.empty(size, np.int64))
    for level in range(math.ceil(math.log2(max(size, 1)))):
        count(_merge_runs(entries.cells.view(np.int64), *now, *spare, 1 << level))
        now, spare = spare, now
    return entries._replace(ranked=now[1])
