"""A balanced kd-tree over points in any dimension, with a tight box at each node.

The tree is implicit: node 1 is the root, node v has children 2v and 2v + 1, and all leaves are on one level.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmax, fmin

STACK_SIZE = 256  # A depth-first walk of three trees at once holds at most seven entries per level.

Place = tuple[float, float, float]


class KdTree(NamedTuple):
    points: Array  # In the order of the leaves.
    labels: Array  # The row of the input that each point came from.
    span: Array  # Node v holds points[span[v, 0]:span[v, 1]].
    box: Array  # box[v, 0] and box[v, 1] are the lowest and the highest coordinates.
    first_leaf: int


@inline
def _partition(keys: Array, labels: Array, low: int, high: int, pivot: float) -> int:
    """Move the keys below the pivot to the front, with no branch that depends on them."""
    boundary = np.uint64(low)
    for at in range(np.uint64(low), np.uint64(high)):
        key, label = keys[at], labels[at]
        keys[at], labels[at] = keys[boundary], labels[boundary]
        keys[boundary], labels[boundary] = key, label
        boundary += np.uint64(key < pivot)
    return int(np.int64(boundary))


@helper
def select(keys: Array, labels: Array, low: int, high: int, rank: int) -> int:
    """Quickselect. Pivots come from pseudo-random places, so that no order of the input is slow."""
    steps, state = 0, low + 12345
    while high - low > 1:
        state = (state * 1103515245 + 12345) & 0x7FFFFFFF
        size = high - low
        offset = (state * (size // 3)) >> 31
        a, b, c = keys[low + offset], keys[low + size // 3 + offset], keys[high - 1 - offset]
        pivot = max(min(a, b), min(max(a, b), c))
        boundary = _partition(keys, labels, low, high, pivot)
        steps += size
        if boundary == low:
            boundary = _partition(keys, labels, low, high, np.nextafter(pivot, np.inf))
            steps += size
            if rank < boundary:
                break
        if rank < boundary:
            high = boundary
        else:
            low = boundary
    return steps


@inline
def _fit_box(tree: KdTree, source: Array, node: int) -> None:
    for axis in range(source.shape[1]):
        low, high = np.inf, -np.inf
        for label in tree.labels[tree.span[node, 0] : tree.span[node, 1]]:
            value = source[np.uint64(label), axis]
            low, high = min(low, value), max(high, value)
        tree.box[node, 0, axis], tree.box[node, 1, axis] = low, high


@inline
def _widest_axis(box: Array, node: int) -> int:
    best = 0
    for axis in range(1, box.shape[2]):
        if box[node, 1, axis] - box[node, 0, axis] > box[node, 1, best] - box[node, 0, best]:
            best = axis
    return best


@kernel
def _build(tree: KdTree, source: Array, keys: Array, alternate: bool) -> int:
    labels, span, box = tree.labels, tree.span, tree.box
    steps, depth, dimensions = 0, 0, source.shape[1]
    span[1, 0], span[1, 1] = 0, len(labels)
    for node in range(1, tree.first_leaf):
        depth += node == 2 << depth
        low, high = span[node, 0], span[node, 1]
        axis = depth % dimensions
        if not alternate:
            _fit_box(tree, source, node)
            axis = _widest_axis(box, node)
        for at in range(np.uint64(low), np.uint64(high)):
            keys[at] = source[np.uint64(labels[at]), axis]
        middle = (low + high) // 2
        steps += high - low + select(keys, labels, low, high, middle)
        span[2 * node, 0], span[2 * node, 1] = low, middle
        span[2 * node + 1, 0], span[2 * node + 1, 1] = middle, high
    for node in range(2 * tree.first_leaf - 1, 0, -1):
        if node >= tree.first_leaf:
            _fit_box(tree, source, node)
            continue
        for axis in range(dimensions):
            box[node, 0, axis] = min(box[2 * node, 0, axis], box[2 * node + 1, 0, axis])
            box[node, 1, axis] = max(box[2 * node, 1, axis], box[2 * node + 1, 1, axis])
    for at, label in enumerate(labels):
        for axis in range(dimensions):
            tree.points[at, axis] = source[label, axis]
    return steps + len(labels)


def build_kdtree(points: Array, leaf_size: int, alternate: bool = False) -> KdTree:
    """Split at medians, along each node's widest axis or else along the axes in turn.

    Only the second has the O(√n + output) bound for rectangles; the first is faster on thin inputs.
    """
    n, dimensions = points.shape
    first_leaf = 1 << (max(n - 1, 0) // leaf_size).bit_length()
    span, box = np.zeros((2 * first_leaf, 2), np.int64), np.zeros((2 * first_leaf, 2, dimensions))
    tree = KdTree(np.empty((n, dimensions)), np.arange(n), span, box, first_leaf)
    count(_build(tree, np.ascontiguousarray(points), np.empty(n), alternate))
    return tree


@inline
def squared_box_distance(box: Array, node: int, x: float, y: float) -> float:
    at = np.uint64(node)
    dx = x - fmin(fmax(x, box[at, 0, 0]), box[at, 1, 0])
    dy = y - fmin(fmax(y, box[at, 0, 1]), box[at, 1, 1])
    return dx * dx + dy * dy


@inline
def place_of(points: Array, row: int) -> Place:
    """A point in the plane gets a height of 0."""
    return points[row, 0], points[row, 1], points[row, 2] if points.shape[1] > 2 else 0.0


@inline
def square_to_box(box: Array, node: int, place: Place) -> float:
    """The squared distance, in a tree of two or three dimensions."""
    square = squared_box_distance(box, node, place[0], place[1])
    if box.shape[2] > 2:
        at = np.uint64(node)
        square += (place[2] - fmin(fmax(place[2], box[at, 0, 2]), box[at, 1, 2])) ** 2
    return square


@inline
def square_to_row(points: Array, row: int, place: Place) -> float:
    square = (points[row, 0] - place[0]) ** 2 + (points[row, 1] - place[1]) ** 2
    if points.shape[1] > 2:
        square += (points[row, 2] - place[2]) ** 2
    return square


@inline
def node_after(node: int) -> int:
    """The next node of a depth-first walk that skips this one's subtree, or 0. It needs no stack."""
    while node & 1:
        node >>= 1
    return node + 1 if node else 0


@helper
def points_in_disk(tree: KdTree, x: float, y: float, radius: float, found: Array) -> tuple[int, int]:
    """Write the labels of the points in the open disk to `found`; return their number and the steps taken."""
    square, size, steps, node = radius * radius, 0, 0, 1
    while node:
        steps += 1
        if squared_box_distance(tree.box, node, x, y) < square:
            if node < tree.first_leaf:
                node *= 2
                continue
            for at in range(np.uint64(tree.span[node, 0]), np.uint64(tree.span[node, 1])):
                dx, dy = tree.points[at, 0] - x, tree.points[at, 1] - y
                found[np.uint64(size)] = tree.labels[at]
                size += dx * dx + dy * dy < square
            steps += tree.span[node, 1] - tree.span[node, 0]
        node = node_after(node)
    return size, steps
