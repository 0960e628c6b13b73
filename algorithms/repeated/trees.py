"""Local search over balanced trees with reversal bits (Theorem 7 and its appendix).

For 2-opt there is a tree per tour edge, whose root holds that edge's best partner: O(n log n) per move, after
O(n²) set-up. For 3-opt there is a tree per pair of vertices. Two edges i < j leave two loose ends for each type
of move, and their tree gives the best third edge after j as a range minimum: O(n² log n) per move, in O(n³)
space. The paper reads the root here too, but which moves are valid depends on the side that the third edge is on.
"""

from typing import Any

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TWO_MOVE, TYPES, type_signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.repeated.cost_tree import Costs, apply_move, cost_tree_bytes, leaf_costs, new_costs
from finetsp.algorithms.repeated.steps import Steps, step_by
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import argmin_plus, largest_value
from finetsp.algorithms.structures.reversible_tree import root_of, suffix_pieces

# Per type: the ends of edges i and j that are joined to each other, and those joined to edge k's tail and head.
_ENDS = np.array([[*first, *(end for end, _ in sorted(rest, key=lambda e: e[1]))] for first, *rest in TYPES])


@kernel
def _best_pair(costs: Costs) -> tuple[Any, int, int]:
    """A column keeps its edge's first direction, so an edge that is now reversed reads MinRevCost."""
    items, backward, root = costs.shape.items, costs.shape.backward, root_of(costs.shape)
    n = len(items)
    top, flip = costs.least[root - n], costs.shape.nodes[root].flip
    best, first, second = top[0, 0] - top[0, 0], -1, -1
    for at, edge in enumerate(items):
        cost = top[flip ^ backward[edge], edge] - costs.removed[edge]
        if cost < best:
            best, first = cost, at
    if first >= 0:
        own, least = costs.least[n], top[0, 0] - top[0, 0]
        leaf_costs(costs, items[first], costs.ends, own)
        for at, edge in enumerate(items):
            cost = own[backward[items[first]] ^ backward[edge], edge] - costs.removed[edge]
            if at != first and (second < 0 or cost < least):
                least, second = cost, at
    return best, min(first, second), max(first, second)


@inline
def _range_minimum(costs: Costs, matrix: TourMatrix, pieces: Array, position: Array, p: int, q: int) -> Any:
    """The least cost, for the loose ends p and q, over the edges in these subtrees."""
    n, low, high, least = matrix.n, min(p, q), max(p, q), largest_value(costs.least)
    for piece in pieces:
        node, flip = piece >> 1, piece & 1
        if node >= n:
            cost = costs.least[node - n, flip ^ (p < q), high * (high + 1) // 2 + low]
        else:
            tail, head = position[costs.ends[flip, node]], position[costs.ends[1 - flip, node]]
            added = matrix.cells[tail * matrix.stride + position[p]] + matrix.cells[head * matrix.stride + position[q]]
            cost = added - costs.removed[node]
        least = min(least, cost)
    return least


@kernel
def _best_triple(
    costs: Costs, matrix: TourMatrix, order: Array, position: Array, pieces: Array
) -> tuple[Any, int, int, int, int, int]:
    n, cells, steps = matrix.n, matrix.cells, 0
    best, best_i, best_j, best_kind = cells[0] - cells[0], -1, -1, -1
    for j in range(1, n - 1):
        after = pieces[: suffix_pieces(costs.shape.nodes, root_of(costs.shape), j + 1, pieces)]
        for i in range(j):
            ends = (i, i + 1, j, j + 1)
            for kind in range(len(_ENDS)):
                a, b, p, q = (
                    ends[_ENDS[kind, 0]],
                    ends[_ENDS[kind, 1]],
                    ends[_ENDS[kind, 2]],
                    ends[_ENDS[kind, 3]],
                )
                cost = cells[b * matrix.stride + a] - matrix.removed[i] - matrix.removed[j]
                cost += _range_minimum(costs, matrix, after, position, order[p], order[q])
                if cost < best:
                    best, best_i, best_j, best_kind = cost, i, j, kind
        steps += j * len(_ENDS) * (1 + len(after))
    if best_kind < 0:
        return best, -1, -1, -1, 0, steps
    ends, first = (best_i, best_i + 1, best_j, best_j + 1), best_j + 1
    tails, heads = (
        ends[_ENDS[best_kind, 2]] * matrix.stride + first,
        ends[_ENDS[best_kind, 3]] * matrix.stride + first + 1,
    )
    third = first + argmin_plus(cells, tails, cells, heads, matrix.removed, first, n - first)
    return best, best_i, best_j, third, best_kind, steps + n - first


def _best_move(instance: Instance, costs: Costs, order: Array, k: int) -> Best:
    if k == 2:
        best = Best()
        cost, i, j = _best_pair(costs)
        count(3 * instance.n)
        best.offer(cost, (i, j), TWO_MOVE)
        return best
    best, matrix = scan_two_moves(instance, order), tour_matrix(instance, order)
    places = order, np.argsort(order), np.empty(64, np.int64)
    cost, *cuts, kind, steps = _best_triple(costs, matrix, *places)
    count(steps)
    best.offer(cost, cuts, type_signature(kind))
    return best


def tree_bytes(instance: Instance, k: int) -> int:
    return cost_tree_bytes(instance, instance.n if k == 2 else instance.n * (instance.n + 1) // 2)


def _steps(instance: Instance, costs: Costs, order: Array, k: int) -> Steps:
    while True:
        best = _best_move(instance, costs, order, k)
        step = step_by(instance, order, best)
        if step is None:
            return
        order = step.order
        apply_move(costs, best, order)
        yield step


def start(instance: Instance, order: Array, k: int) -> Steps:
    require_memory(tree_bytes(instance, k), f"method 'trees' on {instance.n:,} vertices", "'auto' needs less")
    pairs = None if k == 2 else np.array(np.tril_indices(instance.n))
    return _steps(instance, new_costs(instance, order, pairs), order, k)
