"""Theorem 6 and enumeration written plainly, as an instrument whose steps all cost the same.

The tuned kernels pay far more for a row than for a cell, so their clock misses the innermost loop. Here both
algorithms spend their time in one function, which prices one removed edge where it stands. They are slow on purpose.

Enumeration prices all k edges of each of the C(n, k) sets. The paper's method prices the f = k - ⌈k/3⌉ frozen edges
of each of C(n, f) placements, and then each free edge at each of the n positions.

Costs are summed as doubles, which is exact for integer weights below 2^48.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.hardest import hardest_signature
from finetsp.algorithms.kopt.plans import FreeEdges
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmin

_EDGE = np.dtype(
    [
        ("number", "i8"),  # From 1 to k, along the tour.
        ("tail_partner", "i8"),  # The end whose added edge this one pays for at its tail: twice a number, plus a side.
        ("head_partner", "i8"),
        ("before", "i8"),  # The nearest frozen edges on either side. 0 and k + 1 are the ends of the tour.
        ("after", "i8"),
    ]
)


class _Search(NamedTuple):
    matrix: TourMatrix
    frozen: Array
    free: Array
    at: Array  # Each edge's position, between the sentinels -1 and n.
    value: Array  # value[y, x] is the paper's V(x, y): the least cost of x free edges in the first y positions.
    best_at: Array
    penalty: Array  # For an edge outside its piece, and inside.


def _paid_partner(signature: Signature, end: int, free: Sequence[int]) -> int:
    """Each added edge is paid for once: by its free edge, or else by the later of its frozen ones.

    An end that does not pay is joined to itself, which weighs nothing and takes as long to look up.
    """
    partner = signature[end]
    if end // 2 in free:
        return partner
    if partner // 2 not in free and partner < end:
        return partner
    return end


def _describe(signature: Signature, edges: Sequence[int], free: Sequence[int]) -> Array:
    k = len(signature) // 2
    frozen = [edge + 1 for edge in range(k) if edge not in free]
    rows = []
    for edge in edges:
        number = edge + 1
        tail_partner = 2 + _paid_partner(signature, 2 * edge, free)
        head_partner = 2 + _paid_partner(signature, 2 * edge + 1, free)
        before = max([other for other in frozen if other < number], default=0)
        after = min([other for other in frozen if other > number], default=k + 1)
        rows.append((number, tail_partner, head_partner, before, after))
    return np.array(rows, _EDGE)


@helper
def _price(cells: Array, removed: Array, side: int, at: Array, edge: Any) -> float:
    """One step: the edge's share of the two added edges at its ends, less the edge itself."""
    position = at[edge.number]
    from_tail = at[edge.tail_partner >> 1] + (edge.tail_partner & 1)
    from_head = at[edge.head_partner >> 1] + (edge.head_partner & 1)
    added = cells[from_tail * side + position] + cells[from_head * side + position + 1]
    return float(added - removed[position])


@inline
def _embed(search: _Search) -> float:
    """The paper's program, in one pass along the whole tour. An edge costs infinity outside its own piece."""
    matrix, at, value = search.matrix, search.at, search.value
    for y in range(matrix.n):
        for x in range(len(search.free)):
            edge = search.free[x]
            at[edge.number] = y
            belongs = (at[edge.before] < y) & (y < at[edge.after])
            cost = _price(matrix.cells, matrix.removed, matrix.n + 1, at, edge)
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


@inline
def _next_placement(search: _Search) -> bool:
    """Step to the next set of positions for the frozen edges, in lexicographic order; False after the last.

    It visits every edge each time. Visiting only those that move would cost more at small n, where more of them do.
    """
    frozen, at = search.frozen, search.at
    last_start = search.matrix.n - len(frozen)
    movable = 0  # Those that cannot move are the last ones.
    for index in range(len(frozen)):
        can_move = at[frozen[index].number] < last_start + index
        movable += int(can_move)
    if movable == 0:
        return False
    moving = movable - 1
    shift = at[frozen[moving].number] + 1 - moving
    for index in range(len(frozen)):
        number = frozen[index].number
        at[number] = min(at[number], shift + index) + int(index == moving)
    return True


@kernel
def _try_all_placements(search: _Search) -> tuple[float, int]:
    """Returns the least cost, or 0 if no move improves the tour, and the number of edges priced."""
    matrix = search.matrix
    least, steps = 0.0, 0
    while True:
        cost = 0.0
        for index in range(len(search.frozen)):
            cost += _price(matrix.cells, matrix.removed, matrix.n + 1, search.at, search.frozen[index])
        steps += len(search.frozen)
        if len(search.free):
            cost += _embed(search)
            steps += matrix.n * len(search.free)
        if cost < least:
            least = cost
            _keep_as_best(search)
        if not _next_placement(search):
            return least, steps


def no_edges(signature: Signature) -> tuple[int, ...]:
    return ()


@cache
def _edges(k: int, free_edges: FreeEdges) -> tuple[Array, Array]:
    """The frozen edges and the free ones. Enumeration freezes them all."""
    signature = hardest_signature(k)
    free = free_edges(signature)
    frozen = [edge for edge in range(k) if edge not in free]
    return _describe(signature, frozen, free), _describe(signature, free, free)


def plain_move(instance: Instance, order: Array, k: int, free_edges: FreeEdges) -> Move | None:
    """The best improving move of the hardest signature, for a tour known to be valid."""
    n = instance.n
    if n < k:
        return None
    frozen, free = _edges(k, free_edges)
    at = np.zeros(k + 2, np.int64)
    at[0], at[k + 1] = -1, n
    at[frozen["number"]] = np.arange(len(frozen))
    value = np.full((n + 1, len(free) + 1), np.inf)
    value[:, 0] = 0.0
    best_at, penalty = np.zeros(k, np.int64), np.array([np.inf, 0.0])
    search = _Search(tour_matrix(instance, order), frozen, free, at, value, best_at, penalty)
    cost, steps = _try_all_placements(search)
    count(steps)
    best = Best()
    best.offer(cost, search.best_at, hardest_signature(k))
    return best.move(instance, order)
