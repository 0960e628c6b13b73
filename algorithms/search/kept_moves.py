"""The best 2-move of a tour that changes little between searches, in linear space.

Each edge keeps its few best exchanges with other edges, and a floor for the cost of all the rest. It keeps both ways to
reconnect a pair, because a reversal changes which of them leaves one tour. A pair is covered by the edge that was
scanned later. So an edge is scanned only when it is new, or when its floor is below the best move that is kept.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TWO_MOVE
from finetsp.algorithms.model.move import discounted_value
from finetsp.algorithms.model.weights import Weights, fill_row, weight
from finetsp.algorithms.runtime.jit import Array, as_index, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import largest_value
from finetsp.algorithms.search.memo import Memo, dearest_cost, is_full, keep_if_cheap, new_memo
from finetsp.algorithms.search.state import gain_type

_KEPT = 8  # Exchanges per edge.


def _edge_type(gain: type) -> Any:
    fields = [
        ("tail", "i4"),
        ("head", "i4"),
        ("at", "i4"),  # Its position in the tour.
        ("is_forward", "i4"),  # Whether the tour goes from its tail to its head.
        ("removed", gain),  # What removing it counts for.
        ("added_in", "i4"),  # The number of the search that first saw it.
        ("scanned_in", "i4"),
    ]
    return np.dtype(fields)


def _state_type(gain: type) -> Any:
    fields = [("search", "i8"), ("cost", gain), ("edge", "i8"), ("partner", "i8")]
    return np.dtype(fields)


class _Kept(NamedTuple):
    """An exchange is listed as twice its other edge, plus 1 if it joins each tail to the other's head."""

    edges: Array  # A new edge takes the place of a removed one.
    memo: Memo
    state: Any  # One record, with the best move so far.
    position: Array
    is_known: Array  # Per position: whether its edge was in the last tour too.
    rows: Array  # The weights at the two ends of the edge that is being scanned.
    gone: Array  # The edges that have just left the tour.


@inline
def _locate_edges(kept: _Kept, order: Array) -> int:
    """Lists the edges that have left the tour and returns their number."""
    n, gone = len(order), 0
    for at in range(n):
        kept.position[np.uint64(order[at])] = at
        kept.is_known[at] = False
    for index in range(n):
        edge = kept.edges[index]
        tail, head = kept.position[np.uint64(edge.tail)], kept.position[np.uint64(edge.head)]
        if abs(head - tail) == 1:
            edge.at = min(tail, head)
        elif abs(head - tail) == n - 1:
            edge.at = n - 1
        else:
            kept.gone[gone] = index
            gone += 1
            continue
        edge.is_forward = edge.at == tail
        kept.is_known[np.uint64(edge.at)] = True
    return gone


@inline
def _add_edges(weights: Weights, kept: _Kept, order: Array, gone: int) -> None:
    at = -1
    for index in kept.gone[:gone]:
        at += 1
        while kept.is_known[at]:
            at += 1
        edge = kept.edges[index]
        edge.tail, edge.head = order[at], order[(at + 1) % len(order)]
        edge.at, edge.is_forward, edge.added_in = at, True, kept.state.search
        edge.removed = discounted_value(weight(weights, as_index(edge.tail), as_index(edge.head)))
        kept.memo.sizes[index] = 0
        kept.memo.floors[index] = -largest_value(kept.memo.costs)


@inline
def _offer(kept: _Kept, index: int, exchange: int, cost: Any) -> None:
    """Take a cheaper exchange as the best move, if its other edge is still there and it leaves one tour."""
    edge, partner = kept.edges[index], kept.edges[exchange >> 1]
    is_opposed = edge.is_forward != partner.is_forward
    if partner.added_in <= edge.scanned_in and is_opposed == exchange & 1:
        kept.state.cost, kept.state.edge, kept.state.partner = cost, edge.at, partner.at


@inline
def _offer_kept(kept: _Kept, index: int) -> None:
    items, costs, row, rank = kept.memo.items, kept.memo.costs, np.uint64(index), 0
    while rank < kept.memo.sizes[row] and costs[row, rank] < kept.state.cost:
        _offer(kept, index, items[row, rank], costs[row, rank])
        rank += 1


@inline
def _follow(weights: Weights, kept: _Kept, order: Array) -> None:
    """Take in the new tour, and find the best of the moves that are kept."""
    kept.state.search += 1
    kept.state.cost = 0
    _add_edges(weights, kept, order, _locate_edges(kept, order))
    for index in range(len(order)):
        _offer_kept(kept, index)


@inline
def _note(kept: _Kept, index: int, exchange: int, cost: Any) -> None:
    """An exchange may be the best move, or worth keeping, or both."""
    memo = kept.memo
    if cost < kept.state.cost:
        _offer(kept, index, exchange, cost)
    if cost < memo.floors[index]:
        keep_if_cheap(memo, index, exchange, cost)
        if is_full(memo, index):
            memo.floors[index] = dearest_cost(memo, index)


@inline
def _scan(weights: Weights, kept: _Kept, index: int) -> None:
    edge, n = kept.edges[index], len(kept.edges)
    from_tail, from_head = kept.rows[0], kept.rows[1]
    fill_row(weights, as_index(edge.tail), 0, from_tail)
    fill_row(weights, as_index(edge.head), 0, from_head)
    edge.scanned_in = kept.state.search
    kept.memo.sizes[index] = 0
    kept.memo.floors[index] = 0
    own, limit = edge.removed, kept.memo.floors[index]
    for other in range(n):
        partner = kept.edges[other]
        tail, head = np.uint64(partner.tail), np.uint64(partner.head)
        straight = from_tail[tail] + from_head[head] - (own + partner.removed)
        crossed = from_tail[head] + from_head[tail] - (own + partner.removed)
        if (straight < limit or crossed < limit) and 1 < abs(edge.at - partner.at) < n - 1:
            _note(kept, index, 2 * other, straight)
            _note(kept, index, 2 * other + 1, crossed)
            limit = max(kept.memo.floors[index], kept.state.cost)


@kernel
def _settle(weights: Weights, kept: _Kept, order: Array, index: int, budget: int) -> tuple[int, int]:
    """From this edge on, scan those that may hide a better move. Returns the next edge, and the pairs tried."""
    if index == 0:
        _follow(weights, kept, order)
    n, pairs = len(order), 0
    while index < n and pairs < budget:
        if kept.memo.floors[index] < kept.state.cost:
            _scan(weights, kept, index)
            pairs += n
        index += 1
    return index, pairs


class KeptMoves:
    """Searches any number of tours of one instance. `pairs` is how many pairs of edges the last search tried."""

    def __init__(self, weights: Weights, n: int) -> None:
        gain = gain_type(weights.matrix.dtype)
        self._weights = weights
        self._kept = _Kept(
            edges=np.zeros(n, _edge_type(gain)),  # Loops, which are in no tour.
            memo=new_memo(n, _KEPT, gain),
            state=np.zeros(1, _state_type(gain))[0],
            position=np.empty(n, np.int32),
            is_known=np.empty(n, np.bool_),
            rows=np.empty((2, n), weights.matrix.dtype),
            gone=np.empty(n, np.int32),
        )
        self.pairs = 0

    def best(self, order: Array) -> Best:
        index, self.pairs = 0, 0
        with Progress("2-moves", len(order)) as progress:
            while index < len(order):
                index, pairs = _settle(self._weights, self._kept, order, index, slice_steps())
                self.pairs += pairs
                progress.reach(index)
        count(self.pairs + len(order))
        _, cost, edge, partner = self._kept.state.item()
        best = Best()
        best.offer(cost, sorted((edge, partner)), TWO_MOVE)
        return best
