"""Nearest weighted site by branch and bound over a kd-tree. It has no worst-case guarantee.

A node is skipped on the better of two lower bounds. One is its least weight plus the distance to its box.
The other holds the weights above a ramp along the node's long axis, and the distance above its tangent
plane; it stays tight on lines and smooth curves, where weight and distance nearly cancel.
"""

import math

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slices
from finetsp.algorithms.structures.kdtree import STACK_SIZE, KdTree, build_kdtree, squared_box_distance

_LEAF_SIZE = 16

# Around the centre (x, y) with unit axis (ex, ey), a site lies at t along and h across,
# and weighs at least base + slope t.
_BOUND = np.dtype(
    [(name, "f8") for name in "lightest x y ex ey slope base t_low t_high h_low h_high".split()]  # noqa: SIM905
)


@kernel
def _fit_bounds(tree: KdTree, weight: Array, bounds: Array) -> int:
    points, steps = tree.points, 0
    for node in range(1, len(bounds)):
        start, stop = tree.span[node, 0], tree.span[node, 1]
        box = tree.box[node]
        axis = int(box[1, 1] - box[0, 1] > box[1, 0] - box[0, 0])
        first = last = start
        for at in range(start, stop):
            first = at if points[at, axis] == box[0, axis] else first
            last = at if points[at, axis] == box[1, axis] else last
        dx, dy = points[last, 0] - points[first, 0], points[last, 1] - points[first, 1]
        length = norm(dx, dy)
        ex, ey, slope = 1.0, 0.0, 0.0
        if length > 0.0:
            ex, ey = dx / length, dy / length
            slope = max(-1.0, min(1.0, (weight[last] - weight[first]) / length))
        x, y = points[first, 0] + 0.5 * dx, points[first, 1] + 0.5 * dy
        lightest = base = t_low = h_low = np.inf
        t_high = h_high = -np.inf
        for at in range(start, stop):
            px, py = points[at, 0] - x, points[at, 1] - y
            t, h = px * ex + py * ey, py * ex - px * ey
            lightest, base = min(lightest, weight[at]), min(base, weight[at] - slope * t)
            t_low, t_high, h_low, h_high = min(t_low, t), max(t_high, t), min(h_low, h), max(h_high, h)
        bound = bounds[node]
        bound.x, bound.y, bound.ex, bound.ey, bound.slope = x, y, ex, ey, slope
        bound.lightest, bound.base = lightest, base
        bound.t_low, bound.t_high, bound.h_low, bound.h_high = t_low, t_high, h_low, h_high
        steps += 2 * (stop - start)
    return steps


@inline
def _lower_bound(tree: KdTree, bounds: Array, node: int, x: float, y: float) -> float:
    bound = bounds[node]
    by_box = bound.lightest + math.sqrt(squared_box_distance(tree.box, node, x, y))
    dx, dy = x - bound.x, y - bound.y
    length = norm(dx, dy)
    if length == 0.0:
        return by_box
    along = bound.slope - (dx * bound.ex + dy * bound.ey) / length
    across = (dx * bound.ey - dy * bound.ex) / length
    tilt = min(along * bound.t_low, along * bound.t_high) + min(across * bound.h_low, across * bound.h_high)
    return max(by_box, bound.base + length + tilt)


@kernel
def _search(
    tree: KdTree, weight: Array, bounds: Array, x: Array, y: Array, answers: Array, stack: Array, budget: int
) -> int:
    """Answer the queries, or give up once past the budget. Returns the steps taken."""
    points, site, steps = tree.points, 0, 0
    for query in range(len(answers)):
        qx, qy = x[query], y[query]
        best = weight[site] + norm(points[site, 0] - qx, points[site, 1] - qy)  # The last answer often holds.
        stack[0], size = 1, 1
        while size > 0:
            size -= 1
            node = stack[size]
            steps += 1
            if _lower_bound(tree, bounds, node, qx, qy) >= best:
                continue
            if node < tree.first_leaf:
                holds_best = site >= tree.span[2 * node, 1]
                stack[size], stack[size + 1] = 2 * node + 1 - holds_best, 2 * node + holds_best
                size += 2
                continue
            for at in range(tree.span[node, 0], tree.span[node, 1]):
                value = weight[at] + norm(points[at, 0] - qx, points[at, 1] - qy)
                if value < best:
                    best, site = value, at
                steps += 1
        answers[query] = site
        if steps > budget:
            break
    return steps


class WeightedKdTree:
    """A tree of the sites (x[i], y[i]) with weight[i], for each i in `labels`."""

    def __init__(self, x: Array, y: Array, weight: Array, labels: Array) -> None:
        points = np.empty((len(labels), 2))
        points[:, 0], points[:, 1] = x[labels], y[labels]
        self._tree = build_kdtree(points, _LEAF_SIZE)
        self._labels = labels[self._tree.labels]
        self._weight = weight[self._labels]
        self._bounds = np.empty(len(self._tree.span), _BOUND)
        count(_fit_bounds(self._tree, self._weight, self._bounds))

    def nearest(self, x: Array, y: Array, budget: int = 2**62) -> Array | None:
        """For each query point, the label of its nearest site; None if that takes more steps than allowed."""
        answers, stack = np.empty(len(x), np.int64), np.empty(STACK_SIZE, np.int64)
        for start, stop in slices(len(x), len(self._labels)):
            batch = x[start:stop], y[start:stop], answers[start:stop]
            steps = _search(self._tree, self._weight, self._bounds, *batch, stack, budget)
            count(steps)
            budget -= steps
            if budget < 0:
                return None
        return self._labels[answers]
