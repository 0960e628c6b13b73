"""Theorem 6 and enumeration written plainly, as an instrument whose steps all cost the same.

The tuned kernels pay far more for a row than for a cell, so their clock misses the innermost loop. Here both
algorithms spend their time in one function, which prices one removed edge where it stands. They are slow on purpose.

For each signature, enumeration prices all k edges of each of the C(n, k) sets. The paper's method prices the
f ≤ k - ⌈k/3⌉ frozen edges of each of C(n, f) placements, and then each free edge at each of the n positions.

Costs are summed as doubles, which is exact for integer weights below 2^48.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.plans import FreeEdges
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
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmin


class _Search(NamedTuple):
    n: int
    pricing: Pricing
    value: Array  # value[y, x] is the paper's V(x, y): the least cost of x free edges in the first y positions.
    best_at: Array
    penalty: Array  # For an edge outside its piece, and inside.


@inline
def _embed(search: _Search, free: Array) -> float:
    """The paper's program, in one pass along the whole tour. An edge costs infinity outside its own piece."""
    at, value = search.pricing.at, search.value
    for y in range(search.n):
        for x in range(len(free)):
            edge = free[x]
            at[edge.number] = y
            belongs = (at[edge.before] < y) & (y < at[edge.after])
            cost = price(search.pricing, edge)
            cost += search.penalty[int(belongs)]  # A branch would be mispredicted in each pass: a fixed cost again.
            value[y + 1, x + 1] = fmin(value[y, x + 1], value[y, x] + cost)
    return value[search.n, len(free)]


@helper
def _keep_as_best(search: _Search, free: Array) -> None:
    """Each free edge lies where its row of V last fell."""
    at, y = search.pricing.at, search.n
    for x in range(len(free), 0, -1):
        while search.value[y, x] == search.value[y - 1, x]:
            y -= 1
        y -= 1
        at[free[x - 1].number] = y
    for edge in range(len(search.best_at)):
        search.best_at[edge] = at[edge + 1]


@kernel
def _try_all_placements(search: _Search, layouts: Layouts) -> tuple[float, int]:
    """Returns the least cost, or 0 if no move improves the tour, and the number of its signature."""
    least, winner = 0.0, 0
    for number in range(len(layouts.edges)):
        frozen = layouts.edges[number, : layouts.frozen[number]]
        free = layouts.edges[number, layouts.frozen[number] :]
        first_placement(frozen, search.pricing.at)
        while True:
            cost = 0.0
            for index in range(len(frozen)):
                cost += price(search.pricing, frozen[index])
            if len(free):
                cost += _embed(search, free)
            if cost < least:
                least, winner = cost, number
                _keep_as_best(search, free)
            if not next_placement(frozen, search.pricing.at, search.n):
                break
    return least, winner


def no_edges(signature: Signature) -> tuple[int, ...]:
    """Enumeration leaves no edge free."""
    return ()


@cache
def _laid_out(k: int, whole: bool, free_edges: FreeEdges) -> list[tuple[Sequence[Signature], Layouts]]:
    groups = searched_signatures(k, whole)
    return [(group, make_layouts(group, [free_edges(signature) for signature in group])) for group in groups]


def _new_search(matrix: TourMatrix, k: int) -> _Search:
    value = np.full((matrix.n + 1, k + 1), np.inf)
    value[:, 0] = 0.0
    return _Search(matrix.n, new_pricing(matrix, k), value, np.zeros(k, np.int64), np.array([np.inf, 0.0]))


def plain_move(instance: Instance, order: Array, k: int, whole: bool, free_edges: FreeEdges) -> Move | None:
    """The best improving move among the `searched_signatures`, for a tour that is known to be valid."""
    matrix, best = tour_matrix(instance, order), Best()
    for group, layouts in _laid_out(k, whole, free_edges):
        size = layouts.edges.shape[1]
        if size <= instance.n:
            search = _new_search(matrix, size)
            cost, winner = _try_all_placements(search, layouts)
            count(search.pricing.steps[0])
            best.offer(cost, search.best_at, group[winner])
    return best.move(instance, order)
