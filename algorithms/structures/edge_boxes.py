"""Boxes around runs of consecutive tour edges. A good tour keeps them small, and they take linear time to build.

The tree is implicit, as in `kdtree.py`: leaf v holds the `LEAF` edges from (v - first_leaf) LEAF on.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import Plane, norm
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmax, fmin

LEAF = 8
_NOWHERE = 2.0**505  # An empty node's box is a point farther from any vertex than a move can reach.


class EdgeBoxes(NamedTuple):
    plane: Plane  # In the order of the tour, with the first point again at the end.
    lengths: Array
    box: Array
    longest: Array  # Per node: its longest edge, or -1 if it has none.
    first_leaf: int


@kernel
def _build(tree: EdgeBoxes) -> int:
    x, y, box, n = tree.plane.x, tree.plane.y, tree.box, len(tree.lengths)
    for edge in range(n):
        tree.lengths[edge] = norm(x[edge + 1] - x[edge], y[edge + 1] - y[edge])
    for node in range(len(box) - 1, 0, -1):
        start, left, right = (node - tree.first_leaf) * LEAF, 2 * node, 2 * node + 1
        low_x = low_y = high_x = high_y = _NOWHERE
        longest = -1.0
        if start < 0:
            right = right if tree.longest[right] >= 0.0 else left
            low_x, low_y = fmin(box[left, 0, 0], box[right, 0, 0]), fmin(box[left, 0, 1], box[right, 0, 1])
            high_x, high_y = fmax(box[left, 1, 0], box[right, 1, 0]), fmax(box[left, 1, 1], box[right, 1, 1])
            longest = fmax(tree.longest[left], tree.longest[right])
        elif start < n:
            low_x, low_y, high_x, high_y = x[start], y[start], x[start], y[start]
            for at in range(start + 1, min(start + LEAF, n) + 1):
                low_x, low_y, high_x, high_y = (
                    fmin(low_x, x[at]),
                    fmin(low_y, y[at]),
                    fmax(high_x, x[at]),
                    fmax(high_y, y[at]),
                )
                longest = fmax(longest, tree.lengths[at - 1])
        box[node, 0, 0], box[node, 0, 1], box[node, 1, 0], box[node, 1, 1] = low_x, low_y, high_x, high_y
        tree.longest[node] = longest
    return 2 * n + len(box)


def edge_boxes(plane: Plane) -> EdgeBoxes:
    n = len(plane.x)
    closed, first_leaf = (
        Plane(np.append(plane.x, plane.x[0]), np.append(plane.y, plane.y[0]), 0),
        1 << ((n - 1) // LEAF).bit_length(),
    )
    tree = EdgeBoxes(closed, np.empty(n), np.empty((2 * first_leaf, 2, 2)), np.empty(2 * first_leaf), first_leaf)
    count(_build(tree))
    return tree


@inline
def leaf_edges(tree: EdgeBoxes, node: int) -> tuple[int, int]:
    start = (node - tree.first_leaf) * LEAF
    return start, min(start + LEAF, len(tree.lengths))


@inline
def box_gap(box: Array, one: int, other: int) -> float:
    dx = fmax(fmax(box[one, 0, 0] - box[other, 1, 0], box[other, 0, 0] - box[one, 1, 0]), 0.0)
    dy = fmax(fmax(box[one, 0, 1] - box[other, 1, 1], box[other, 0, 1] - box[one, 1, 1]), 0.0)
    return norm(dx, dy)
