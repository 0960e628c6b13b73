"""The greedy tour: take the edges by rising weight, unless one closes a cycle or gives a vertex a third edge.

The edges are not sorted. If two paths are each other's nearest, the greedy rule joins them sooner or later, since a
join never brings paths closer. So we follow a chain of ever nearer paths until it ends in such a pair, and join that.
This is the nearest-neighbour chain, which "Euclidean TSP, Motorcycle Graphs, and Other New Applications of
Nearest-Neighbor Chains" applies to tours. It makes O(n) searches, each close to the last and so in the caches.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.instance import Instance, as_instance
from finetsp.algorithms.model.metrics import EXPLICIT, GEO, GEOM
from finetsp.algorithms.model.shadows import Shadow, length_of, shadow_of
from finetsp.algorithms.model.tour import Tour
from finetsp.algorithms.model.weights import Weights, reordered, weight
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.runtime.simd import largest_value
from finetsp.algorithms.structures.kdtree import STACK_SIZE, KdTree, Place, build_kdtree, place_of, square_to_box

_LEAF_SIZE = 8


class _Paths(NamedTuple):
    """Vertices are named by their place in the tree."""

    weights: Weights
    shadow: Shadow
    tree: KdTree
    ends_below: Array  # Per node.
    links: Array  # Per vertex: its two neighbours, or -1.
    far: Array  # Per end: its path's other end.
    nearest: Array  # Per end: where its lightest usable edge led when it last looked. At first, the end itself.
    lightest: Array  # Per end: the weight of that edge.
    chain: Array  # Ends. The lightest edge of each leads to the next one's path, and is lighter than the one before.
    stack: Array


@inline
def _is_usable(paths: _Paths, end: int, other: int) -> bool:
    return paths.links[other, 1] < 0 and other != end and other != paths.far[end]


@inline
def _weight(paths: _Paths, end: int, other: int) -> Any:
    return weight(paths.weights, min(end, other), max(end, other))  # Rounded alike from both ends.


@inline
def _least_weight(weights: Weights) -> int:
    """TSPLIB's two metrics on the globe add 1 to every distance."""
    return int(weights.rule == GEO or weights.rule == GEOM)


@inline
def _is_one_place(tree: KdTree, node: int) -> bool:
    is_one = True
    for axis in range(tree.box.shape[2]):
        is_one &= tree.box[node, 0, axis] == tree.box[node, 1, axis]
    return is_one


@inline
def _may_hold_lighter(paths: _Paths, node: int, end: int, here: Place, best: Any) -> bool:
    """A tie must rule a node out, or each search would look at every point that shares an address with the best."""
    if paths.weights.rule == EXPLICIT:
        return True
    if not paths.ends_below[node] or best <= _least_weight(paths.weights):
        return False
    shadow, span = paths.shadow, paths.tree.span
    away = length_of(math.sqrt(square_to_box(paths.tree.box, node, here)), shadow.radius)
    lighter = best if isinstance(best, float) else best - 1
    if away > (lighter + shadow.give) * shadow.stretch:
        return False
    if _is_one_place(paths.tree, node):
        return bool(_weight(paths, end, span[node, 0] if span[node, 0] != end else span[node, 1] - 1) < best)
    return True


@inline
def _takes_its_twin(paths: _Paths, end: int) -> bool:
    """Points at one place mostly follow each other in the tree, and nothing is lighter than an edge between them."""
    points = paths.tree.points
    for other in (end + 1, end - 1):
        if (
            0 <= other < len(points)
            and place_of(points, other) == place_of(points, end)
            and _is_usable(paths, end, other)
        ):
            paths.nearest[end], paths.lightest[end] = other, _weight(paths, end, other)
            return True
    return False


@helper
def _look(paths: _Paths, end: int) -> int:
    """Bring the end's lightest usable edge up to date. Returns the steps taken."""
    if _is_usable(paths, end, paths.nearest[end]):  # Ends only disappear, so it is still the lightest.
        return 1
    tree, stack = paths.tree, paths.stack
    explicit = paths.weights.rule == EXPLICIT
    if not explicit and _takes_its_twin(paths, end):
        return 1
    here = place_of(tree.points, 0 if explicit else end)
    best = largest_value(paths.lightest)
    steps = 0
    stack[0] = 1
    size = 1
    while size:
        size -= 1
        steps += 1
        node = stack[size]
        if not _may_hold_lighter(paths, node, end, here, best):
            continue
        if node < tree.first_leaf:
            right_is_nearer = square_to_box(tree.box, 2 * node + 1, here) < square_to_box(tree.box, 2 * node, here)
            stack[size] = 2 * node + 1 - right_is_nearer
            stack[size + 1] = 2 * node + right_is_nearer
            size += 2
            continue
        for other in range(tree.span[node, 0], len(paths.far) if explicit else tree.span[node, 1]):
            steps += 1
            if _is_usable(paths, end, other):
                value = _weight(paths, end, other)
                if value < best:
                    best = value
                    paths.nearest[end] = other
    paths.lightest[end] = best
    return steps


@inline
def _link(paths: _Paths, end: int, other: int) -> None:
    full, node = paths.links[end, 0] >= 0, 1
    paths.links[end, int(full)] = other
    while full and node < len(paths.ends_below):
        paths.ends_below[node] -= 1
        node = 2 * node + (node < paths.tree.first_leaf and end >= paths.tree.span[2 * node, 1])


@inline
def _join(paths: _Paths, end: int, other: int) -> int:
    """Returns an end of the joined path."""
    _link(paths, end, other)
    _link(paths, other, end)
    one, two = paths.far[end], paths.far[other]
    paths.far[one] = two
    paths.far[two] = one
    return int(one)


@kernel
def _walk_chain(paths: _Paths, top: int, edges: int, budget: int) -> tuple[int, int, int]:
    """A slice of the work. Returns the chain's last place, the number of edges, and the steps taken."""
    chain, lightest = paths.chain, paths.lightest
    steps = 0
    while steps < budget and edges < len(paths.far) - 1:
        end = chain[top]
        steps += _look(paths, end)
        steps += _look(paths, paths.far[end])
        if lightest[paths.far[end]] < lightest[end]:
            end = paths.far[end]
        if top == 0 or lightest[end] < lightest[chain[top - 1]]:
            chain[top] = end
            top += 1
            chain[top] = paths.nearest[end]
            continue
        before = chain[top - 1]
        joined = _join(paths, before, paths.nearest[before])
        edges += 1
        if top >= 2:
            top -= 2
        else:
            top = 0
            chain[0] = joined
    return top, edges, steps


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
    paths = _Paths(
        weights=reordered(weights, names),
        shadow=shadow,
        tree=tree,
        ends_below=tree.span[:, 1] - tree.span[:, 0],
        links=np.full((n, 2), -1),
        far=np.arange(n),
        nearest=np.arange(n),
        lightest=np.empty(n, weights.matrix.dtype),
        chain=np.zeros(n, np.int64),
        stack=np.empty(STACK_SIZE, np.int64),
    )
    top = edges = 0
    with Progress("greedy tour", n - 1) as progress:
        while edges < n - 1:
            top, edges, steps = _walk_chain(paths, top, edges, slice_steps())
            count(steps)
            progress.reach(edges)
    order = np.empty(n, np.int64)
    _follow(paths.links, int(np.argmin(paths.links[:, 1])), order)
    order = np.roll(names[order], -int(np.argmin(names[order])))
    return Tour(order, instance.length(order))
