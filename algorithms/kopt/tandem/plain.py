"""The tandem method written plainly, as an instrument whose steps all cost the same.

It prices an edge by the same function as the plain pair of `kopt/plain.py`, and it keeps whole tables. With f frozen
edges, each of their C(n, f) placements prices those, the first free edge at n positions, and each of the other
k - f - 1 in all n² cells of a table.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.pricing import (
    Layouts,
    Pricing,
    first_placement,
    make_layouts,
    new_pricing,
    next_placement,
    price,
    searched_signatures,
)
from finetsp.algorithms.kopt.signatures import Signature, pattern_of
from finetsp.algorithms.kopt.tandem.walks import Walk, best_walk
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


class _Walks(NamedTuple):
    layouts: Layouts  # The free edges are in the order of their visits.
    tables: Array  # Per signature: one for each free edge but the first, and then unused entries.


class _Search(NamedTuple):
    n: int
    pricing: Pricing
    best_at: Array
    start: Array  # Per table and row: the running minimum before its first column.
    values: Array  # The tables, after one that is all infinite.
    penalty: Array  # For a cell that is out of order, and for one in order.


def _tables(walk: Walk) -> list[tuple[int, int, bool]]:
    tables, kept, entered = [(walk.row + 1, 0, False)], walk.row, walk.column
    for step in walk.steps:
        left_by_row = step.left == kept
        kept = entered if left_by_row else kept
        entered = step.entered
        tables.append((kept + 1, step.left + 1, left_by_row))
    return tables


def _walks(group: Sequence[Signature]) -> _Walks:
    k = len(group[0]) // 2
    tables, visits = np.zeros((len(group), k), _TABLE), []
    for number, signature in enumerate(group):
        walk = best_walk(k, pattern_of(signature))
        tables[number, : len(walk.steps) + 1] = _tables(walk)
        visits.append([walk.row, walk.column, *(step.entered for step in walk.steps)])
    return _Walks(make_layouts(group, visits), tables)


@cache
def _laid_out(k: int, whole: bool) -> list[tuple[Sequence[Signature], _Walks]]:
    return [(group, _walks(group)) for group in searched_signatures(k, whole)]


@inline
def _fill_table(search: _Search, free: Array, tables: Array, number: int) -> float:
    """One step of the walk. Returns the least cell."""
    at, n = search.pricing.at, search.n
    table, edge = tables[number], free[number + 1]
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
            cost = price(search.pricing, edge) + search.penalty[int(belongs)] + running
            new[row * width + y] = cost
            least = fmin(least, cost)
            running = fmin(running, old[row * kept_stride + y * left_stride])
            y += direction
    return least


@kernel
def _cost_of_placement(search: _Search, frozen: Array, free: Array, tables: Array) -> float:
    at, first = search.pricing.at, free[0]
    cost = least = 0.0
    for index in range(len(frozen)):
        cost += price(search.pricing, frozen[index])
    for y in range(search.n):
        at[first.number] = y
        belongs = (at[first.before] < y) & (y < at[first.after])
        search.start[0, y] = price(search.pricing, first) + search.penalty[int(belongs)]
    for number in range(len(free) - 1):
        least = _fill_table(search, free, tables, number)
    return cost + least


@kernel
def _try_all_placements(search: _Search, walks: _Walks) -> tuple[float, int]:
    """Returns the least cost, or 0 if no move improves the tour, and the number of its signature."""
    layouts, at = walks.layouts, search.pricing.at
    least, winner = 0.0, 0
    for number in range(len(layouts.edges)):
        frozen = layouts.edges[number, : layouts.frozen[number]]
        free = layouts.edges[number, layouts.frozen[number] :]
        first_placement(frozen, at)
        while True:
            cost = _cost_of_placement(search, frozen, free, walks.tables[number])
            if cost < least:
                least, winner = cost, number
                for edge in range(len(at)):
                    search.best_at[edge] = at[edge]
            if not next_placement(frozen, at, search.n):
                break
    return least, winner


def _cuts(search: _Search, walks: _Walks, winner: int) -> Array:
    """Fill the best placement's tables again, and go back through them."""
    n, at, tables = search.n, search.pricing.at, walks.tables[winner]
    frozen, free = np.split(walks.layouts.edges[winner], [walks.layouts.frozen[winner]])
    at[:] = search.best_at
    _cost_of_placement(search, frozen, free, tables)
    values = search.values.reshape(len(search.values), n, -1)[:, :, :n]
    entered = free["number"][1:]
    last = len(entered) - 1
    at[tables["kept"][last]], at[entered[last]] = divmod(int(np.argmin(values[last + 1])), n)
    for number in range(last, 0, -1):
        kept, left, left_by_row = tables[number].tolist()
        costs = values[number][:, at[kept]] if left_by_row else values[number][at[kept]]
        y = at[entered[number]]
        at[left] = np.argmin(costs[:y]) if left < entered[number] else y + 1 + np.argmin(costs[y + 1 :])
    return at[1:-1]


def _new_search(matrix: TourMatrix, k: int) -> _Search:
    n, pricing = matrix.n, new_pricing(matrix, k)
    width = n | 1  # Columns are read too, and a stride of a power of two would crowd one set of the cache.
    start, values = np.full((k - 1, n), np.inf), np.full((k, n * width), np.inf)
    return _Search(n, pricing, pricing.at.copy(), start, values, np.array([np.inf, 0.0]))


def plain_tandem_move(instance: Instance, order: Array, k: int, whole: bool) -> Move | None:
    """The best improving move among the `searched_signatures`, for a tour that is known to be valid."""
    matrix, best = tour_matrix(instance, order), Best()
    for group, walks in _laid_out(k, whole):
        size = walks.tables.shape[1]
        if size <= instance.n:
            search = _new_search(matrix, size)
            cost, winner = _try_all_placements(search, walks)
            if cost < best.cost:
                best.offer(cost, _cuts(search, walks, winner), group[winner])
            count(search.pricing.steps[0])
    return best.move(instance, order)
