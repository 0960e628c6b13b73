"""The greedy tour: take the edges by rising weight, unless one closes a cycle or gives a vertex a third edge.

A heap holds, for each path's end, a bound on its lightest usable edge. Ends only disappear, so bounds only rise.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.instance import Instance, as_instance
from finetsp.algorithms.model.metrics import EXPLICIT
from finetsp.algorithms.model.shadows import Shadow, length_of, shadow_of
from finetsp.algorithms.model.tour import Tour
from finetsp.algorithms.model.weights import Weights, reordered, weight
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import largest_value
from finetsp.algorithms.structures.kdtree import STACK_SIZE, KdTree, build_kdtree, place_of, square_to_box

_LEAF_SIZE = 8


class _Paths(NamedTuple):
    """Vertices are named by their place in the tree."""

    weights: Weights
    shadow: Shadow
    tree: KdTree
    ends_below: Array  # Per node.
    links: Array  # Per vertex: its two neighbours, or -1.
    far: Array  # Per end: its path's other end.
    nearest: Array  # Per end: where its lightest usable edge led when it last looked, or -1.
    heap: Array
    keys: Array
    stack: Array


@inline
def _is_usable(paths: _Paths, end: int, other: int) -> bool:
    return paths.links[other, 1] < 0 and other != end and other != paths.far[end]


@inline
def _look(paths: _Paths, end: int) -> tuple[Any, int]:
    """Find the end's lightest usable edge. Returns its weight and the steps taken."""
    tree, shadow, stack, explicit = paths.tree, paths.shadow, paths.stack, paths.weights.rule == EXPLICIT
    here = place_of(tree.points, 0 if explicit else end)
    best, steps, size, stack[0] = largest_value(paths.keys), 0, 1, 1
    while size:
        size, steps, node = size - 1, steps + 1, stack[size - 1]
        away = length_of(math.sqrt(square_to_box(tree.box, node, here)), shadow.radius)
        if not explicit and not (paths.ends_below[node] and best > 0 and away < (best + shadow.give) * shadow.stretch):
            continue
        if node < tree.first_leaf:
            right = square_to_box(tree.box, 2 * node + 1, here) < square_to_box(tree.box, 2 * node, here)
            stack[size], stack[size + 1], size = 2 * node + 1 - right, 2 * node + right, size + 2
            continue
        for other in range(tree.span[node, 0], len(paths.far) if explicit else tree.span[node, 1]):
            steps += 1
            if _is_usable(paths, end, other):
                value = weight(paths.weights, end, other)
                if value < best:
                    best, paths.nearest[end] = value, other
    return best, steps


@inline
def _link(paths: _Paths, end: int, other: int) -> None:
    full, node = paths.links[end, 0] >= 0, 1
    paths.links[end, int(full)] = other
    while full and node < len(paths.ends_below):
        paths.ends_below[node] -= 1
        node = 2 * node + (node < paths.tree.first_leaf and end >= paths.tree.span[2 * node, 1])


@inline
def _sift_down(paths: _Paths, size: int, end: int, key: Any) -> None:
    at, keys = 0, paths.keys
    while 2 * at + 1 < size:
        child = 2 * at + 1 + int(2 * at + 2 < size and keys[2 * at + 2] < keys[2 * at + 1])
        if keys[child] >= key:
            break
        paths.heap[at], keys[at], at = paths.heap[child], keys[child], child
    paths.heap[at], keys[at] = end, key


@kernel
def _join(paths: _Paths, looked: int, size: int, edges: int, budget: int) -> tuple[int, int, int, int]:
    """A slice of the work. Until every vertex has looked once, it fills the keys for the caller to sort."""
    n, steps = len(paths.far), 0
    filling = looked < n
    while steps < budget and (looked < n if filling else edges < n - 1):
        end, key, steps = looked if filling else paths.heap[0], paths.keys[0], steps + 1
        other = paths.nearest[end]
        if paths.links[end, 1] >= 0:
            size -= 1
            _sift_down(paths, size, paths.heap[size], paths.keys[size])
        elif filling or not _is_usable(paths, end, other):
            key, spent = _look(paths, end)
            steps += spent
            if filling:
                paths.keys[end], looked = key, looked + 1
            else:
                _sift_down(paths, size, end, key)
        else:
            _link(paths, end, other)
            _link(paths, other, end)
            one, two, edges = paths.far[end], paths.far[other], edges + 1
            paths.far[one], paths.far[two] = two, one
    return looked, size, edges, steps


@kernel
def _follow(links: Array, start: int, order: Array) -> None:
    before = -1
    for at in range(len(order)):
        order[at], before, start = start, start, links[start, 0] + links[start, 1] - before


def greedy_tour(instance: Instance) -> Tour:
    """The tour that takes the lightest edges first: a good start for `local_search`. Ties fall in no stated order."""
    n, weights = as_instance(instance).n, instance.weights
    if n <= 3:
        return Tour(np.arange(n), instance.length(np.arange(n)))
    shadow = shadow_of(weights)
    tree = build_kdtree(shadow.points, _LEAF_SIZE)
    names = np.arange(n) if weights.rule == EXPLICIT else tree.labels
    ends_below, links = tree.span[:, 1] - tree.span[:, 0], np.full((n, 2), -1)
    arrays = np.arange(n), np.full(n, -1), np.empty(n, np.int64), np.empty(n, weights.matrix.dtype)
    paths = _Paths(reordered(weights, names), shadow, tree, ends_below, links, *arrays, np.empty(STACK_SIZE, np.int64))
    looked, size, edges = 0, n, 0
    with Progress("greedy tour", 2 * n) as progress:
        while edges < n - 1:
            filling = looked < n
            looked, size, edges, steps = _join(paths, looked, size, edges, slice_steps())
            if filling and looked == n:
                paths.heap[:] = np.argsort(paths.keys, kind="stable")
                paths.keys.sort()
            count(steps)
            progress.reach(looked + edges)
    order = np.empty(n, np.int64)
    _follow(links, int(np.argmin(links[:, 1])), order)
    order = np.roll(names[order], -int(np.argmin(names[order])))
    return Tour(order, instance.length(order))
