"""The upper envelope of congruent circles whose centres lie below the line v = 0, in a treap.

Above that line, two such circles cross at most once, so their arcs come in the order of their centres. Where
neither reaches above it, the one nearer to the line's point counts as higher, which keeps that true everywhere.

All envelopes share one pool of arcs and one array of links. Arc a's children are in slots 2a and 2a + 1; an
envelope is named by the slot that holds its root.
"""

import math

import numpy as np

from finetsp.algorithms.jit import Array, helper, inline

NONE = -1
# The centre, the u at which the next arc takes over, the neighbours, and the caller's number for the disk.
ARC = np.dtype(
    [("u", "f8"), ("v", "f8"), ("stop", "f8"), ("before", "i4"), ("after", "i4"), ("disk", "i4")], align=True
)


@inline
def _priority(arc: int) -> np.uint64:
    mixed = np.uint64(arc + 1) * np.uint64(0x9E3779B97F4A7C15)
    return (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)


@helper
def _crossing(arcs: Array, left: int, right: int, square: float) -> float:
    """The u at which the right circle overtakes the left one."""
    if left == NONE or right == NONE:
        return -np.inf if left == NONE else np.inf
    a, b = arcs[left], arcs[right]
    du, dv = b.u - a.u, b.v - a.v
    if dv == 0.0:
        return a.u + 0.5 * du
    sine = dv / math.hypot(du, dv)
    to_circles, to_line = (
        sine * math.sqrt(square - 0.25 * (du * du + dv * dv)),
        -0.5 * (a.v + b.v) * (dv / du),
    )
    return a.u + 0.5 * du - (to_line if abs(to_line) > abs(to_circles) else to_circles)


@helper
def _unlink(arcs: Array, links: Array, slot: int, arc: int) -> int:
    """Take an arc out of the treap, by merging its subtrees. Returns the steps taken."""
    steps = 1
    while links[slot] != arc:
        slot, steps = 2 * links[slot] + (arcs[arc].u > arcs[links[slot]].u), steps + 1
    left, right = links[2 * arc], links[2 * arc + 1]
    while left != NONE and right != NONE:
        if _priority(left) > _priority(right):
            links[slot], slot, left = left, 2 * left + 1, links[2 * left + 1]
        else:
            links[slot], slot, right = right, 2 * right, links[2 * right]
        steps += 1
    links[slot] = max(left, right)
    return steps


@inline
def _link(arcs: Array, links: Array, slot: int, arc: int) -> int:
    """Put an arc into the treap, by splitting the subtree whose place it takes. Returns the steps taken."""
    u, steps = arcs[arc].u, 1
    while links[slot] != NONE and _priority(links[slot]) > _priority(arc):
        slot, steps = 2 * links[slot] + (u > arcs[links[slot]].u), steps + 1
    node, low, high = links[slot], 2 * arc, 2 * arc + 1
    links[slot] = arc
    while node != NONE:
        if arcs[node].u < u:
            links[low], low, node = node, 2 * node + 1, links[2 * node + 1]
        else:
            links[high], high, node = node, 2 * node, links[2 * node]
        steps += 1
    links[low] = links[high] = NONE
    return steps


@helper
def add_arc(arcs: Array, links: Array, root: int, arc: int, square: float) -> tuple[bool, int]:
    """Add the circle whose centre is set in arcs[arc]. Returns whether it is on the envelope, and the steps."""
    new, before, after, node, steps = arcs[arc], NONE, NONE, links[root], 1
    while node != NONE and arcs[node].u != new.u:
        before, after = (node, after) if arcs[node].u < new.u else (before, node)
        node, steps = links[2 * node + (arcs[node].u < new.u)], steps + 1
    if node != NONE:
        if arcs[node].v >= new.v:
            return False, steps
        before, after = arcs[node].before, arcs[node].after
        steps += _unlink(arcs, links, root, node)
    start, stop = _crossing(arcs, before, arc, square), _crossing(arcs, arc, after, square)
    if node == NONE and start >= stop:
        return False, steps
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
        found, node, steps = found if beyond else node, links[2 * node + beyond], steps + 1
    return found, steps
