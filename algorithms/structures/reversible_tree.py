"""A sequence in an AVL tree with reversal bits: split, join and reverse in O(log n) time each.

The n items are the leaves, 0 to n - 1. Inner nodes are numbered from n, and one is marked stale whenever its
children change, so that whatever is stored with it can be computed again.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count

NONE = -1
NODE = np.dtype([("left", "i4"), ("right", "i4"), ("size", "i4"), ("height", "i2"), ("flip", "u1"), ("stale", "?")])
_DEPTH = 64
_FREE, _STEPS, _SPINE, _PIECES = (
    0,
    1,
    2,
    2 + _DEPTH,
)  # In the scratch array. Free nodes are chained by `left`.


@inline
def _attach(nodes: Array, node: int, left: int, right: int) -> int:
    here = nodes[node]
    here.left, here.right, here.flip, here.stale = left, right, 0, True
    here.size = nodes[left].size + nodes[right].size
    here.height = 1 + max(nodes[left].height, nodes[right].height)
    return node


@helper
def _open(nodes: Array, node: int) -> tuple[Any, Any]:
    """The children of a node that is about to be rebuilt, with its reversal bit handed down to them."""
    here = nodes[node]
    nodes[here.left].flip ^= here.flip
    nodes[here.right].flip ^= here.flip
    return (np.int64(here.right), np.int64(here.left)) if here.flip else (np.int64(here.left), np.int64(here.right))


@helper
def _balanced(nodes: Array, node: int, left: int, right: int) -> int:
    """Rebuild the node over two subtrees whose heights differ by at most 2. Returns the new top."""
    lean = nodes[right].height - nodes[left].height
    if abs(lean) <= 1:
        return _attach(nodes, node, left, right)
    top = right if lean > 0 else left
    a, b = _open(nodes, top)
    inner, outer = (a, b) if lean > 0 else (b, a)
    if nodes[inner].height > nodes[outer].height:
        c, d = _open(nodes, inner)
        first, last = (left, b) if lean > 0 else (a, right)
        return _attach(nodes, inner, _attach(nodes, node, first, c), _attach(nodes, top, d, last))
    if lean > 0:
        return _attach(nodes, top, _attach(nodes, node, left, a), b)
    return _attach(nodes, top, a, _attach(nodes, node, b, right))


@helper
def _join(nodes: Array, scratch: Array, left: int, right: int) -> int:
    if left == NONE or right == NONE:
        return max(left, right)
    down_left, depth = nodes[left].height > nodes[right].height, 0
    while nodes[left if down_left else right].height > nodes[right if down_left else left].height + 1:
        node = scratch[_SPINE + depth] = left if down_left else right
        a, b = _open(nodes, node)
        _attach(nodes, node, a, b)
        left, right, depth = b if down_left else left, right if down_left else a, depth + 1
    top, scratch[_FREE] = scratch[_FREE], nodes[scratch[_FREE]].left
    _attach(nodes, top, left, right)
    for level in range(depth - 1, -1, -1):
        node = scratch[_SPINE + level]
        a, b = _open(nodes, node)
        top = _balanced(nodes, node, a if down_left else top, top if down_left else b)
    scratch[_STEPS] += 2 * depth + 1
    return top


@helper
def _split(nodes: Array, scratch: Array, node: int, size: int) -> tuple[int, int]:
    depth = 0
    while node != NONE and 0 < size < nodes[node].size:
        a, b = _open(nodes, node)
        nodes[node].left, scratch[_FREE] = scratch[_FREE], node
        goes_right = size >= nodes[a].size
        scratch[_PIECES + depth] = 2 * a + 1 if goes_right else 2 * b  # The low bit: it belongs on the left.
        node, size, depth = b if goes_right else a, size - goes_right * nodes[a].size, depth + 1
    left, right = (node, NONE) if size else (NONE, node)
    for level in range(depth - 1, -1, -1):
        piece = scratch[_PIECES + level]
        if piece & 1:
            left = _join(nodes, scratch, piece >> 1, left)
        else:
            right = _join(nodes, scratch, right, piece >> 1)
    scratch[_STEPS] += depth
    return left, right


@kernel
def _build(nodes: Array, scratch: Array, n: int) -> int:
    root = 0
    for leaf in range(1, n):
        root = _join(nodes, scratch, root, leaf)
    return root


@inline
def _flatten(nodes: Array, stack: Array, root: int, items: Array, backward: Array, inner: Array) -> None:
    size, leaves, others = 1, 0, len(inner)
    stack[0] = 2 * root
    while size:
        size -= 1
        node = stack[size] >> 1
        here = nodes[node]
        flip = (stack[size] & 1) ^ here.flip
        if node < len(items):
            items[leaves], backward[node], leaves = node, flip, leaves + 1
        else:
            others -= 1
            inner[others] = node
            stack[size + flip], stack[size + 1 - flip] = 2 * here.right + flip, 2 * here.left + flip
            size += 2


@inline
def suffix_pieces(nodes: Array, root: int, start: int, pieces: Array) -> int:
    """Cover the items from position `start` on with O(log n) subtrees: twice each node, plus 1 if it is reversed."""
    node, flip, size = root, np.int64(nodes[root].flip), 0
    while start > 0:
        first, second = (nodes[node].right, nodes[node].left) if flip else (nodes[node].left, nodes[node].right)
        if start < nodes[first].size:
            pieces[size], node, size = 2 * second + (flip ^ nodes[second].flip), first, size + 1
        else:
            node, start = second, start - nodes[first].size
        flip ^= nodes[node].flip
    pieces[size] = 2 * node + flip
    return size + 1


class Shape(NamedTuple):
    nodes: Array
    scratch: Array
    items: Array  # In the order of the sequence.
    backward: Array  # By item: whether it is reversed.
    inner: Array  # The inner nodes from the bottom up, so the root is the last.


@inline
def root_of(shape: Shape) -> int:
    return shape.inner[-1]


@kernel
def _settle(shape: Shape, root: int) -> int:
    """List the rejoined tree. Returns the steps since the last call."""
    _flatten(shape.nodes, shape.scratch[_SPINE:], root, shape.items, shape.backward, shape.inner)
    steps = shape.scratch[_STEPS] + len(shape.nodes)
    shape.scratch[_STEPS] = 0
    return steps


@inline
def rearrange(shape: Shape, cuts: Array, route: Array, pieces: Array) -> int:
    """Take out the items at the rising positions `cuts`, and join the runs between them as `route` says.

    Row r of the route has the number of the r-th inner run of the new sequence, and whether it is reversed. The items
    that were taken out go back between the runs in their old order, facing forward. `pieces` has room for two rows of
    k + 1. Returns the steps taken.
    """
    nodes, scratch, runs, taken = shape.nodes, shape.scratch, pieces[0], pieces[1]
    rest, start, k = root_of(shape), 0, len(cuts)
    for number in range(k):
        runs[number], rest = _split(nodes, scratch, rest, cuts[number] - start)
        taken[number], rest = _split(nodes, scratch, rest, 1)
        start = cuts[number] + 1
    root = runs[0]
    for number in range(k):
        run = rest if number == k - 1 else runs[route[number, 0] + 1]
        if number < k - 1 and route[number, 1] and run != NONE:
            nodes[run].flip ^= 1
        nodes[taken[number]].flip = 0
        root = _join(nodes, scratch, _join(nodes, scratch, root, taken[number]), run)
    return _settle(shape, root)


def new_shape(n: int) -> Shape:
    """The items 0 to n - 1 in order, for n of at least 2."""
    nodes, scratch = np.zeros(2 * n - 1, NODE), np.zeros(_PIECES + _DEPTH, np.int64)
    nodes["size"][:n] = 1
    nodes["left"][n:] = np.arange(n + 1, 2 * n)
    scratch[_FREE] = n
    shape = Shape(nodes, scratch, np.empty(n, np.int64), np.empty(n, np.uint8), np.empty(n - 1, np.int64))
    count(_settle(shape, _build(nodes, scratch, n)))
    return shape
