"""The search of `embedding.py`, with its vector lanes across the signatures and not along the tour.

On a short tour the rows of that search are a few cells long, and its vectors stay half empty. Here each cell is a
vector over a block of signatures. The steps are the same: every placement of the frozen edges, and the paper's program
for the free ones. It finds only the best signature, whose move `embedding.py` then finds.

Edge e stands at position y + e of the tour, so a placement is any y_0 ≤ y_1 ≤ … ≤ y_(k-1) from 0 to n - k. An edge's
*rank* is its place in its block's list of edges. Every block must freeze two edges or more.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.blocks import Blocks
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.lanes import (
    WIDE,
    Lanes,
    largest_wide,
    load_wide,
    minimum,
    minus,
    plus,
    spread_wide,
    store_wide,
    times,
)
from finetsp.algorithms.runtime.layout import aligned_empty, aligned_zeros
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slice_steps


class _Work(NamedTuple):
    """The last six arrays hold vectors."""

    k: int
    places: int  # How many each edge has: n - k + 1.
    at: Array  # Each edge's place, and then the first place and the last.
    joins: Array  # By two ranks and their places: the weight of the added edges between those two edges.
    costs: Array  # By depth, rank and place: what that edge costs there, with the frozen edges of lower depth.
    settled: Array  # By depth: what the frozen edges of lower depth cost.
    value: Array  # By place: one row of the paper's V.
    joined: Array  # For each of the four pairs of ends of two edges: 1 in the lanes that join them.
    least: Array  # By block.


@inline
def _joins_at(work: _Work, depth: int, rank: int, place: int) -> int:
    table = rank * (rank - 1) // 2 + depth
    return (table * work.places + place) * work.places * WIDE


@inline
def _costs_at(work: _Work, depth: int, rank: int) -> int:
    return (depth * work.k + rank) * work.places * WIDE


@inline
def _if_joined(matrix: TourMatrix, work: _Work, ends: int, cell: int) -> Lanes:
    return times(spread_wide(matrix.cells, cell), load_wide(work.joined, ends * WIDE))


@helper
def _fill_joins(matrix: TourMatrix, blocks: Blocks, block: int, work: _Work, depth: int, rank: int) -> int:
    frozen, other = blocks.edges[block, depth].number, blocks.edges[block, rank].number
    for ends in range(4):
        for lane in range(WIDE):
            partner = blocks.signatures[block, lane, 2 * frozen + ends // 2]
            work.joined[ends * WIDE + lane] = partner == 2 * other + ends % 2
    steps = 0
    for x in range(work.places):
        row, tails = _joins_at(work, depth, rank, x), (x + frozen) * matrix.stride + other
        heads = tails + matrix.stride
        first, stop = (x, work.places) if other > frozen else (0, x + 1)
        for y in range(first, stop):
            from_tail = plus(_if_joined(matrix, work, 0, tails + y), _if_joined(matrix, work, 1, tails + y + 1))
            from_head = plus(_if_joined(matrix, work, 2, heads + y), _if_joined(matrix, work, 3, heads + y + 1))
            store_wide(work.joins, row + y * WIDE, plus(from_tail, from_head))
        steps += stop - first
    return steps


@inline
def _start_block(matrix: TourMatrix, blocks: Blocks, block: int, work: _Work) -> int:
    steps, nothing = 0, load_wide(work.settled, 0)
    for rank in range(work.k):
        for y in range(work.places):
            removed = spread_wide(matrix.removed, y + blocks.edges[block, rank].number)
            store_wide(work.costs, _costs_at(work, 0, rank) + y * WIDE, minus(nothing, removed))
        for depth in range(min(rank, blocks.frozen[block])):
            steps += _fill_joins(matrix, blocks, block, work, depth, rank)
    return steps


@inline
def _pass_on(work: _Work, edges: Array, depth: int) -> int:
    """Charge the edges of higher rank for their joins to the frozen edge of this depth, where it now stands."""
    at, number = work.at, edges[depth].number
    x, steps = at[np.uint64(number)], 0
    own = load_wide(work.costs, _costs_at(work, depth, depth) + x * WIDE)
    store_wide(work.settled, (depth + 1) * WIDE, plus(load_wide(work.settled, depth * WIDE), own))
    for rank in range(depth + 1, work.k):
        edge = edges[np.uint64(rank)]
        first, last = x, work.places - 1
        if edge.number < number:
            first, last = at[np.uint64(edge.before)], at[np.uint64(edge.after)]
        old, new, joins = (
            _costs_at(work, depth, rank),
            _costs_at(work, depth + 1, rank),
            _joins_at(work, depth, rank, x),
        )
        for y in range(first * WIDE, (last + 1) * WIDE, WIDE):
            store_wide(work.costs, new + y, plus(load_wide(work.costs, old + y), load_wide(work.joins, joins + y)))
        steps += last + 1 - first
    return steps


@inline
def _embed_one(work: _Work, edge: Any, costs: int, joins: int, first: int, last: int) -> Lanes:
    """One row of the paper's program. Returns the least cost of this free edge and those before it in its piece."""
    least, y, stop = largest_wide(work.costs), first * WIDE, last * WIDE
    if not (edge.follows or edge.is_followed):
        while y <= stop:
            least = minimum(least, plus(load_wide(work.costs, costs + y), load_wide(work.joins, joins + y)))
            y += WIDE
        return least
    while y <= stop:
        cost = plus(load_wide(work.costs, costs + y), load_wide(work.joins, joins + y))
        if edge.follows:
            cost = plus(cost, load_wide(work.value, y))
        least = minimum(least, cost)
        store_wide(work.value, y, least)
        y += WIDE
    return least


@inline
def _run_last_frozen(work: _Work, edges: Array, depth: int, block: int) -> int:
    at, steps = work.at, 0
    least, settled = load_wide(work.least, block * WIDE), load_wide(work.settled, depth * WIDE)
    for x in range(at[edges[depth - 1].number], work.places):
        at[np.uint64(edges[depth].number)] = x
        total = plus(settled, load_wide(work.costs, _costs_at(work, depth, depth) + x * WIDE))
        for rank in range(depth + 1, work.k):
            edge = edges[np.uint64(rank)]
            first, last = at[np.uint64(edge.before)], at[np.uint64(edge.after)]
            cost = _embed_one(work, edge, _costs_at(work, depth, rank), _joins_at(work, depth, rank, x), first, last)
            if not edge.is_followed:
                total = plus(total, cost)
            steps += last + 1 - first
        least = minimum(least, total)
    store_wide(work.least, block * WIDE, least)
    return steps


@inline
def _place_the_rest(work: _Work, edges: Array, frozen: int, block: int) -> int:
    """Every placement of the other frozen edges, with the first one where it stands."""
    at, depth, steps = work.at, 0, 0
    while True:
        steps += _pass_on(work, edges, depth)
        if depth < frozen - 2:
            depth += 1
            at[edges[depth].number] = at[edges[depth - 1].number]
            continue
        steps += _run_last_frozen(work, edges, frozen - 1, block)
        while depth > 0 and at[edges[depth].number] == work.places - 1:
            depth -= 1
        if depth == 0:
            return steps
        at[edges[depth].number] += 1


@kernel
def _advance(matrix: TourMatrix, blocks: Blocks, work: _Work, task: int, budget: int) -> tuple[int, int]:
    """A task is a block, and a place of its first frozen edge. Returns the next task, and the steps taken."""
    steps = 0
    while task < len(blocks.members) * work.places and steps < budget:
        block, place = divmod(task, work.places)
        edges, vectors = blocks.edges[block], 0
        if place == 0:
            vectors += _start_block(matrix, blocks, block, work)
        work.at[edges[0].number] = place
        vectors += _place_the_rest(work, edges, blocks.frozen[block], block)
        steps += vectors * blocks.members[block]
        task += 1
    return task, steps


class BlockSearch:
    """Finds the signature of the best move among some blocks."""

    def __init__(self, matrix: TourMatrix, blocks: Blocks) -> None:
        k, dtype = blocks.edges.shape[1], matrix.cells.dtype
        places = matrix.n - k + 1
        self._matrix, self._blocks = matrix, blocks
        self._work = _Work(
            k=k,
            places=places,
            at=np.array([*[0] * k, 0, places - 1]),
            joins=aligned_empty(k * (k - 1) // 2 * places * places * WIDE, dtype),
            costs=aligned_empty(k * k * places * WIDE, dtype),
            settled=aligned_zeros(k * WIDE, dtype),
            value=aligned_empty(places * WIDE, dtype),
            joined=aligned_empty(4 * WIDE, dtype),
            least=aligned_zeros(len(blocks.members) * WIDE, dtype),
        )

    def slices(self) -> Iterator[float]:
        """Search, and give way after each slice with the share that is done."""
        task, tasks = 0, len(self._blocks.members) * self._work.places
        while task < tasks:
            task, steps = _advance(self._matrix, self._blocks, self._work, task, slice_steps())
            count(steps)
            yield task / tasks

    @property
    def costs(self) -> Array:
        """By block and lane: that of the signature's best move, or 0 if none improves the tour."""
        return self._work.least

    def winner(self, to_beat: Any) -> Signature | None:
        lane = int(np.argmin(self.costs))
        if self.costs[lane] >= to_beat:
            return None
        return tuple(self._blocks.signatures[divmod(lane, WIDE)].tolist())
