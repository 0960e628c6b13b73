"""Theorem 6 and enumeration written plainly, as an instrument whose steps all cost the same.

The tuned kernels pay far more for a row than for a cell, so their clock misses the innermost loop. Here both
algorithms spend their time in one function, which prices one removed edge where it stands. They are slow on purpose.

Enumeration prices all k edges of each of the C(n, k) sets. The paper's method prices the f = k - ⌈k/3⌉ frozen edges
of each of C(n, f) placements, and then each free edge at each of the n positions.

Costs are summed as doubles, which is exact for integer weights below 2^48.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.hardest import hardest_for_both
from finetsp.algorithms.kopt.plans import FreeEdges
from finetsp.algorithms.kopt.pricing import describe_edges, first_placement, next_placement, price
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmin


class _Search(NamedTuple):
    matrix: TourMatrix
    frozen: Array
    free: Array
    at: Array  # Each edge's position, between the sentinels -1 and n.
    value: Array  # value[y, x] is the paper's V(x, y): the least cost of x free edges in the first y positions.
    best_at: Array
    penalty: Array  # For an edge outside its piece, and inside.


@inline
def _embed(search: _Search) -> float:
    """The paper's program, in one pass along the whole tour. An edge costs infinity outside its own piece."""
    matrix, at, value = search.matrix, search.at, search.value
    for y in range(matrix.n):
        for x in range(len(search.free)):
            edge = search.free[x]
            at[edge.number] = y
            belongs = (at[edge.before] < y) & (y < at[edge.after])
            cost = price(matrix.cells, matrix.removed, matrix.stride, at, edge)
            cost += search.penalty[int(belongs)]  # A branch would be mispredicted in each pass: a fixed cost again.
            value[y + 1, x + 1] = fmin(value[y, x + 1], value[y, x] + cost)
    return value[matrix.n, len(search.free)]


@helper
def _keep_as_best(search: _Search) -> None:
    """Each free edge lies where its row of V last fell."""
    y = search.matrix.n
    for x in range(len(search.free), 0, -1):
        while search.value[y, x] == search.value[y - 1, x]:
            y -= 1
        y -= 1
        search.at[search.free[x - 1].number] = y
    for edge in range(len(search.best_at)):
        search.best_at[edge] = search.at[edge + 1]


@kernel
def _try_all_placements(search: _Search) -> tuple[float, int]:
    """Returns the least cost, or 0 if no move improves the tour, and the number of edges priced."""
    matrix = search.matrix
    least, steps = 0.0, 0
    while True:
        cost = 0.0
        for index in range(len(search.frozen)):
            cost += price(matrix.cells, matrix.removed, matrix.stride, search.at, search.frozen[index])
        steps += len(search.frozen)
        if len(search.free):
            cost += _embed(search)
            steps += matrix.n * len(search.free)
        if cost < least:
            least = cost
            _keep_as_best(search)
        if not next_placement(search.frozen, search.at, matrix.n):
            return least, steps


def no_edges(signature: Signature) -> tuple[int, ...]:
    return ()


@cache
def _edges(k: int, free_edges: FreeEdges) -> tuple[Array, Array]:
    """The frozen edges and the free ones. Enumeration freezes them all."""
    signature = hardest_for_both(k)
    return describe_edges(signature, free_edges(signature))


def plain_move(instance: Instance, order: Array, k: int, free_edges: FreeEdges) -> Move | None:
    """The best improving move of the hardest signature, for a tour known to be valid."""
    n = instance.n
    if n < k:
        return None
    frozen, free = _edges(k, free_edges)
    at = first_placement(frozen, k, n)
    value = np.full((n + 1, len(free) + 1), np.inf)
    value[:, 0] = 0.0
    best_at, penalty = np.zeros(k, np.int64), np.array([np.inf, 0.0])
    search = _Search(tour_matrix(instance, order), frozen, free, at, value, best_at, penalty)
    cost, steps = _try_all_placements(search)
    count(steps)
    best = Best()
    best.offer(cost, search.best_at, hardest_for_both(k))
    return best.move(instance, order)
