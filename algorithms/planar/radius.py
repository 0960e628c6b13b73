"""Detection by searching the disk that each vertex's tour edges span.

This is Bentley's fixed-radius search (ORSA Journal on Computing 4, 1992). The bound below is ours.

An improving move has a new edge shorter than a removed edge that it touches, so the far end lies in that disk.
With Δ the longest edge over the shortest non-zero one, this takes O(n^1.5 + n log Δ) time for 2-opt and
O(n² log Δ) for 3-opt. The proof:

1. Take two edges ab and cd, in the tour's direction, with lengths in [L, 2L). If |ac| and |bd| are both at most L/2,
   exchanging them removes at least 2L and adds at most L. The search finds that move from any of the four ends.
2. So among the edges that were searched without success, no two of one scale have both their tails and their heads in
   the same cells of a grid with cell diameter L/2.
3. If a point lies in the closed bounding square of such an edge's disk, both ends of the edge are within 5L of it. That
   leaves O(1) pairs of cells, so the point lies in O(1) squares per scale, and O(log Δ) in all. This counts edges, so
   coincident points do no harm, and a disk of radius 0 is empty.
4. A kd-tree that splits at medians along alternate axes visits O(√n + m) nodes for a square that holds m points. The
   failed searches therefore cost O(n√n + n log Δ), and the last search O(n).
5. The search for 3-moves starts only when the tour is 2-optimal, so step 3 holds for all edges. That makes O(n log Δ)
   choices of the first two edges, and each looks for a third in O(n) time.
"""

import math
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.plane import Plane, gap, norm
from finetsp.algorithms.planar.exchanges import (
    NO_MOVE,
    Route,
    ends,
    found_move,
    new_route,
    try_three,
    try_two,
)
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.structures.kdtree import (
    KdTree,
    build_kdtree,
    node_after,
    points_in_disk,
    squared_box_distance,
)

_LEAF_SIZE = 16


class Disks(NamedTuple):
    tree: KdTree
    near: Array  # Room for the vertices in one disk.
    reach: Array  # Per node: the longest tour edge at any of its vertices.


def new_disks(plane: Plane, alternate: bool) -> Disks:
    tree = build_kdtree(np.column_stack([plane.x, plane.y]), _LEAF_SIZE, alternate)
    return Disks(tree, np.empty(len(plane.x) + 1, np.int64), np.empty(len(tree.span)))


@inline
def _edge_at(route: Route, vertex: int, side: int) -> tuple[int, int]:
    """The tour edge that leaves (side 0) or enters (side 1) the vertex, and its other end."""
    edge = route.position[np.uint64(vertex)] - side
    edge = edge if edge >= 0 else len(route.order) - 1
    return edge, ends(route, edge)[1 - side]


@kernel
def _measure_reach(route: Route, disks: Disks) -> int:
    tree = disks.tree
    for node in range(len(disks.reach) - 1, 0, -1):
        if node < tree.first_leaf:
            disks.reach[node] = max(disks.reach[2 * node], disks.reach[2 * node + 1])
            continue
        disks.reach[node] = 0.0
        for vertex in tree.labels[tree.span[node, 0] : tree.span[node, 1]]:
            for side in range(2):
                length = gap(route.plane, vertex, _edge_at(route, vertex, side)[1])
                disks.reach[node] = max(disks.reach[node], length)
    return 2 * len(tree.labels) + len(disks.reach)


@inline
def _closes(route: Route, edges: tuple[int, int], t1: int, t5: int, gain: float) -> bool:
    for side in range(2):
        third, t6 = _edge_at(route, t5, side)
        if gain + gap(route.plane, t5, t6) > gap(route.plane, t6, t1) and third not in edges:
            i, k = min(edges[0], edges[1], third), max(edges[0], edges[1], third)
            if try_three(route, i, edges[0] + edges[1] + third - i - k, k):
                return True
    return False


@helper
def _third_edges(route: Route, disks: Disks, edges: tuple[int, int], t1: int, t4: int, gain: float) -> int:
    """Close the path t1 … t4, which has gained this much, by one more exchange t4 t5, t5 t6, t6 t1.

    t5 lies in the disk of that radius around t4. As |t6 t1| >= |t5 t1| - |t5 t6|, it also lies in an ellipse.
    """
    plane, tree, steps, node = route.plane, disks.tree, 0, 1
    while node:
        steps += 1
        to_t4 = math.sqrt(squared_box_distance(tree.box, node, plane.x[t4], plane.y[t4]))
        to_t1 = math.sqrt(squared_box_distance(tree.box, node, plane.x[t1], plane.y[t1]))
        if to_t4 < gain and to_t4 + to_t1 < gain + 2.0 * disks.reach[node]:
            if node < tree.first_leaf:
                node *= 2
                continue
            for at in range(np.uint64(tree.span[node, 0]), np.uint64(tree.span[node, 1])):
                steps += 1
                left = gain - norm(tree.points[at, 0] - plane.x[t4], tree.points[at, 1] - plane.y[t4])
                if left > 0.0 and _closes(route, edges, t1, tree.labels[at], left):
                    return steps
        node = node_after(node)
    return steps


@helper
def _search_around(route: Route, disks: Disks, t2: int, k: int) -> int:
    """Look for a k-move whose first new edge starts at t2, and record it. Returns the steps taken."""
    plane = route.plane
    lengths = gap(plane, t2, _edge_at(route, t2, 0)[1]), gap(plane, t2, _edge_at(route, t2, 1)[1])
    size, steps = points_in_disk(disks.tree, plane.x[t2], plane.y[t2], max(lengths), disks.near)
    for t3 in disks.near[:size]:
        if t3 == t2:
            continue
        shortcut = gap(plane, t2, t3)
        for side in range(2):
            steps += 1
            if shortcut >= lengths[side]:
                continue
            first, t1 = _edge_at(route, t2, side)
            if k == 2:
                if try_two(route, first, _edge_at(route, t3, side)[0]):
                    return steps
                continue
            for other_side in range(2):
                second, t4 = _edge_at(route, t3, other_side)
                if second != first:
                    gain = lengths[side] - shortcut + gap(plane, t3, t4)
                    steps += _third_edges(route, disks, (first, second), t1, t4, gain)
                if route.move["kind"] != NO_MOVE:
                    return steps
    return steps


@kernel
def _advance(route: Route, disks: Disks, k: int, vertex: int, budget: int) -> tuple[int, int]:
    steps = 0
    while vertex < len(route.order) and steps < budget and route.move["kind"] == NO_MOVE:
        steps += _search_around(route, disks, vertex, k)
        vertex += 1
    return vertex, steps


def finishes(route: Route, disks: Disks, k: int, budget: int = 2**62) -> bool:
    """Search for moves of exactly k edges until one is recorded or none is left; False if over budget."""
    vertex, n = 0, len(route.order)
    if k == 3:
        count(_measure_reach(route, disks))
    with Progress(f"{k}-moves", n) as progress:
        while vertex < n and route.move["kind"] == NO_MOVE:
            if budget <= 0:
                return False
            vertex, steps = _advance(route, disks, k, vertex, min(budget, slice_steps()))
            count(steps)
            budget -= steps
            progress.reach(vertex)
    return True


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    disks = new_disks(route.plane, alternate=True)
    for size in range(2, k + 1):  # The bound for 3-opt rests on the tour being 2-optimal.
        finishes(route, disks, size)
    return found_move(route)
