"""Completing pairs of edges to an improving 3-move, by a search of the edge boxes: O(n) a pair at worst."""

import math

from finetsp.algorithms.model.plane import gap
from finetsp.algorithms.planar.exchanges import KEPT, NO_MOVE, Route, try_three
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import fmin
from finetsp.algorithms.structures.edge_boxes import EdgeBoxes, leaf_edges
from finetsp.algorithms.structures.kdtree import node_after, squared_box_distance


@inline
def _search(route: Route, tour: EdgeBoxes, e: int, f: int, u: int, v: int, gain: float) -> int:
    """One end each of e and f are joined, at this gain. Look for a shorter edge to put between the others, u and v."""
    plane, short, across, node, steps = tour.plane, tour.lengths[f], gap(tour.plane, u, v), 1, 0
    while node:
        steps += 1
        reach = fmin(tour.longest[node], short)
        if across < gain + 2.0 * reach:
            to_u = math.sqrt(squared_box_distance(tour.box, node, plane.x[u], plane.y[u]))
            if to_u + math.sqrt(squared_box_distance(tour.box, node, plane.x[v], plane.y[v])) < gain + reach:
                if node < tour.first_leaf:
                    node *= 2
                    continue
                start, stop = leaf_edges(tour, node)
                to_u, to_v, steps = gap(plane, u, start), gap(plane, v, start), steps + stop - start
                for g in range(start, stop):
                    next_u, next_v = gap(plane, u, g + 1), gap(plane, v, g + 1)
                    if fmin(to_u + next_v, to_v + next_u) < gain + tour.lengths[g] and g != e and g != f:
                        i, k = min(e, f, g), max(e, f, g)
                        if try_three(route, i, e + f + g - i - k, k):
                            return steps
                    to_u, to_v = next_u, next_v
        node = node_after(node)
    return steps


@kernel
def _advance(route: Route, tour: EdgeBoxes, pairs: Array, at: int, budget: int) -> tuple[int, int]:
    steps = 0
    while at < len(pairs) and steps < budget and route.move["kind"] == NO_MOVE:
        e, f, at = pairs[at, 0], pairs[at, 1], at + 1
        for ends in range(4):
            one, other = ends & 1, ends >> 1
            if (e + one - f - other) % len(tour.lengths):  # Not the vertex that two adjacent edges share.
                gain = KEPT * (tour.lengths[e] + tour.lengths[f]) - gap(tour.plane, e + one, f + other)
                steps += _search(route, tour, e, f, e + 1 - one, f + 1 - other, gain)
    return at, steps


def complete_pairs(route: Route, tour: EdgeBoxes, pairs: Array) -> None:
    at = 0
    with Progress("3-moves", len(pairs)) as progress:
        while at < len(pairs) and route.move["kind"] == NO_MOVE:
            at, steps = _advance(route, tour, pairs, at, slice_steps())
            count(steps)
            progress.reach(at)
