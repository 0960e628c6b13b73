"""The tandem method on one signature, written plainly, as an instrument whose steps all cost the same.

It prices an edge by the same function as the plain pair of `kopt/plain.py`, and it keeps whole tables. With f frozen
edges, each of their C(n, f) placements prices those, the first free edge at n positions, and each of the other
k - f - 1 in all n² cells of a table.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.hardest import hardest_for_both
from finetsp.algorithms.kopt.pricing import describe_edges, first_placement, next_placement, price
from finetsp.algorithms.kopt.signatures import pattern_of
from finetsp.algorithms.kopt.tandem.walks import best_walk
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmin

# One table. Its rows are the positions of the edge that is kept, and its columns those of the edge that is entered.
_TABLE = np.dtype(
    [
        ("kept", "i8"),  # Edges are numbered from 1.
        ("left", "i8"),  # 0 in the first table, where the second token enters.
        ("left_by_row", "?"),  # Whether the edge that is left had the rows of the table before.
    ],
    align=True,
)


class _Walk(NamedTuple):
    frozen: Array
    free: Array  # In the order of their visits.
    tables: Array


class _Search(NamedTuple):
    matrix: TourMatrix
    at: Array  # Each edge's position, between the sentinels -1 and n.
    best_at: Array
    start: Array  # Per table and row: the running minimum before its first column.
    values: Array  # The tables, after one that is all infinite.
    penalty: Array  # For a cell that is out of order, and for one in order.


@cache
def _walk(k: int) -> _Walk:
    signature = hardest_for_both(k)
    walk = best_walk(k, pattern_of(signature))
    tables, kept, entered = [(walk.row + 1, 0, False)], walk.row, walk.column
    for step in walk.steps:
        left_by_row = step.left == kept
        kept = entered if left_by_row else kept
        entered = step.entered
        tables.append((kept + 1, step.left + 1, left_by_row))
    free = [walk.row, walk.column, *(step.entered for step in walk.steps)]
    return _Walk(*describe_edges(signature, free), np.array(tables, _TABLE))


@inline
def _fill_table(search: _Search, walk: _Walk, number: int) -> float:
    """One step of the walk. Returns the least cell."""
    matrix, at, n = search.matrix, search.at, search.matrix.n
    table, edge = walk.tables[number], walk.free[number + 1]
    width = search.values.shape[1] // n
    old, new = search.values[number], search.values[number + 1]
    kept_stride, left_stride = (1, width) if table.left_by_row else (width, 1)
    first, direction = (0, 1) if table.left < edge.number else (n - 1, -1)
    side = 1 if table.kept < edge.number else -1
    least = np.inf
    for row in range(n):
        at[table.kept] = row
        running, y = search.start[number, row], first
        for _ in range(n):
            at[edge.number] = y
            belongs = (at[edge.before] < y) & (y < at[edge.after]) & (side * (y - row) > 0)
            cost = price(matrix.cells, matrix.removed, matrix.stride, at, edge) + search.penalty[int(belongs)] + running
            new[row * width + y] = cost
            least = fmin(least, cost)
            running = fmin(running, old[row * kept_stride + y * left_stride])
            y += direction
    return least


@inline
def _cost_of_placement(search: _Search, walk: _Walk) -> float:
    matrix, at, first = search.matrix, search.at, walk.free[0]
    cost = least = 0.0
    for index in range(len(walk.frozen)):
        cost += price(matrix.cells, matrix.removed, matrix.stride, at, walk.frozen[index])
    for y in range(matrix.n):
        at[first.number] = y
        belongs = (at[first.before] < y) & (y < at[first.after])
        search.start[0, y] = (
            price(matrix.cells, matrix.removed, matrix.stride, at, first) + search.penalty[int(belongs)]
        )
    for number in range(len(walk.tables)):
        least = _fill_table(search, walk, number)
    return cost + least


@kernel
def _try_placements(search: _Search, walk: _Walk, only_this_one: bool) -> tuple[float, int]:
    """Returns the least cost, or 0 if no move improves the tour, and the number of edges priced."""
    n, least, steps = search.matrix.n, 0.0, 0
    while True:
        cost = _cost_of_placement(search, walk)
        steps += len(walk.frozen) + n + len(walk.tables) * n * n
        if cost < least:
            least = cost
            for edge in range(len(search.at)):
                search.best_at[edge] = search.at[edge]
        if only_this_one or not next_placement(walk.frozen, search.at, n):
            return least, steps


def _cuts(search: _Search, walk: _Walk) -> Array:
    """Fill the best placement's tables again, and go back through them."""
    n, at = search.matrix.n, search.best_at.copy()
    count(_try_placements(search._replace(at=at), walk, True)[1])
    values = search.values.reshape(len(search.values), n, -1)[:, :, :n]
    entered = walk.free["number"][1:]
    at[walk.tables["kept"][-1]], at[entered[-1]] = divmod(int(np.argmin(values[-1])), n)
    for number in range(len(walk.tables) - 1, 0, -1):
        kept, left, left_by_row = walk.tables[number].tolist()
        costs = values[number][:, at[kept]] if left_by_row else values[number][at[kept]]
        y = at[entered[number]]
        at[left] = np.argmin(costs[:y]) if left < entered[number] else y + 1 + np.argmin(costs[y + 1 :])
    return at[1:-1]


def plain_tandem_move(instance: Instance, order: Array, k: int) -> Move | None:
    """The best improving move of the hardest signature, for a tour that is known to be valid."""
    n, walk = instance.n, _walk(k)
    if n < k:
        return None
    at, tables = first_placement(walk.frozen, k, n), len(walk.tables)
    width = n | 1  # Columns are read too, and a stride of a power of two would crowd one set of the cache.
    start, values = np.full((tables, n), np.inf), np.full((tables + 1, n * width), np.inf)
    search = _Search(tour_matrix(instance, order), at, at.copy(), start, values, np.array([np.inf, 0.0]))
    cost, steps = _try_placements(search, walk, False)
    count(steps)
    best = Best()
    if cost < 0:
        best.offer(cost, _cuts(search, walk), hardest_for_both(k))
    return best.move(instance, order)
