"""The improving moves between two cells, in time linear in their size and in the pairs that are too close to call.

Project each added edge on the line between the two cells' centres. That is never too long, and too short by only the
square of a cell's side. The gain of a move then splits into a *key* for each of its two edges. So one cell's edges are
put in order of their keys, and each edge of the other finds its place among them. Edges well above that place improve
the tour, those below do not, and the few in between are tested.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.counting.pairs import (
    BATCH,
    HEAD_X,
    LENGTH,
    ROWS,
    TAIL_X,
    batches_for,
    close_run,
    count_improving,
)
from finetsp.algorithms.planar.counting.partition import Cells
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline
from finetsp.algorithms.runtime.simd import fmax, fmin, greater

_ROUNDING = 1e-14  # Of the lengths that a key is made from. Its few operations err by less than a fifth of that.
_UNDERFLOW = 2.0**-500  # In a scaled plane, the square of anything shorter loses digits.


class Room(NamedTuple):
    """Space for one pair of cells. The edges of the second are ordered, and those of the first are placed."""

    keys: Array  # Per ordered edge.
    buckets: Array
    ordered: Array
    bucket_starts: Array
    lowest: Array  # Per placed edge: the first and the last bucket in which edges must be tested.
    highest: Array


class _Axis(NamedTuple):
    """For the tails or for the heads: the line from the centre of the ordered cell to that of the placed one."""

    row: int
    x: float  # The centre.
    y: float
    dx: float  # A unit vector. Any would keep the count right.
    dy: float


class _Extent(NamedTuple):
    """How far the ordered cell's ends reach along an axis, and to its two sides."""

    ahead: float
    left: float
    right: float


def new_room(largest: int) -> Room:
    buckets, lowest, highest = np.empty((3, largest), np.int32)
    bucket_starts = np.empty(largest + 4, np.int32)
    return Room(np.empty(largest), buckets, np.zeros((ROWS, largest + BATCH)), bucket_starts, lowest, highest)


@inline
def _axis(cells: Cells, placed: int, ordered: int, row: int) -> _Axis:
    low, high = cells.low, cells.high
    x, y = 0.5 * (low[ordered, row] + high[ordered, row]), 0.5 * (low[ordered, row + 1] + high[ordered, row + 1])
    dx, dy = 0.5 * (low[placed, row] + high[placed, row]) - x, 0.5 * (low[placed, row + 1] + high[placed, row + 1]) - y
    distance = norm(dx, dy)
    if distance < _UNDERFLOW:
        return _Axis(row, x, y, 1.0, 0.0)
    return _Axis(row, x, y, dx / distance, dy / distance)


@inline
def _project(edges: Array, edge: Any, axis: _Axis) -> tuple[float, float]:
    """Where an end of the edge lies: along the axis, and to the left of it."""
    x, y = edges[np.uint64(axis.row), edge] - axis.x, edges[np.uint64(axis.row + 1), edge] - axis.y
    return axis.dx * x + axis.dy * y, axis.dx * y - axis.dy * x


@inline
def _widened(extent: _Extent, along: float, aside: float) -> _Extent:
    return _Extent(greater(extent.ahead, along), greater(extent.left, aside), fmin(extent.right, aside))


@inline
def _shortfall(along: float, aside: float, extent: _Extent) -> float:
    """The most by which the projection shortens an added edge from this end to the ordered cell.

    That loss falls with the distance along the axis, and rises with the distance across it.
    """
    distance = along - extent.ahead
    return norm(distance, fmax(extent.left - aside, aside - extent.right)) - distance


@inline
def _bucket(key: float, least: float, scale: float, last: int) -> Any:
    """It rises with the key. The buckets 0 and `last` are for keys outside the range of the ordered cell."""
    return np.int32(fmin(fmax((key - least) * scale + 1.0, 0.0), float(last)))


@inline
def _order(cells: Cells, start: int, size: int, last: int, room: Room) -> None:
    """A counting sort. After it, bucket b holds the ordered edges from bucket_starts[b] to bucket_starts[b + 1] - 1."""
    starts = room.bucket_starts
    for bucket in range(last + 2):
        starts[bucket] = 0
    for at in range(size):
        starts[np.uint32(room.buckets[at])] += 1
    running = 0
    for bucket in range(last + 2):
        running += starts[bucket]
        starts[bucket] = running
    for at in range(size):
        own = np.uint32(room.buckets[at])
        starts[own] -= 1
        place = np.uint32(starts[own])
        for row in range(ROWS):
            room.ordered[row, place] = cells.edges[row, np.uint64(start + at)]
    close_run(room.ordered, size)


@helper
def count_by_keys(cells: Cells, placed: int, ordered: int, greatest: float, room: Room) -> tuple[int, int]:
    """The moves and the steps taken. No move between the two cells adds more than `greatest`."""
    edges = cells.edges
    start, size = cells.starts[ordered], cells.starts[ordered + 1] - cells.starts[ordered]
    first, many = cells.starts[placed], cells.starts[placed + 1] - cells.starts[placed]
    tails, heads = _axis(cells, placed, ordered, TAIL_X), _axis(cells, placed, ordered, HEAD_X)
    allowance = _ROUNDING * (greatest + cells.high[placed, LENGTH] + cells.high[ordered, LENGTH]) + _UNDERFLOW

    least, most = np.inf, -np.inf
    of_tails = of_heads = _Extent(-np.inf, -np.inf, np.inf)
    for at in range(size):
        edge = np.uint64(start + at)
        tail_along, tail_aside = _project(edges, edge, tails)
        head_along, head_aside = _project(edges, edge, heads)
        room.keys[at] = key = tail_along + head_along + edges[LENGTH, edge]
        least, most = fmin(least, key), greater(most, key)
        of_tails = _widened(of_tails, tail_along, tail_aside)
        of_heads = _widened(of_heads, head_along, head_aside)

    last = size + 2
    scale = size / (most - least + allowance)
    any_to_test = False
    for at in range(many):
        edge = np.uint64(first + at)
        tail_along, tail_aside = _project(edges, edge, tails)
        head_along, head_aside = _project(edges, edge, heads)
        key = tail_along + head_along - edges[LENGTH, edge]
        band = _shortfall(tail_along, tail_aside, of_tails) + _shortfall(head_along, head_aside, of_heads)
        room.lowest[at] = _bucket(key - allowance, least, scale, last)
        room.highest[at] = _bucket(key + band + allowance, least, scale, last)
        any_to_test |= room.lowest[at] < last
    if not any_to_test:
        return 0, size + many

    for at in range(size):
        room.buckets[at] = _bucket(room.keys[at], least, scale, last - 1)
    _order(cells, start, size, last, room)
    found, steps = 0, size + many
    for at in range(many):
        lower = as_index(room.bucket_starts[np.uint32(room.lowest[at])])
        upper = as_index(room.bucket_starts[np.uint32(room.highest[at] + 1)])
        batches = batches_for(upper - lower)
        found += count_improving(edges, first + at, room.ordered, lower, batches)
        found += max(size - lower - batches * BATCH, 0)
        steps += upper - lower
    return found, steps
