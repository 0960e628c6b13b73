"""The vertices within a given weight of one vertex, in linear space: by a kd-tree, or else by scanning a row."""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms import metrics
from finetsp.algorithms.instance import Instance
from finetsp.algorithms.jit import Array, helper, kernel
from finetsp.algorithms.meter import count
from finetsp.algorithms.simd import largest_value
from finetsp.algorithms.structures.kdtree import KdTree, build_kdtree, points_in_disk
from finetsp.algorithms.weights import Weights, fill_row

_LEAF_SIZE = 16
_CHUNK = 64  # Counting a chunk's light weights vectorises, and most chunks have none.
_SLACK = 1.0 + 1e-14
# The distance in x and y is at most this many times the weight.
_STRETCH = {
    **dict.fromkeys([metrics.EUCLIDEAN, metrics.EUC, metrics.CEIL, metrics.MAN], 1.0),
    metrics.ATT: math.sqrt(10),
    metrics.MAX: math.sqrt(2),
}


class Neighbours(NamedTuple):
    weights: Weights
    tree: KdTree
    stretch: float  # From a weight to a radius in the tree; 0 if there is no tree.
    lightest: Array  # Per vertex: no edge at it weighs less.
    row: Array


@kernel
def _find_lightest(weights: Weights, row: Array, lightest: Array) -> None:
    for vertex in range(len(row)):
        fill_row(weights, vertex, 0, row)
        row[vertex] = least = largest_value(row)
        for other in range(len(row)):
            least = min(least, row[other])
        lightest[vertex] = least


def new_neighbours(instance: Instance) -> Neighbours:
    weights, n = instance.weights, instance.n
    stretch = _STRETCH.get(weights.rule, 0.0) * _SLACK / weights.unit
    tree = build_kdtree(np.column_stack([weights.x, weights.y]) if stretch else np.zeros((1, 2)), _LEAF_SIZE)
    lightest, row = np.zeros(n, weights.matrix.dtype), np.empty(n, weights.matrix.dtype)
    if weights.rule == metrics.EXPLICIT:
        _find_lightest(weights, row, lightest)
        count(n * n)
    return Neighbours(weights, tree, stretch, lightest, row)


@helper
def lighter_than(near: Neighbours, vertex: int, limit: Any, found: Array) -> tuple[int, int]:
    """List all vertices at a weight below the limit, and maybe a few more. Returns their number and the steps."""
    weights, size = near.weights, 0
    if near.stretch:
        return points_in_disk(near.tree, weights.x[vertex], weights.y[vertex], limit * near.stretch, found)
    fill_row(weights, vertex, 0, near.row)
    for start in range(0, len(near.row), _CHUNK):
        chunk, light = near.row[start : start + _CHUNK], 0
        for at in range(len(chunk)):
            light += chunk[at] < limit
        for at in range(len(chunk) if light else 0):
            found[np.uint64(size)] = start + at
            size += chunk[at] < limit
    return size, len(near.row)
