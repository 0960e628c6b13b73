"""2-opt detection by walking the edge boxes against each other: linear on ordinary tours, and quadratic at worst."""

import math

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.exchanges import KEPT, Route, try_two
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmin
from finetsp.algorithms.structures.edge_boxes import EdgeBoxes, box_gap, leaf_edges
from finetsp.algorithms.structures.kdtree import STACK_SIZE, squared_box_distance


@inline
def _reaches(tour: EdgeBoxes, edge: int, node: int) -> bool:
    x, y = tour.plane.x, tour.plane.y
    added = math.sqrt(squared_box_distance(tour.box, node, x[edge], y[edge]))
    added += math.sqrt(squared_box_distance(tour.box, node, x[edge + 1], y[edge + 1]))
    return added < KEPT * (tour.lengths[edge] + tour.longest[node])


@inline
def _improves(route: Route, tour: EdgeBoxes, e: int, start: int, stop: int) -> bool:
    x, y, least = tour.plane.x, tour.plane.y, np.inf
    for f in range(np.uint64(start), np.uint64(stop)):
        added = norm(x[f] - x[e], y[f] - y[e]) + norm(x[f + np.uint64(1)] - x[e + 1], y[f + np.uint64(1)] - y[e + 1])
        least = fmin(least, added - KEPT * (tour.lengths[e] + tour.lengths[f]))
    for f in range(start, stop if least < 0.0 else start):  # noqa: SIM110
        if try_two(route, e, f):
            return True
    return False


@kernel
def _walk(route: Route, tour: EdgeBoxes, stack: Array, budget: int) -> int:
    box, size, steps = tour.box, 1, 0
    stack[0, 0] = stack[0, 1] = 1
    while size and steps < budget:
        size, steps = size - 1, steps + 1
        a, b = stack[size, 0], stack[size, 1]
        if 2.0 * box_gap(box, a, b) >= tour.longest[a] + tour.longest[b]:
            continue
        if box[a, 1, 0] - box[a, 0, 0] + (box[a, 1, 1] - box[a, 0, 1]) < box[b, 1, 0] - box[b, 0, 0] + (
            box[b, 1, 1] - box[b, 0, 1]
        ):
            a, b = b, a
        if a >= tour.first_leaf:
            reached = False
            for e in range(leaf_edges(tour, a)[0], leaf_edges(tour, a)[1]):
                steps += 1
                near = a == b or _reaches(tour, e, b)
                reached |= near
                if near and b >= tour.first_leaf:
                    start, stop = leaf_edges(tour, b)
                    start = min(e + 2, stop) if a == b else start
                    steps += stop - start
                    if _improves(route, tour, e, start, stop):
                        return steps
            if not reached or b >= tour.first_leaf:
                continue
            a, b = b, a
        stack[size, 0], stack[size, 1] = 2 * a + 1, 2 * a + 1 if a == b else b
        stack[size + 1, 0], stack[size + 1, 1] = 2 * a, 2 * a + 1 if a == b else b
        stack[size + 2, 0] = stack[size + 2, 1] = 2 * a
        size += 2 + (a == b)
    return -steps if size else steps


def finishes(route: Route, tour: EdgeBoxes, budget: int) -> bool:
    """Record an improving 2-move if there is one; False if over budget."""
    steps = _walk(route, tour, np.empty((STACK_SIZE, 2), np.int64), budget)
    count(abs(steps))
    return steps >= 0
