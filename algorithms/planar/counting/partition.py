"""Cutting the edges, as points in R⁴, into cells that hold equally many and are near to cubes: O(n log n)."""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.structures.kdtree import STACK_SIZE, select

_AXES = 4
_MOST_SLABS = 16  # With more, the middle cut is near enough to a half.


class Cells(NamedTuple):
    edges: Array  # In the order of the cells.
    starts: Array  # Cell c holds the edges from starts[c] to starts[c + 1] - 1.
    low: Array  # Per cell: the least and the greatest value in each row of `edges`.
    high: Array


@inline
def _measure(edges: Array, members: Array, widths: Array) -> None:
    for axis in range(len(widths)):
        low, high = np.inf, -np.inf
        for member in members:
            low, high = min(low, edges[axis, member]), max(high, edges[axis, member])
        widths[axis] = high - low


@inline
def _first_cut(widths: Array, cells: int, slabs: Array) -> tuple[int, int]:
    """The widest axis, and how many of the cells go below the cut.

    Halving would leave cells twice as long as they are wide. So we lay out a grid of about that many cubes, and take
    its middle cut.
    """
    slabs[:] = 1
    longest = 0
    while slabs[0] * slabs[1] * slabs[2] * slabs[3] < cells and slabs[longest] < _MOST_SLABS:
        longest = 0
        for axis in range(1, len(widths)):
            if widths[axis] * slabs[longest] > widths[longest] * slabs[axis]:
                longest = axis
        slabs[longest] += 1
    widest = 0
    for axis in range(1, len(widths)):
        if widths[axis] > widths[widest]:
            widest = axis
    return widest, max(1, round(cells * (slabs[widest] // 2) / slabs[widest]))


@kernel
def _cut(edges: Array, starts: Array, order: Array, keys: Array, stack: Array, widths: Array, slabs: Array) -> int:
    """The stack holds runs of cells whose edges are known, but not yet shared out among them."""
    stack[0, 0], stack[0, 1] = 0, len(starts) - 1
    size, steps = 1, 0
    while size:
        size -= 1
        first, end = stack[size, 0], stack[size, 1]
        if end - first > 1:
            _measure(edges, order[starts[first] : starts[end]], widths)
            axis, below = _first_cut(widths, end - first, slabs)
            middle = first + below
            for at in range(starts[first], starts[end]):
                keys[at] = edges[axis, order[at]]
            steps += starts[end] - starts[first] + select(keys, order, starts[first], starts[end], starts[middle])
            stack[size, 1] = middle
            stack[size + 1, 0], stack[size + 1, 1] = middle, end
            size += 2
    return steps


def partition(edges: Array, cells: int) -> Cells:
    n = edges.shape[1]
    starts, order = np.arange(cells + 1) * n // cells, np.arange(n)
    stack = np.empty((STACK_SIZE, 2), np.int64)
    count(_cut(edges, starts, order, np.empty(n), stack, np.empty(_AXES), np.empty(_AXES, np.int64)))
    ordered = edges.take(order, axis=1)
    low = np.minimum.reduceat(ordered, starts[:-1], axis=1)
    high = np.maximum.reduceat(ordered, starts[:-1], axis=1)
    return Cells(ordered, starts, low.T.copy(), high.T.copy())
