"""A fair-split tree of a tour's edges, as points in R⁴. It is built in O(n log n) time, however deep it is.

Each cut halves a cube of a fixed grid, one axis at a time, and cuts that would part nothing are left out. So this is a
compressed quadtree, and its leaves are in Z-order. Between two neighbours in that order lies exactly one cut: the tree
is the one in which each cut stands above all finer ones, and a stack builds it in one pass. Only edges that coincide
are parted by count.

Cells are stored in post-order. A cell's second half is the cell before it, and the root is last.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.move import discounted_value
from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, as_index, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmax, fmin
from finetsp.algorithms.structures.z_order import SAME, SIGNS, highest_bit, parting, spread_bits, z_order

AXES = 4
ONE_EDGE = -1.0  # The width of a cell that has no halves.
_DIGITS = 15  # Of each coordinate, in a key and again in a finer key.
_FINEST = 2.0 ** (2 * _DIGITS - 500)  # A coordinate is below 2^500 in a scaled plane.
_BY_COUNT, _BY_SIGN = -64, 1 << 20  # The ranks of these cuts start here: under all others, and above them.

_CELL = np.dtype(
    [
        ("low", "f8", AXES),  # The box of its edges.
        ("high", "f8", AXES),
        ("longest", "f8"),  # What removing its longest edge counts for.
        ("width", "f8"),  # The longest side of its box.
        ("first_half", "i4"),
        ("height", "i4"),
        ("first", "i4"),  # The first and last of its edges' positions in the tour.
        ("last", "i4"),
    ],
    align=True,
)


class _Sorted(NamedTuple):
    points: Array
    bits: Array  # Of the coordinates' magnitudes.
    keys: Array
    ranked: Array


@kernel
def _fill_keys(points: Array, keys: Array, finer_keys: Array) -> None:
    for edge in range(len(points)):
        signs = digits = finer_digits = 0
        for axis in range(AXES):
            leading = as_index(abs(points[edge, axis]) * _FINEST)
            signs = 2 * signs + (points[edge, axis] < 0.0)
            digits = 2 * digits + spread_bits(spread_bits(leading >> _DIGITS))
            finer_digits = 2 * finer_digits + spread_bits(spread_bits(leading % (1 << _DIGITS)))
        keys[edge] = np.uint64(signs) << np.uint64(SIGNS) | np.uint64(digits)
        finer_keys[edge] = finer_digits


@inline
def _rank_of_cut(edges: _Sorted, at: int) -> int:
    """Of the cut after the edge at this place in Z-order. A coarser cut has a higher rank."""
    one, other = edges.ranked[at], edges.ranked[at + 1]
    signs = as_index((edges.keys[one] ^ edges.keys[other]) >> np.uint64(SIGNS))
    if signs:
        return _BY_SIGN + highest_bit(signs)
    place, axis = parting(edges.bits, AXES, one, other)
    if place == SAME:
        return _BY_COUNT + highest_bit(at ^ (at + 1))
    return AXES * place + AXES - 1 - axis


@inline
def _make_leaf(cell: Any, points: Array, edge: int) -> None:
    for axis in range(AXES):
        cell.low[axis] = cell.high[axis] = points[edge, axis]
    cell.longest = discounted_value(norm(cell.low[0] - cell.low[2], cell.low[1] - cell.low[3]))
    cell.width = ONE_EDGE
    cell.height = 0
    cell.first = cell.last = edge


@inline
def _join(cells: Array, node: int, first_half: int) -> None:
    cell, one, other = cells[np.uint64(node)], cells[np.uint64(first_half)], cells[np.uint64(node - 1)]
    width = 0.0
    for axis in range(AXES):
        cell.low[axis] = fmin(one.low[axis], other.low[axis])
        cell.high[axis] = fmax(one.high[axis], other.high[axis])
        width = fmax(width, cell.high[axis] - cell.low[axis])
    cell.width = width
    cell.longest = fmax(one.longest, other.longest)
    cell.first_half = first_half
    cell.height = 1 + max(one.height, other.height)
    cell.first = min(one.first, other.first)
    cell.last = max(one.last, other.last)


@kernel
def _build(edges: _Sorted, cells: Array, waiting: Array) -> int:
    """`waiting` is a stack of the cuts whose second half is not complete: each one's rank, and its first half."""
    n, size, node = len(edges.ranked), 0, 0
    for at in range(n):
        _make_leaf(cells[node], edges.points, edges.ranked[at])
        node += 1
        rank = _rank_of_cut(edges, at) if at < n - 1 else 2 * _BY_SIGN
        while size and waiting[size - 1, 0] < rank:
            size -= 1
            _join(cells, node, waiting[size, 1])
            node += 1
        waiting[size, 0], waiting[size, 1] = rank, node - 1
        size += 1
    return node


def split_tree(x: Array, y: Array) -> Array:
    """The cells, for the vertices of a scaled plane in the order of the tour."""
    n = len(x)
    points = np.column_stack([x, y, np.roll(x, -1), np.roll(y, -1)])
    keys, finer_keys, magnitudes = np.empty(n, np.uint64), np.empty(n, np.uint64), np.abs(points)
    _fill_keys(points, keys, finer_keys)
    edges = _Sorted(points, magnitudes.view(np.int64), keys, z_order(keys, finer_keys, magnitudes, AXES))
    cells = np.empty(2 * n - 1, _CELL)
    count(_build(edges, cells, np.empty((n, 2), np.int32)))
    return cells


@inline
def apart(one: Any, its_end: int, other: Any, others_end: int) -> float:
    """The least distance from an end of an edge in one cell to an end of one in another. Ends are axes: 0 or 2."""
    dx = fmax(one.low[its_end] - other.high[others_end], other.low[others_end] - one.high[its_end])
    dy = fmax(one.low[its_end + 1] - other.high[others_end + 1], other.low[others_end + 1] - one.high[its_end + 1])
    return norm(fmax(dx, 0.0), fmax(dy, 0.0))
