"""The vertices within a given weight of one vertex, in linear space: by a kd-tree, or else by scanning a row."""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.metrics import EXPLICIT
from finetsp.algorithms.model.shadows import Shadow, length_of, longest_chord, shadow_of
from finetsp.algorithms.model.weights import Weights, fill_row, weight
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmax, largest_value
from finetsp.algorithms.search.memo import Memo, is_full, new_memo, remember
from finetsp.algorithms.structures.kdtree import (
    KdTree,
    build_kdtree,
    node_after,
    place_of,
    square_to_box,
    square_to_row,
)

NO_TARGET = -1
_LEAF_SIZE = 8
_TINY = 1e-307  # A ball whose radius vanishes when squared still holds the points at its centre.
_CHUNK = 64  # Asking whether a chunk has a light weight vectorises, and most have none.
_CELLS_PER_STEP = 4  # Scanning this many weights of a row takes as long as one step in the tree.


class Space(NamedTuple):
    shadow: Shadow
    tree: KdTree
    leaf: Array  # Per vertex: its node.
    reach: Array  # Per node: no tour edge at its vertices is longer, in the shadow.


class Neighbours(NamedTuple):
    weights: Weights
    space: Space
    lightest: Array  # Per vertex: no edge at it weighs less.
    row: Array  # Room for a row of a matrix. It is empty if the rows are the vertices', and can be read as they are.
    memo: Memo


@kernel
def _find_lightest(matrix: Array, lightest: Array) -> None:
    for vertex in range(len(matrix)):
        least = largest_value(matrix)
        for part in (matrix[vertex, :vertex], matrix[vertex, vertex + 1 :]):
            for at in range(len(part)):
                least = part[at] if part[at] < least else least
        lightest[vertex] = least


def _new_space(weights: Weights, n: int) -> Space:
    shadow = shadow_of(weights)
    tree, leaf = build_kdtree(shadow.points, _LEAF_SIZE), np.ones(n, np.int32)
    if weights.rule != EXPLICIT:
        starts, stops = tree.span[tree.first_leaf :].T
        leaf[tree.labels] = np.repeat(np.arange(tree.first_leaf, len(tree.span)), stops - starts)
    return Space(shadow, tree, leaf, reach=np.zeros(len(tree.span)))


def new_neighbours(weights: Weights, remembered: int) -> Neighbours:
    n, dtype = max(len(weights.rows), len(weights.x)), weights.matrix.dtype
    lightest, row = np.zeros(n, dtype), np.empty(0, dtype)
    if weights.rule == EXPLICIT:
        lightest = np.empty(len(weights.matrix), dtype)
        _find_lightest(weights.matrix, lightest)
        lightest = lightest[weights.rows]
        count(weights.matrix.size // _CELLS_PER_STEP)
        if len(weights.matrix) != n or not np.array_equal(weights.rows, np.arange(n)):
            row = np.empty(n, dtype)
    memo = new_memo(n, min(n, remembered), dtype)
    memo.floors[:] = lightest
    return Neighbours(weights, _new_space(weights, n), lightest, row, memo)


@inline
def note_tour_edge(space: Space, vertex: int, value: Any) -> None:
    node, length = space.leaf[np.uint64(vertex)], (value + space.shadow.give) * space.shadow.stretch
    while node and space.reach[node] < length:
        space.reach[node] = length
        node >>= 1


@inline
def _scan(row: Array, limit: Any, found: Array) -> int:
    size, narrow = 0, row.dtype.type(min(limit, largest_value(row)))
    for start in range(0, len(row), _CHUNK):
        chunk, has_light = row[start : start + _CHUNK], False
        for at in range(len(chunk)):
            has_light |= chunk[at] < narrow
        if has_light:
            for at in range(len(chunk)):
                found[np.uint64(size)] = start + at
                size += chunk[at] < narrow
    return size


@inline
def _is_on_the_way(radius: float, out: float, back: float, reach: float, room: float) -> bool:
    """For the squared distances of a place from the vertex and from the target. One of its edges is removed.

    That edge saves at most its reach, and its other end lies at most that much nearer to the target.
    """
    return length_of(math.sqrt(out), radius) + fmax(length_of(math.sqrt(back), radius) - reach, 0.0) < room + reach


@inline
def _walk(space: Space, vertex: int, limit: Any, target: int, slack: Any, found: Array) -> tuple[int, int]:
    """The vertices in a ball, and with a target only those in an ellipse that each node's reach widens."""
    tree, shadow = space.tree, space.shadow
    here, there = place_of(shadow.points, vertex), place_of(shadow.points, target)
    square = longest_chord((limit + shadow.give) * shadow.stretch, shadow.radius) ** 2 + _TINY
    room = (slack + 3.0 * shadow.give) * shadow.stretch
    size, steps, node = 0, 0, 1
    while node:
        steps += 1
        out, reach = square_to_box(tree.box, node, here), space.reach[node]
        is_inside = out < square
        if is_inside and target != NO_TARGET:
            is_inside = _is_on_the_way(shadow.radius, out, square_to_box(tree.box, node, there), reach, room)
        if is_inside and node < tree.first_leaf:
            node *= 2
            continue
        if is_inside:
            for at in range(np.uint64(tree.span[node, 0]), np.uint64(tree.span[node, 1])):
                out = square_to_row(tree.points, at, here)
                is_kept = out < square
                if is_kept and target != NO_TARGET:
                    is_kept = _is_on_the_way(shadow.radius, out, square_to_row(tree.points, at, there), reach, room)
                found[np.uint64(size)] = tree.labels[at]
                size += is_kept
                steps += 1
        node = node_after(node)
    return size, steps


@helper
def search_neighbours(
    near: Neighbours, vertex: int, limit: Any, target: int, slack: Any, found: Array, values: Array
) -> tuple[int, int]:
    """List the other vertices at a weight below the limit, with their weights. Returns their number and the steps.

    With a target it may leave out a vertex c unless, for a tour edge cd, the path from `vertex` over c and d to the
    target costs less than the slack: w(vertex, c) - w(c, d) + w(d, target).
    """
    weights, memo, size = near.weights, near.memo, 0
    if weights.rule == EXPLICIT:
        row = near.row if len(near.row) else weights.matrix[vertex]
        if len(near.row):
            fill_row(weights, vertex, 0, row)
        listed, steps, target = _scan(row, limit, found), len(row) // _CELLS_PER_STEP, NO_TARGET
    else:
        listed, steps = _walk(near.space, vertex, limit, target, slack, found)
    for at in range(listed):
        other = as_index(found[at])
        found[size], values[size] = other, weight(weights, vertex, other)
        size += values[size] < limit and other != vertex
    if target == NO_TARGET and not is_full(memo, vertex) and limit > memo.floors[vertex]:
        remember(memo, vertex, limit, found[:size], values[:size])
    return size, steps + listed


@inline
def lighter_than(
    near: Neighbours, vertex: int, limit: Any, target: int, slack: Any, found: Array, values: Array
) -> tuple[int, int]:
    """`search_neighbours`, from the memo where that has the answer."""
    memo, row, size = near.memo, np.uint64(vertex), 0
    if limit > memo.floors[row]:
        return search_neighbours(near, vertex, limit, target, slack, found, values)
    while size < memo.sizes[row] and memo.costs[row, size] < limit:
        found[size], values[size] = memo.items[row, size], memo.costs[row, size]
        size += 1
    return size, 0
