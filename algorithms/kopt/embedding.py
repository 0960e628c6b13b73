"""Theorem 6: the best k-move, in O(n^(⌊2k/3⌋+1)) time.

For each signature, try every placement of its frozen edges, and embed its free edges at the least cost.

Free edges do not interfere, so each one's cost depends on its own position alone. Their positions only have
to increase, so removed edges may share endpoints, and nothing needs subdividing.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.plans import Plans, predicted_steps
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import largest_value, min_plus

_SIGNATURE, _STARTED, _WINNER = range(3)


class _Search(NamedTuple):
    state: Array  # The current signature, whether `at` holds its next placement, and the best signature.
    at: Array  # Each edge's position, between the sentinels -1 and n.
    partial: Array  # partial[d] is the cost that the first d frozen edges settle.
    best: Array  # One entry: the least cost so far.
    best_at: Array
    value: Array  # The embedding's table: one row of V, and each row's choices.
    choice: Array
    bound: Array  # Per position of the last frozen edge.


@inline
def _window(matrix: TourMatrix, step: Any, at: Array) -> tuple[int, int, int, int]:
    """For a free edge: where its two rows of weights and its own positions start, and how many there are."""
    stride, edge = matrix.stride, np.int64(step.edge)
    first = at[step.before] + edge - np.int64(step.before)
    size = at[step.after] - np.int64(step.after) + edge - first + 1
    tail = (at[step.tail_edge] + np.int64(step.tail_side)) * stride + first
    head = (at[step.head_edge] + np.int64(step.head_side)) * stride + first + 1
    return tail, head, first, size


@inline
def _frozen_cost(matrix: TourMatrix, step: Any, at: Array, position: int) -> Any:
    stride = matrix.stride
    cost = 0 - matrix.removed[np.uint64(position)]
    if step.pays_tail:
        cost += matrix.cells[np.uint64((at[step.tail_edge] + np.int64(step.tail_side)) * stride + position)]
    if step.pays_head:
        cost += matrix.cells[np.uint64((at[step.head_edge] + np.int64(step.head_side)) * stride + position + 1)]
    return cost


@helper
def _embed(matrix: TourMatrix, free: Array, search: _Search) -> tuple[Any, int]:
    """The paper's program V(x, y) on each piece of the tour. Places the free edges; returns cost and steps."""
    value, total, steps = search.value, search.best[0] - search.best[0], 0
    for x in range(len(free)):
        tail, head, first, size = _window(matrix, free[x], search.at)
        if x == 0 or free[x].before != free[x - 1].before:
            value[:size] = 0
        tails, heads, removed = matrix.cells[tail:], matrix.cells[head:], matrix.removed[first:]
        least, where = largest_value(value), 0
        for y in range(size):
            cost = value[y] + (tails[y] + heads[y] - removed[y])
            if cost < least:
                least, where = cost, y
            value[y], search.choice[x, y] = least, where
        if x == len(free) - 1 or free[x].before != free[x + 1].before:
            total += least
        steps += size
    y = 0
    for x in range(len(free) - 1, -1, -1):
        _, _, first, size = _window(matrix, free[x], search.at)
        last_in_piece = x == len(free) - 1 or free[x].before != free[x + 1].before
        y = search.choice[x, size - 1 if last_in_piece else y]
        search.at[free[x].edge] = first + y
    return total, steps


@inline
def _bound_run(matrix: TourMatrix, plan: Array, frozen: int, search: _Search, run: int) -> int:
    """Bound the cost at each of the last frozen edge's next positions by the sum of the free edges' own minima.

    A window moves by a fixed stride from one position to the next, so that a row costs little beyond its vectors.
    """
    at, step, bound, steps = search.at, plan[frozen - 1], search.bound, 0
    start = at[step.edge]
    for t in range(run):
        bound[t] = _frozen_cost(matrix, step, at, start + t)
    for x in range(frozen, len(plan)):
        at[step.edge] = start + 1
        following = _window(matrix, plan[np.uint64(x)], at)
        at[step.edge] = start
        tail, head, first, size = _window(matrix, plan[np.uint64(x)], at)
        stride = following[0] - tail, following[1] - head, following[2] - first, following[3] - size
        for t in range(run):
            bound[t] += min_plus(matrix.cells, tail, matrix.cells, head, matrix.removed, first, size)
            steps += size
            tail, head, first, size = tail + stride[0], head + stride[1], first + stride[2], size + stride[3]
    return steps


@inline
def _last_frozen(matrix: TourMatrix, plan: Array, frozen: int, search: _Search) -> int:
    """Run the last frozen edge from where it is to the end of the tour. Returns the steps taken."""
    at, k, step = search.at, len(plan), plan[frozen - 1]
    start, settled, best = at[step.edge], search.partial[frozen - 1], search.best[0]
    run = matrix.n - k + np.int64(step.edge) - start
    steps = _bound_run(matrix, plan, frozen, search, run)
    for t in range(run):
        if settled + search.bound[t] < best:  # Most placements end here.
            at[step.edge] = start + t
            cost, taken = _embed(matrix, plan[frozen:], search)
            cost += settled + _frozen_cost(matrix, step, at, start + t)
            steps += taken
            if cost < best:
                best = search.best[0] = cost
                search.state[_WINNER] = search.state[_SIGNATURE]
                for edge in range(k):
                    search.best_at[edge] = at[edge + 1]
    return steps


@kernel
def _advance(matrix: TourMatrix, plans: Array, frozen_counts: Array, search: _Search, first: bool, budget: int) -> int:
    """Go on for about this many steps."""
    at, state, k, steps = search.at, search.state, plans.shape[1], 0
    while state[_SIGNATURE] < len(plans) and steps < budget and not (first and state[_WINNER] >= 0):
        plan, frozen = plans[state[_SIGNATURE]], frozen_counts[state[_SIGNATURE]]
        depth = -1
        if state[_STARTED]:  # Move on the last frozen edge, but for the innermost, that still can.
            depth = frozen - 2
            while depth >= 0 and at[plan[depth].edge] == matrix.n - 1 - k + np.int64(plan[depth].edge):
                depth -= 1
            if depth < 0:
                state[_SIGNATURE], state[_STARTED] = state[_SIGNATURE] + 1, 0
                continue
            at[plan[depth].edge] += 1
        state[_STARTED] = 1
        for d in range(max(depth, 0), frozen):
            step = plan[d]
            if d > depth:
                at[step.edge] = at[step.before] + np.int64(step.edge) - np.int64(step.before)
            search.partial[d + 1] = search.partial[d] + _frozen_cost(matrix, step, at, at[step.edge])
        steps += _last_frozen(matrix, plan, frozen, search)
    return steps


def search_signatures(matrix: TourMatrix, all_plans: list[Plans], best: Best, first: bool = False) -> None:
    """Improve `best` by the moves of these plans; with `first`, stop as soon as it improves."""
    n, wide = matrix.n, np.float64 if matrix.cells.dtype.kind == "f" else np.int64
    with Progress("k-moves", sum(predicted_steps(plans, n) for plans in all_plans)) as progress:
        done = 0
        for plans in all_plans:
            k = plans.steps.shape[1]
            state, at = np.array([0, 0, -1]), np.array([-1, *range(k), n])
            table = np.empty(n, wide), np.empty((k, n), np.int64), np.empty(n, wide)
            search = _Search(state, at, np.zeros(k + 1, wide), np.array([best.cost], wide), at[:k].copy(), *table)
            while state[_SIGNATURE] < len(plans.steps) and not (first and state[_WINNER] >= 0):
                steps = _advance(matrix, plans.steps, plans.frozen, search, first, slice_steps())
                count(steps)
                done += steps
                progress.reach(done)
            if state[_WINNER] >= 0:
                best.offer(search.best[0].item(), search.best_at, plans.signatures[state[_WINNER]])
