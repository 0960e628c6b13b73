"""Counting improving 2-moves with the cell size and the balance of Theorem 8, in linear space.

The edges are cut into cells of about m = n^(1/5). On the first level, two cells are settled by their boxes if all their
pairs improve the tour, or none does. On the second, `keys.py` counts the pairs of two unsettled cells in about m steps.
Where the edges are spread evenly in R⁴, as on a random tour, each level takes n^(8/5) steps, but for a logarithm.
The count is exact on every input, and can take n² steps. docs/algorithms.md has the analysis.
"""

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.counting.keys import Room, count_by_keys, new_room
from finetsp.algorithms.planar.counting.pairs import (
    HEAD_X,
    LENGTH,
    ROWS,
    TAIL_X,
    batches_for,
    close_run,
    count_improving,
)
from finetsp.algorithms.planar.counting.partition import Cells, partition
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.runtime.simd import fmax

_CELL_FACTOR = 10.0  # A cell holds this many times n^(1/5) edges. That is the fastest on random tours.


@inline
def _least_distance(cells: Cells, a: int, b: int, x: int) -> float:
    """Between an end of an edge of cell a and the like end of one of b. `x` is the first of that end's two rows."""
    low, high = cells.low, cells.high
    dx = fmax(low[a, x] - high[b, x], low[b, x] - high[a, x])
    dy = fmax(low[a, x + 1] - high[b, x + 1], low[b, x + 1] - high[a, x + 1])
    return norm(fmax(dx, 0.0), fmax(dy, 0.0))


@inline
def _greatest_distance(cells: Cells, a: int, b: int, x: int) -> float:
    low, high = cells.low, cells.high
    dx = fmax(high[a, x] - low[b, x], high[b, x] - low[a, x])
    dy = fmax(high[a, x + 1] - low[b, x + 1], high[b, x + 1] - low[a, x + 1])
    return norm(dx, dy)


@inline
def _count_within(cells: Cells, a: int, room: Room) -> tuple[int, int]:
    start, size = cells.starts[a], cells.starts[a + 1] - cells.starts[a]
    for row in range(ROWS):
        for at in range(size):
            room.ordered[row, at] = cells.edges[row, start + at]
    close_run(room.ordered, size)
    found = steps = 0
    for at in range(size):
        later = size - at - 1
        found += count_improving(room.ordered, at, room.ordered, at + 1, batches_for(later))
        steps += later
    return found, steps


@inline
def _count_between(cells: Cells, a: int, b: int, room: Room) -> tuple[int, int]:
    """Rounding is monotone, so the two tests of the boxes agree with those of the pairs, and need no allowance."""
    least = _least_distance(cells, a, b, TAIL_X) + _least_distance(cells, a, b, HEAD_X)
    if least >= cells.high[a, LENGTH] + cells.high[b, LENGTH]:
        return 0, 0
    greatest = _greatest_distance(cells, a, b, TAIL_X) + _greatest_distance(cells, a, b, HEAD_X)
    if greatest < cells.low[a, LENGTH] + cells.low[b, LENGTH]:
        return (cells.starts[a + 1] - cells.starts[a]) * (cells.starts[b + 1] - cells.starts[b]), 0
    return count_by_keys(cells, a, b, greatest, room)


@kernel
def _count_cells(cells: Cells, room: Room, start: int, stop: int) -> tuple[int, int]:
    """The moves whose later cell is from start to stop - 1, and the steps taken."""
    total = all_steps = 0
    for a in range(start, stop):
        found, steps = _count_within(cells, a, room)
        total += found
        all_steps += steps
        for b in range(a):
            found, steps = _count_between(cells, a, b, room)
            total += found
            all_steps += 1 + steps
    return total, all_steps


def count_moves(edges: Array) -> int:
    n, total = edges.shape[1], 0
    number = max(1, int(n**0.8 / _CELL_FACTOR))
    cells = partition(edges, number)
    largest = int(np.diff(cells.starts).max())
    room = new_room(largest)
    with Progress("2-moves", number * number) as progress:
        for start, stop in slices(number, n * largest):
            found, steps = _count_cells(cells, room, start, stop)
            count(steps)
            total += found
            progress.reach(stop * stop)
    return total
