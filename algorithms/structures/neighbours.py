"""The vertices within a given weight of one vertex, in linear space: by a kd-tree, or else by scanning a row.

Each vertex remembers the nearest few that its searches have found, which answers most later ones.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model import metrics
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.weights import Weights, fill_row, weight
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import largest_value
from finetsp.algorithms.structures.kdtree import KdTree, build_kdtree, points_in_disk

_LEAF_SIZE = 16
_CHUNK = 64  # Asking whether a chunk has a light weight vectorises, and most have none.
_REMEMBERED = 16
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
    in_place: bool  # Whether the matrix's rows are the vertices', and can be read as they are.
    known: Array  # Per vertex: its nearest vertices, and last their number.
    known_weights: Array  # Their weights, rising; and last a weight below which none is missing.


@kernel
def _find_lightest(matrix: Array, lightest: Array) -> None:
    for vertex in range(len(matrix)):
        least = largest_value(matrix)
        for part in (matrix[vertex, :vertex], matrix[vertex, vertex + 1 :]):
            for at in range(len(part)):
                least = part[at] if part[at] < least else least
        lightest[vertex] = least


def new_neighbours(instance: Instance) -> Neighbours:
    weights, n, dtype = instance.weights, instance.n, instance.weights.matrix.dtype
    stretch = _STRETCH.get(weights.rule, 0.0) * _SLACK / weights.unit
    tree = build_kdtree(np.column_stack([weights.x, weights.y]) if stretch else np.zeros((1, 2)), _LEAF_SIZE)
    lightest = np.zeros(n, dtype)
    if weights.rule == metrics.EXPLICIT:
        lightest = np.empty(len(weights.matrix), dtype)
        _find_lightest(weights.matrix, lightest)
        lightest = lightest[weights.rows]
        count(weights.matrix.size)
    in_place = len(weights.matrix) == n and np.array_equal(weights.rows, np.arange(n))
    known, known_weights = np.zeros((n, _REMEMBERED + 1), np.int32), np.empty((n, _REMEMBERED + 1), dtype)
    known_weights[:, -1] = lightest
    return Neighbours(weights, tree, stretch, lightest, np.empty(n, dtype), in_place, known, known_weights)


@inline
def _scan(row: Array, limit: Any, found: Array) -> int:
    size, narrow = 0, row.dtype.type(min(limit, largest_value(row)))
    for start in range(0, len(row), _CHUNK):
        chunk, light = row[start : start + _CHUNK], False
        for at in range(len(chunk)):
            light |= chunk[at] < narrow
        for at in range(len(chunk) if light else 0):
            found[np.uint64(size)] = start + at
            size += chunk[at] < narrow
    return size


@inline
def _remember(near: Neighbours, vertex: int, limit: Any, found: Array) -> None:
    known, values, size = near.known[vertex], near.known_weights[vertex], 0
    for other in found:
        value = weight(near.weights, vertex, other)
        if other != vertex and (size < _REMEMBERED or value < values[size - 1]):
            size = at = min(size + 1, _REMEMBERED)
            while at > 1 and values[at - 2] > value:
                known[at - 1], values[at - 1], at = known[at - 2], values[at - 2], at - 1
            known[at - 1], values[at - 1] = other, value
    known[_REMEMBERED], values[_REMEMBERED] = size, min(limit, largest_value(values))
    if size == _REMEMBERED:
        values[_REMEMBERED] = min(values[_REMEMBERED], values[size - 1])


@helper
def _search(near: Neighbours, vertex: int, limit: Any, found: Array) -> tuple[int, int]:
    weights, steps = near.weights, len(near.row)
    if near.stretch:
        size, steps = points_in_disk(near.tree, weights.x[vertex], weights.y[vertex], limit * near.stretch, found)
    else:
        if not near.in_place:
            fill_row(weights, vertex, 0, near.row)
        size = _scan(weights.matrix[vertex] if near.in_place else near.row, limit, found)
    if near.known[vertex, _REMEMBERED] < _REMEMBERED and size <= 4 * _REMEMBERED:
        _remember(near, vertex, limit, found[:size])
    return size, steps


@inline
def lighter_than(near: Neighbours, vertex: int, limit: Any, found: Array) -> tuple[int, int]:
    """List all vertices at a weight below the limit, and maybe a few more. Returns their number and the steps."""
    at, size = np.uint64(vertex), 0
    if limit > near.known_weights[at, _REMEMBERED]:
        return _search(near, vertex, limit, found)
    while size < near.known[at, _REMEMBERED] and near.known_weights[at, size] < limit:
        found[size] = near.known[at, size]
        size += 1
    return size, size
