"""The best 4-move that is made of two 2-cycles, such as the double bridge: Θ(n²) by Glover's running minima.

One cycle holds the first edge. The other's earlier edge runs along the tour, while `before[c]` keeps the
cheapest first cycle that starts before it and ends at edge c.
"""

from typing import Any

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import Signature, cycles
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import largest_value

_APART, _CROSSING, _NESTED = 1, 2, 3  # Which edge shares a cycle with the first.


@inline
def _row(matrix: TourMatrix, edge: int, side: int) -> tuple[Array, Array, Array]:
    """For later edges: the weights to their tails and heads, if this edge's tail is joined to that side."""
    tails, heads = (edge + side) * (matrix.n + 1), (edge + 1 - side) * (matrix.n + 1)
    later = matrix.removed[edge + 1 : matrix.n]
    return matrix.cells[tails + edge + 1 :], matrix.cells[heads + edge + 2 :], later


@kernel
def _scan(
    matrix: TourMatrix, layout: int, first_side: int, second_side: int, before: Array, best: Any
) -> tuple[Any, int, int, int]:
    """The least cost below `best`, the second cycle's edges, and the steps taken."""
    n, edge, partner, steps = matrix.n, -1, -1, 0
    before[:] = settled = largest_value(before)
    for row in range(1, n - 1):
        tails, heads, removed = _row(matrix, row - 1, first_side)
        own, ends = matrix.removed[row - 1], before[row:]
        for t in range(len(removed)):
            cost = before.dtype.type(tails[t] + heads[t] - removed[t] - own)
            ends[t] = cost if cost < ends[t] else ends[t]
        tails, heads, removed = _row(matrix, row, second_side)
        own, ends, size = matrix.removed[row], before[row + 1 :], len(removed)
        steps += 2 * size
        if layout == _APART and row == 1:
            continue
        settled = min(settled, before[row - 1])
        least = settled if layout == _APART else ends[0 if layout == _CROSSING else size - 1]
        for step in range(0 if layout == _APART else 1, size):
            at = np.uint64(size - 1 - step if layout == _NESTED else step)
            cost = least + (tails[at] + heads[at] - removed[at] - own)
            if cost < best:
                best, edge, partner = cost, row, row + 1 + int(np.int64(at))
            if layout != _APART and ends[at] < least:
                least = ends[at]
    return best, edge, partner, steps


def _first_cycle(matrix: TourMatrix, side: int, starts: int, ends: range) -> tuple[int, int]:
    """The cheapest cycle from an edge before `starts` to one in `ends`."""
    cells = matrix.cells[: (matrix.n + 1) ** 2].reshape(matrix.n + 1, -1)
    tails = cells[side : starts + side, ends.start : ends.stop]
    heads = cells[1 - side : starts + 1 - side, ends.start + 1 : ends.stop + 1]
    costs = tails + heads - matrix.removed[ends.start : ends.stop] - matrix.removed[:starts, None]
    costs[np.arange(starts)[:, None] >= np.array(ends)] = costs.max() + abs(costs.max()) + 1
    count(costs.size)
    start, end = divmod(int(np.argmin(costs)), len(ends))
    return start, ends[end]


def scan_two_cycles(matrix: TourMatrix, signature: Signature, best: Best) -> None:
    """Improve `best` by the moves of one such signature."""
    layout, second = cycles(signature)[0][1], cycles(signature)[1][0]
    sides = signature[0] % 2, signature[2 * second] % 2
    start = float(best.cost) if matrix.cells.dtype.kind == "f" else int(best.cost)
    before = np.empty(matrix.n, matrix.cells.dtype)
    cost, edge, partner, steps = _scan(matrix, layout, *sides, before, start)
    count(steps)
    if edge >= 0:
        ends = {
            _APART: range(1, edge),
            _CROSSING: range(edge + 1, partner),
            _NESTED: range(partner + 1, matrix.n),
        }
        first = _first_cycle(matrix, sides[0], edge, ends[layout])
        best.offer(cost, sorted((*first, edge, partner)), signature)
