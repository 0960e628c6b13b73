"""The quadtree cells near each edge of a tour, in Z-order, with no rounding at any scale.

A cell's side is a power of two. Each sign quadrant has its own tree over the coordinates' magnitudes, so a cell is
named by its quadrant, its side and its corner nearest the origin, all of which doubles hold exactly.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.structures.z_order import SIGNS, spread_bits, z_order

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
def _leading_digits(value: float) -> int:
    return spread_bits(as_index(value * _FINEST))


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
                    entries.keys[size] = quadrant << SIGNS | _leading_digits(left) << 1 | _leading_digits(low)
                    entries.cells[size, 0], entries.cells[size, 1], entries.cells[size, 2] = left, low, side
                    entries.edges[size] = edge
                size += 1
                y = _past_cell(y, side)
            x = _past_cell(x, side)
    return size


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
    keys = entries.keys[:size]
    return entries._replace(ranked=z_order(keys, np.zeros_like(keys), entries.cells, axes=2))
