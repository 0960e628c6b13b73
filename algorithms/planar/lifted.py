"""Detection as range searching (Theorem 8), on a practical partition tree without the paper's worst-case proof.

Edge j is the point (p_j, p_(j+1)) in R⁴, and edge i asks for one in its semi-algebraic range Q_i. For 3-opt,
the pair (e_i, e_j) is a point in R⁸, and edge k asks, for each of the four types, for one with j < k.

Points and queries are held in the same kd-tree in R⁴, and its products with itself are the cells in R⁸, so
those n² points are never stored. A cell of points and a cell of queries are dropped together when interval
bounds show that no point lies in any of the ranges: the paper's primal-dual trade-off, in batch form.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TYPES
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import DISCOUNT
from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.exchanges import NO_MOVE, Route, found_move, new_route, try_three, try_two
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import SLICE_STEPS, Progress
from finetsp.algorithms.structures.kdtree import STACK_SIZE, KdTree, build_kdtree

DEPARTURE = "the paper's ranges on a kd partition tree, without its worst-case proof"

_LEAF_SIZE = 4
_SOUND = 1.0 - 0.9 * DISCOUNT  # Bounds use a slightly smaller discount, which outweighs their own rounding.
_TAIL, _HEAD = 0, 2  # The first of each end's two axes.

_SUMMARY = np.dtype([("longest", "f8"), ("first", "i8"), ("last", "i8")])


class Lifting(NamedTuple):
    tree: KdTree
    length: Array  # Of each edge, in the order of the leaves.
    summary: Array  # Per node: its longest edge, and its first and last position in the tour.


@kernel
def _summarise(lifting: Lifting) -> None:
    tree = lifting.tree
    for at, point in enumerate(tree.points):
        lifting.length[at] = _SOUND * norm(point[0] - point[2], point[1] - point[3])
    for node in range(len(lifting.summary) - 1, 0, -1):
        here = lifting.summary[node]
        if node < tree.first_leaf:
            left, right = lifting.summary[2 * node], lifting.summary[2 * node + 1]
            here.longest = max(left.longest, right.longest)
            here.first, here.last = min(left.first, right.first), max(left.last, right.last)
            continue
        here.longest, here.first, here.last = 0.0, len(tree.labels), -1
        for at in range(tree.span[node, 0], tree.span[node, 1]):
            here.longest = max(here.longest, lifting.length[at])
            here.first, here.last = min(here.first, tree.labels[at]), max(here.last, tree.labels[at])


def lift(route: Route) -> Lifting:
    x, y = route.plane.x, route.plane.y
    tree = build_kdtree(np.column_stack([x, y, np.roll(x, -1), np.roll(y, -1)]), _LEAF_SIZE)
    lifting = Lifting(tree, np.empty(len(x)), np.empty(len(tree.span), _SUMMARY))
    _summarise(lifting)
    count(len(x) + len(tree.span))
    return lifting


@inline
def _apart(box: Array, a: int, a_end: int, b: int, b_end: int) -> float:
    """The least distance from one end of an edge in cell a to one end of an edge in cell b."""
    dx = max(box[a, 0, a_end] - box[b, 1, b_end], box[b, 0, b_end] - box[a, 1, a_end], 0.0)
    dy = max(box[a, 0, a_end + 1] - box[b, 1, b_end + 1], box[b, 0, b_end + 1] - box[a, 1, a_end + 1], 0.0)
    return norm(dx, dy)


@inline
def _visit_pair(route: Route, lifting: Lifting, a: int, b: int, stack: Array, size: int) -> tuple[int, int]:
    tree, summary = lifting.tree, lifting.summary
    added = _apart(tree.box, a, _TAIL, b, _TAIL) + _apart(tree.box, a, _HEAD, b, _HEAD)
    if added >= summary[a].longest + summary[b].longest:
        return size, 1
    if a < tree.first_leaf:
        for child in range(4):
            if 2 * a + child // 2 <= 2 * b + child % 2:  # The ranges are symmetric: once is enough.
                stack[size, 0], stack[size, 1] = 2 * a + child // 2, 2 * b + child % 2
                size += 1
        return size, 1
    steps = 1
    for i in range(tree.span[a, 0], tree.span[a, 1]):
        for j in range(max(i + 1, tree.span[b, 0]), tree.span[b, 1]):  # An edge always lies in its own range.
            p, q = tree.points[i], tree.points[j]
            added = norm(p[0] - q[0], p[1] - q[1]) + norm(p[2] - q[2], p[3] - q[3])
            steps += 1
            if added < lifting.length[i] + lifting.length[j] and try_two(route, tree.labels[i], tree.labels[j]):
                return 0, steps
    return size, steps


@inline
def _may_improve(lifting: Lifting, cells: tuple[int, int, int]) -> bool:
    a, b, c = lifting.summary[cells[0]], lifting.summary[cells[1]], lifting.summary[cells[2]]
    if max(a.first + 1, b.first) > min(b.last, c.last - 1):  # No i < j < k.
        return False
    for kind in range(len(TYPES)):
        added = 0.0
        for p, q in TYPES[kind]:
            added += _apart(lifting.tree.box, cells[p >> 1], _HEAD * (p & 1), cells[q >> 1], _HEAD * (q & 1))
        if added < a.longest + b.longest + c.longest:
            return True
    return False


@helper
def _visit_triple(route: Route, lifting: Lifting, stack: Array, size: int) -> tuple[int, int]:
    tree, a, b, c = lifting.tree, stack[size, 0], stack[size, 1], stack[size, 2]
    if not _may_improve(lifting, (a, b, c)):
        return size, 1
    if a < tree.first_leaf:
        for child in range(8):
            stack[size, 0], stack[size, 1] = 2 * a + child // 4, 2 * b + child // 2 % 2
            stack[size, 2] = 2 * c + child % 2
            size += 1
        return size, 1
    steps = 1
    for i in tree.labels[tree.span[a, 0] : tree.span[a, 1]]:
        for j in tree.labels[tree.span[b, 0] : tree.span[b, 1]]:
            for k in tree.labels[tree.span[c, 0] : tree.span[c, 1]]:
                steps += 1
                if i < j < k and try_three(route, i, j, k):
                    return 0, steps
    return size, steps


@kernel
def _advance(route: Route, lifting: Lifting, k: int, stack: Array, size: int, budget: int) -> tuple[int, int]:
    steps = 0
    while size > 0 and steps < budget:
        size -= 1
        if k == 2:
            size, taken = _visit_pair(route, lifting, stack[size, 0], stack[size, 1], stack, size)
        else:
            size, taken = _visit_triple(route, lifting, stack, size)
        steps += taken
    return size, steps


def finishes(route: Route, lifting: Lifting, k: int, budget: int = 2**62) -> bool:
    """Search for moves of exactly k edges until one is recorded or none is left; False if over budget."""
    stack, size, done = np.ones((STACK_SIZE, 3), np.int64), 1, 0
    with Progress(f"{k}-moves tried", None) as progress:
        while size > 0 and route.move[3] == NO_MOVE:
            if done >= budget:
                return False
            size, steps = _advance(route, lifting, k, stack, size, min(budget - done, SLICE_STEPS))
            count(steps)
            done += steps
            progress.reach(done)
    return True


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    lifting = lift(route)
    for size in range(2, k + 1):
        finishes(route, lifting, size)
    return found_move(route)
