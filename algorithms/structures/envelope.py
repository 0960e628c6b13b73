"""The upper envelope of congruent circles whose centres lie below the line v = 0, in a treap.

Above that line, two such circles cross at most once, so their arcs come in the order of their centres. Where
neither reaches above it, the one nearer to the line's point counts as higher, which keeps that true everywhere.

All envelopes share one pool of arcs. `links` is the same memory read as integers, so that a link to a child
and a root are both just a slot. An envelope is named by the slot that holds its root; the
next slot starts its list of dropped disks.
"""

import math

import numpy as np

from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline

NONE = -1
# The u at which the next arc takes over, the centre, the children, the neighbours, the caller's disk, and
# the slot that links that disk into the list of those that left the envelope.
ARC = np.dtype(
    [("stop", "f8"), ("u", "f8"), ("left", "i4"), ("right", "i4"), ("v", "f8")]
    + [(name, "i4") for name in ("before", "after", "disk", "grave")]
)
SLOTS = ARC.itemsize // 4
_LEFT = 4


@inline
def _slot(arc: int, right: bool) -> int:
    return SLOTS * arc + _LEFT + right


@inline
def _priority(arc: int) -> np.uint64:
    mixed = np.uint64(arc + 1) * np.uint64(0x9E3779B97F4A7C15)
    return (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)


@inline
def _crossing(arcs: Array, left: int, right: int, square: float) -> float:
    """The u at which the right circle overtakes the left one."""
    if left == NONE or right == NONE:
        return -np.inf if left == NONE else np.inf
    a, b = arcs[left], arcs[right]
    du, dv = b.u - a.u, b.v - a.v
    if dv == 0.0:
        return a.u + 0.5 * du
    sine = math.copysign(1.0, dv) / math.sqrt(1.0 + (du / dv) ** 2)
    to_circles, to_line = (
        sine * math.sqrt(square - 0.25 * (du * du + dv * dv)),
        -0.5 * (a.v + b.v) * (dv / du),
    )
    return a.u + 0.5 * du - (to_line if abs(to_line) > abs(to_circles) else to_circles)


@inline
def _bury(arcs: Array, links: Array, root: int, arc: int) -> None:
    links[arcs[arc].grave], links[root + 1] = links[root + 1], arcs[arc].grave


@helper
def _unlink(arcs: Array, links: Array, slot: int, arc: int) -> int:
    """Take an arc out of the treap, by merging its subtrees. Returns the steps taken."""
    _bury(arcs, links, slot, arc)
    steps = 1
    while links[slot] != arc:
        slot, steps = _slot(links[slot], arcs[arc].u > arcs[links[slot]].u), steps + 1
    left, right = links[_slot(arc, False)], links[_slot(arc, True)]
    while left != NONE and right != NONE:
        if _priority(left) > _priority(right):
            links[slot], slot, left = left, _slot(left, True), links[_slot(left, True)]
        else:
            links[slot], slot, right = right, _slot(right, False), links[_slot(right, False)]
        steps += 1
    links[slot] = max(left, right)
    return steps


@inline
def _link(arcs: Array, links: Array, slot: int, arc: int) -> int:
    """Put an arc into the treap, by splitting the subtree whose place it takes. Returns the steps taken."""
    u, steps = arcs[arc].u, 1
    while links[slot] != NONE and _priority(links[slot]) > _priority(arc):
        slot, steps = _slot(links[slot], u > arcs[links[slot]].u), steps + 1
    node, low, high = links[slot], _slot(arc, False), _slot(arc, True)
    links[slot] = arc
    while node != NONE:
        if arcs[node].u < u:
            links[low], low, node = node, _slot(node, True), links[_slot(node, True)]
        else:
            links[high], high, node = node, _slot(node, False), links[_slot(node, False)]
        steps += 1
    links[low] = links[high] = NONE
    return steps


@inline
def _around(arcs: Array, links: Array, root: int, u: float) -> tuple[int, int, int, int]:
    """The arc whose centre is at u, if any; the arcs before and after that place; and the steps taken."""
    before, after, node, steps = NONE, NONE, as_index(links[root]), 1
    while node != NONE and arcs[node].u != u:
        before, after = (node, after) if arcs[node].u < u else (before, node)
        node, steps = links[_slot(node, arcs[node].u < u)], steps + 1
    if node != NONE:
        before, after = arcs[node].before, arcs[node].after
    return node, before, after, steps


@inline
def would_show(arcs: Array, links: Array, root: int, arc: int, square: float) -> tuple[bool, int, int]:
    """Whether the circle would be on the envelope; the arc whose centre has the same u, if any; and the steps."""
    node, before, after, steps = _around(arcs, links, root, arcs[arc].u)
    if node != NONE:
        return arcs[node].v < arcs[arc].v, node, steps
    return _crossing(arcs, before, arc, square) < _crossing(arcs, arc, after, square), node, steps


@helper
def add_arc(arcs: Array, links: Array, root: int, arc: int, square: float) -> tuple[bool, int]:
    """Add the circle whose centre is set in arcs[arc]. Returns whether it is on the envelope, and the steps."""
    new = arcs[arc]
    node, before, after, steps = _around(arcs, links, root, new.u)
    start, stop = _crossing(arcs, before, arc, square), _crossing(arcs, arc, after, square)
    if start >= stop if node == NONE else arcs[node].v >= new.v:
        _bury(arcs, links, root, arc)
        return False, steps
    if node != NONE:
        steps += _unlink(arcs, links, root, node)
    while before != NONE and arcs[before].before != NONE and arcs[arcs[before].before].stop >= start:
        steps += _unlink(arcs, links, root, before)
        before = arcs[before].before
        start = _crossing(arcs, before, arc, square)
    while after != NONE and arcs[after].after != NONE and arcs[after].stop <= stop:
        steps += _unlink(arcs, links, root, after)
        after = arcs[after].after
        stop = _crossing(arcs, arc, after, square)
    new.before, new.after, new.stop = before, after, stop
    if before != NONE:
        arcs[before].after, arcs[before].stop = arc, start
    if after != NONE:
        arcs[after].before = arc
    return True, steps + _link(arcs, links, root, arc)


@inline
def arc_at(arcs: Array, links: Array, root: int, u: float) -> tuple[int, int]:
    """The arc of a non-empty envelope that lies above u, and the steps taken."""
    found = node = links[root]
    steps = 0
    while node != NONE:
        beyond = u > arcs[node].stop
        found, node, steps = found if beyond else node, links[_slot(node, beyond)], steps + 1
    return found, steps
