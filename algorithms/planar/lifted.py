"""The ranges of Theorem 8, searched in a fair-split tree. The ranges are the paper's, and the guarantee is ours.

It finds an improving 2-move, or the best one, in O(n log n) time, and an improving 3-move in O(n²), on every input.
docs/lifted.md has the proof.

Edge j is the point (p_j, p_(j+1)) in R⁴, and edge i asks for one in its semi-algebraic range Q_i. For 3-opt, the pair
(e_i, e_j) is a point in R⁸, and edge k asks, for each of the four types, for one with j < k. Points and queries are in
the same tree, and its products with itself are the cells in R⁸, so those n² points are never stored. Cells are dropped
together when their boxes show that no point lies in any of the ranges. Otherwise the widest is split.

The proof needs a cell's bound and a move's gain to be one expression, so that a tie with the best move is dropped.
Rounding is monotone, so no move is lost. A removed edge counts for 1 - 1e-12 of its length, and that changes
only the constants of the proof.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TWO_MOVE, TYPES, type_signature
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.structures.split_tree import ONE_EDGE, apart, split_tree

_TAIL, _HEAD = 0, 2  # The first of each end's two axes.
_NO_TYPE = -1
_COST_OF_A_VISIT = 4

_STATE = np.dtype(
    [
        ("next_cell", "i8"),  # Whose halves meet next.
        ("size", "i8"),  # Of the stack.
        ("gain", "f8"),  # Of the best move so far.
        ("edges", "i8", 3),
        ("kind", "i8"),
    ]
)


class _Search(NamedTuple):
    cells: Array
    stack: Array  # Pairs or triples of cells.
    state: Any  # One record.


@kernel
def _meet_halves(search: _Search, first: bool, budget: int) -> int:
    """Cells are in post-order, so each half has been searched alone before the two meet. Returns the visits."""
    cells, stack, state = search
    next_cell, size, gain, visits = state.next_cell, state.size, state.gain, 0
    while visits < budget and (size or next_cell < len(cells)):
        if not size:
            if cells[next_cell].width != ONE_EDGE:
                stack[0, 0], stack[0, 1] = cells[next_cell].first_half, next_cell - 1
                size = 1
            next_cell += 1
            continue
        size -= 1
        visits += 1
        a, b = stack[size, 0], stack[size, 1]
        one, other = cells[np.uint64(a)], cells[np.uint64(b)]
        most = one.longest + other.longest - (apart(one, _TAIL, other, _TAIL) + apart(one, _HEAD, other, _HEAD))
        if most <= gain:
            continue
        if one.width < other.width:
            a, b, one, other = b, a, other, one
        if one.width > 0.0:
            stack[size, 0], stack[size, 1] = a - 1, b
            stack[size + 1, 0], stack[size + 1, 1] = one.first_half, b
            size += 2
            continue
        gain = most  # The edges of each cell coincide, so any of them will do.
        state.edges[0], state.edges[1] = one.first, other.first
        if first:
            size, next_cell = 0, len(cells)
    state.next_cell, state.size, state.gain = next_cell, size, gain
    return visits


@inline
def _improving_type(cells: tuple[Any, Any, Any]) -> int:
    """A type of 3-move that may improve the tour, on edges i < j < k from these cells."""
    a, b, c = cells
    if max(a.first + 1, b.first) > min(b.last, c.last - 1):
        return _NO_TYPE
    for kind in range(len(TYPES)):
        ab, ac, bc = TYPES[kind]
        added = apart(a, _HEAD * (ab[0] & 1), b, _HEAD * (ab[1] & 1))
        added += apart(a, _HEAD * (ac[0] & 1), c, _HEAD * (ac[1] & 1))
        added += apart(b, _HEAD * (bc[0] & 1), c, _HEAD * (bc[1] & 1))
        if added < a.longest + b.longest + c.longest:
            return kind
    return _NO_TYPE


@kernel
def _visit_triples(search: _Search, budget: int) -> int:
    cells, stack, state = search
    size, visits = state.size, 0
    while size and visits < budget:
        size -= 1
        visits += 1
        triple = cells[np.uint64(stack[size, 0])], cells[np.uint64(stack[size, 1])], cells[np.uint64(stack[size, 2])]
        kind = _improving_type(triple)
        if kind == _NO_TYPE:
            continue
        widest = 0
        for place in range(1, 3):
            if triple[place].width > triple[widest].width:
                widest = place
        if triple[widest].width == ONE_EDGE:
            for place in range(3):
                state.edges[place] = triple[place].first
            state.kind = kind
            size = 0
            break
        for place in range(3):
            stack[size + 1, place] = stack[size, place]
        stack[size, widest] = triple[widest].first_half
        stack[size + 1, widest] -= 1
        size += 2
    state.size = size
    return visits


def lift(instance: Instance, order: Array) -> Array:
    return split_tree(instance.weights.x[order], instance.weights.y[order])


def _new_search(cells: Array, k: int) -> _Search:
    """Each split goes one level down in one of the k cells, and adds one entry to the stack."""
    stack = np.empty((k * int(cells["height"][-1]) + 2, k), np.int64)
    return _Search(cells, stack, np.array([(0, 0, 0.0, (0, 0, 0), _NO_TYPE)], _STATE)[0])


def two_move(cells: Array, first: bool) -> Best:
    """The best 2-move, or with `first` any that improves. Its cost is in the scaled plane."""
    search = _new_search(cells, 2)
    state = search.state
    with Progress("2-moves", len(cells)) as progress:
        while state["size"] or state["next_cell"] < len(cells):
            count(_meet_halves(search, first, slice_steps(_COST_OF_A_VISIT)))
            progress.reach(state["next_cell"] - bool(state["size"]))
    best = Best()
    best.offer(-state["gain"], sorted(state["edges"][:2]), TWO_MOVE)
    return best


def three_move(cells: Array) -> Best:
    """Any that improves the tour, which must be 2-optimal for the bound to hold."""
    search, done = _new_search(cells, 3), 0
    state = search.state
    search.stack[0] = len(cells) - 1  # The root, three times.
    state["size"] = 1
    with Progress("3-moves tried", None) as progress:
        while state["size"]:
            visits = _visit_triples(search, slice_steps(_COST_OF_A_VISIT))
            count(visits)
            done += visits
            progress.reach(done)
    if state["kind"] == _NO_TYPE:
        return Best()
    return Best(-1, tuple(state["edges"].tolist()), type_signature(state["kind"]))


def search(instance: Instance, order: Array, k: int) -> Best:
    """Any improving move of at most k edges."""
    cells = lift(instance, order)
    found = two_move(cells, first=True)
    if k == 3 and not found.cuts:
        return three_move(cells)
    return found


def best_two_move(instance: Instance, order: Array, k: int = 2) -> Best:
    best = two_move(lift(instance, order), first=False)
    best.cost *= instance.weights.unit
    return best
