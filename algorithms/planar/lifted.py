"""Detection as range searching (Theorem 8), on a practical partition tree without the paper's worst-case proof.

Edge j is the point (p_j, p_(j+1)) in R⁴, and edge i asks for one in its semi-algebraic range Q_i. For 3-opt,
the pair (e_i, e_j) is a point in R⁸, and edge k asks, for each of the four types, for one with j < k.

Points and queries are held in the same kd-tree in R⁴, and its products with itself are the cells in R⁸, so
those n² points are never stored. A cell of points and a cell of queries are dropped together when interval
bounds show that no point lies in any of the ranges: the paper's primal-dual trade-off, in batch form.

Two choices keep the bounds sharp where lengths span many scales. A leaf holds one edge, since a leaf of several can
mix scales. And only the widest cell of a pair or triple is split, since its width is what blurs the bound.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TYPES
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.exchanges import KEPT, NO_MOVE, Route, found_move, new_route, try_three, try_two
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import fmax
from finetsp.algorithms.structures.kdtree import STACK_SIZE, KdTree, build_kdtree

_TAIL, _HEAD = 0, 2  # The first of each end's two axes.
_ONE_EDGE = -1.0  # The width of a cell that cannot be split.

_CELL = np.dtype(
    [
        ("longest", "f8"),  # What removing its longest edge counts for.
        ("width", "f8"),  # The longest side of its box.
        ("first", "i8"),  # The first and last of its edges' positions in the tour.
        ("last", "i8"),
    ]
)


class Lifting(NamedTuple):
    tree: KdTree
    cells: Array  # Per node. Those below a cell of one edge are never read.


@kernel
def _summarise(lifting: Lifting) -> None:
    tree = lifting.tree
    for node in range(len(lifting.cells) - 1, 0, -1):
        cell = lifting.cells[node]
        start, stop = tree.span[node, 0], tree.span[node, 1]
        if stop - start == 1:
            point = tree.points[start]
            cell.longest = KEPT * norm(point[0] - point[2], point[1] - point[3])
            cell.width = _ONE_EDGE
            cell.first = cell.last = tree.labels[start]
        elif stop - start > 1:
            left, right = lifting.cells[2 * node], lifting.cells[2 * node + 1]
            cell.longest = max(left.longest, right.longest)
            cell.first = min(left.first, right.first)
            cell.last = max(left.last, right.last)
            cell.width = 0.0
            for axis in range(4):
                cell.width = fmax(cell.width, tree.box[node, 1, axis] - tree.box[node, 0, axis])


def lift(route: Route) -> Lifting:
    x, y = route.plane.x, route.plane.y
    tree = build_kdtree(np.column_stack([x, y, np.roll(x, -1), np.roll(y, -1)]), leaf_size=1)
    lifting = Lifting(tree, np.empty(len(tree.span), _CELL))
    _summarise(lifting)
    count(2 * len(x) - 1)
    return lifting


@inline
def _apart(box: Array, a: int, a_end: int, b: int, b_end: int) -> float:
    """The least distance from one end of an edge in cell a to one end of an edge in cell b."""
    one, other = np.uint64(a), np.uint64(b)
    dx = fmax(box[one, 0, a_end] - box[other, 1, b_end], box[other, 0, b_end] - box[one, 1, a_end])
    dy = fmax(box[one, 0, a_end + 1] - box[other, 1, b_end + 1], box[other, 0, b_end + 1] - box[one, 1, a_end + 1])
    return norm(fmax(dx, 0.0), fmax(dy, 0.0))


@inline
def _push_pair(stack: Array, size: int, a: int, b: int) -> int:
    stack[size, 0], stack[size, 1] = a, b
    return size + 1


@inline
def _visit_pair(route: Route, lifting: Lifting, stack: Array, size: int) -> int:
    """Drop, test or split the pair of cells at stack[size]. Returns the new size of the stack."""
    box, cells = lifting.tree.box, lifting.cells
    a, b = stack[size, 0], stack[size, 1]
    added = _apart(box, a, _TAIL, b, _TAIL) + _apart(box, a, _HEAD, b, _HEAD)
    if added >= cells[a].longest + cells[b].longest:
        return size
    if cells[a].width < cells[b].width:
        a, b = b, a
    if cells[a].width == _ONE_EDGE:
        if a != b:  # An edge always lies in its own range.
            try_two(route, cells[a].first, cells[b].first)
        return size
    if a == b:  # The ranges are symmetric, so the two halves need to meet only once.
        size = _push_pair(stack, size, 2 * a, 2 * a)
        size = _push_pair(stack, size, 2 * a, 2 * a + 1)
        return _push_pair(stack, size, 2 * a + 1, 2 * a + 1)
    size = _push_pair(stack, size, 2 * a, b)
    return _push_pair(stack, size, 2 * a + 1, b)


@inline
def _may_improve(lifting: Lifting, nodes: tuple[int, int, int]) -> bool:
    a, b, c = lifting.cells[nodes[0]], lifting.cells[nodes[1]], lifting.cells[nodes[2]]
    if max(a.first + 1, b.first) > min(b.last, c.last - 1):  # No i < j < k.
        return False
    for kind in range(len(TYPES)):
        added = 0.0
        for p, q in TYPES[kind]:
            added += _apart(lifting.tree.box, nodes[p >> 1], _HEAD * (p & 1), nodes[q >> 1], _HEAD * (q & 1))
        if added < a.longest + b.longest + c.longest:
            return True
    return False


@inline
def _visit_triple(route: Route, lifting: Lifting, stack: Array, size: int) -> int:
    """Drop, test or split the triple of cells at stack[size]. Returns the new size of the stack."""
    cells = lifting.cells
    nodes = stack[size, 0], stack[size, 1], stack[size, 2]
    if not _may_improve(lifting, nodes):
        return size
    widest = 0
    for place in range(1, 3):
        if cells[nodes[place]].width > cells[nodes[widest]].width:
            widest = place
    if cells[nodes[widest]].width == _ONE_EDGE:
        try_three(route, cells[nodes[0]].first, cells[nodes[1]].first, cells[nodes[2]].first)
        return size
    for place in range(3):
        stack[size + 1, place] = nodes[place]
    stack[size, widest] = 2 * nodes[widest]
    stack[size + 1, widest] = 2 * nodes[widest] + 1
    return size + 2


@kernel
def _advance(route: Route, lifting: Lifting, k: int, stack: Array, size: int, budget: int) -> tuple[int, int]:
    steps = 0
    while size > 0 and steps < budget and route.move["kind"] == NO_MOVE:
        if k == 2:
            size = _visit_pair(route, lifting, stack, size - 1)
        else:
            size = _visit_triple(route, lifting, stack, size - 1)
        steps += 1
    return size, steps


def _find(route: Route, lifting: Lifting, k: int) -> None:
    """Search for moves of exactly k edges until one is recorded or none is left."""
    stack = np.ones((STACK_SIZE, 3), np.int64)  # It starts with the root, paired with itself.
    size, done = 1, 0
    with Progress(f"{k}-moves tried", None) as progress:
        while size > 0 and route.move["kind"] == NO_MOVE:
            size, steps = _advance(route, lifting, k, stack, size, slice_steps())
            count(steps)
            done += steps
            progress.reach(done)


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    lifting = lift(route)
    for size in range(2, k + 1):
        _find(route, lifting, size)
    return found_move(route)
