"""Theorem 7: the paper's MinCost and MinRevCost, for all its trees at once. A reversal takes O(log n) time per tree.

Those trees all hold the same tour, so they share one reversible tree, whose leaves are the tour's edges. Each
inner node has a vector with one column per tree. Column c stands for two loose ends (p, q), and an edge (x, y)
costs w(p, x) + w(q, y) - w(x, y) in it: row 0 has the subtree's least cost, and row 1 the least once reversed.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import route_of
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import discounted, discounted_value
from finetsp.algorithms.model.weights import Weights, fill_row, weight
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline, kernel
from finetsp.algorithms.runtime.layout import aligned_empty, odd_stride
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.runtime.simd import largest_value
from finetsp.algorithms.structures.reversible_tree import Shape, new_shape, rearrange


class Costs(NamedTuple):
    weights: Weights
    shape: Shape
    ends: Array  # Leaf e is the edge from ends[0, e] to ends[1, e], unless it is reversed.
    removed: Array  # What removing each leaf's edge counts for.
    columns: Array  # Column c's ends are columns[0, c] and columns[1, c].
    of_edges: bool  # Whether column e is the edge of leaf e, which then has no cost in it.
    least: Array  # By inner node less n, row and column. The last two entries are room for leaves.
    rows: Array  # Room for two rows of weights.
    column: Array  # Room for one column, by node and row.
    pieces: Array  # Room for rearranging the tree.


@helper
def leaf_costs(costs: Costs, edge: int, pairs: Array, out: Array) -> None:
    """One edge's two costs for each of many pairs of ends."""
    from_tail, from_head, p, q = costs.rows[0], costs.rows[1], pairs[0], pairs[1]
    fill_row(costs.weights, costs.ends[0, edge], 0, from_tail)
    fill_row(costs.weights, costs.ends[1, edge], 0, from_head)
    forward, reverse, removed = out[0], out[1], costs.removed[edge]
    for c in range(len(p)):
        forward[c] = from_tail[p[c]] + from_head[q[c]] - removed
        reverse[c] = from_head[p[c]] + from_tail[q[c]] - removed
    if costs.of_edges:
        forward[edge] = reverse[edge] = largest_value(out)


@inline
def _vectors(costs: Costs, node: int, spare: int) -> int:
    """Where in `least` a node's vectors are. A leaf's are computed on the spot."""
    n = len(costs.removed)
    if node < n:
        leaf_costs(costs, node, costs.columns, costs.least[n - 1 + spare])
    return node - n if node >= n else n - 1 + spare


@kernel
def _refresh_stale(costs: Costs, inner: Array) -> int:
    nodes, n, steps = costs.shape.nodes, len(costs.removed), 0
    for node in inner:
        here = nodes[node]
        steps += 1
        if here.stale:
            left, right = (
                costs.least[_vectors(costs, here.left, 0)],
                costs.least[_vectors(costs, here.right, 1)],
            )
            for row in range(2):
                a, b = left[row ^ nodes[here.left].flip], right[row ^ nodes[here.right].flip]
                out = costs.least[node - n, row]
                for c in range(costs.columns.shape[1]):
                    out[c] = a[c] if a[c] < b[c] else b[c]
            here.stale = False
            steps += 2 * costs.columns.shape[1] * (1 + (here.left < n) + (here.right < n))
    return steps


@inline
def _refresh_column(costs: Costs, edge: int) -> int:
    """Compute a new edge's column, up the whole tree."""
    nodes, n, column = costs.shape.nodes, len(costs.removed), costs.column
    tail, head = costs.rows[0], costs.rows[1]
    fill_row(costs.weights, costs.ends[0, edge], 0, tail)
    fill_row(costs.weights, costs.ends[1, edge], 0, head)
    for leaf in range(n):
        x, y = costs.ends[0, leaf], costs.ends[1, leaf]
        column[leaf, 0] = tail[x] + head[y] - costs.removed[leaf]
        column[leaf, 1] = tail[y] + head[x] - costs.removed[leaf]
    column[edge, 0] = column[edge, 1] = largest_value(column)
    for node in costs.shape.inner:
        left, right = nodes[node].left, nodes[node].right
        for row in range(2):
            column[node, row] = min(column[left, row ^ nodes[left].flip], column[right, row ^ nodes[right].flip])
    for node in range(n, len(nodes)):
        costs.least[node - n, 0, edge], costs.least[node - n, 1, edge] = column[node, 0], column[node, 1]
    return 2 * len(nodes)


@kernel
def _apply(costs: Costs, cuts: Array, route: Array, order: Array) -> int:
    """Make a move in the tree. `order` is the tour after it, and the removed edges' leaves become the added edges."""
    steps = rearrange(costs.shape, cuts, route, costs.pieces)
    leaves, place = costs.pieces[1][: len(cuts)], cuts[0]
    for number, leaf in enumerate(leaves):
        tail, head = order[place], order[(place + 1) % len(order)]
        costs.ends[0, leaf], costs.ends[1, leaf] = tail, head
        costs.removed[leaf] = discounted_value(weight(costs.weights, as_index(tail), as_index(head)))
        if number < len(route):
            place += cuts[route[number, 0] + 1] - cuts[route[number, 0]]
    steps += _refresh_stale(costs, costs.shape.inner)
    if costs.of_edges:
        for leaf in leaves:
            steps += _refresh_column(costs, leaf)
    return steps


def apply_move(costs: Costs, move: Best, order_after: Array) -> None:
    count(_apply(costs, np.array(move.cuts, np.int64), route_of(move.signature), order_after))


def cost_tree_bytes(instance: Instance, columns: int) -> int:
    dtype = instance.weights.matrix.dtype
    return 2 * (instance.n + 1) * odd_stride(columns, dtype) * dtype.itemsize + 8 * columns


def new_costs(instance: Instance, order: Array, pairs: Array | None = None) -> Costs:
    """The costs of a tour's edges for the given pairs of vertices, or else for the tour's edges themselves."""
    n, dtype = instance.n, instance.weights.matrix.dtype
    ends = np.array([order, np.roll(order, -1)], np.uint32)
    columns = ends if pairs is None else np.array(pairs, np.uint32)
    stride = odd_stride(columns.shape[1], dtype)
    costs = Costs(
        weights=instance.weights,
        shape=new_shape(n),
        ends=ends,
        removed=discounted(instance.edge_weights(order)),
        columns=columns,
        of_edges=pairs is None,
        least=aligned_empty((n + 1) * 2 * stride, dtype).reshape(n + 1, 2, stride),
        rows=np.empty((2, n), dtype),
        column=np.empty((2 * n - 1, 2), dtype),
        pieces=np.empty((2, 4), np.int64),
    )
    with Progress("setting up", n) as progress:
        for start, stop in slices(n - 1, 8 * columns.shape[1]):
            count(_refresh_stale(costs, costs.shape.inner[start:stop]))
            progress.reach(stop)
    return costs
