"""The upper envelope of congruent circles whose centres lie below the line v = 0, in a wide tree.

Above that line, two such circles cross at most once, so their arcs come in the order of their centres. Where
neither reaches above it, the one nearer to the line's point counts as higher, which keeps that true everywhere.

An arc is an item of the tree. Its key and value are its centre's u and v, its stop is the u at which the next arc takes
over, and its number is the caller's name for its circle.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, helper, inline
from finetsp.algorithms.structures import wide_tree
from finetsp.algorithms.structures.wide_tree import (
    NONE,
    TREE,
    Forest,
    Item,
    item_in,
    new_forest,
    slot_after,
    slot_before,
)

ENVELOPE = np.dtype([*TREE, ("dropped", "i4")])  # With the first in the list of circles that are not on it.
BYTES_PER_CIRCLE = 4 + wide_tree.BYTES_PER_INSERT


class Pool(NamedTuple):
    """What all envelopes share."""

    forest: Forest
    next_dropped: Array  # By circle.


def new_pool(circles: int) -> Pool:
    return Pool(new_forest(circles), np.empty(circles, np.int32))


@inline
def make_empty(pool: Pool, envelope: Any) -> None:
    wide_tree.plant(pool.forest, envelope)
    envelope.dropped = NONE


@inline
def _crossing(left: Item, right: Item, square: float) -> float:
    """The u at which the right circle overtakes the left one."""
    du, dv = right.key - left.key, right.value - left.value
    if dv == 0.0:
        return left.key + 0.5 * du
    sine = math.copysign(1.0, dv) / math.sqrt(1.0 + (du / dv) ** 2)
    to_circles = sine * math.sqrt(square - 0.25 * (du * du + dv * dv))
    to_line = -0.5 * (left.value + right.value) * (dv / du)
    return left.key + 0.5 * du - (to_line if abs(to_line) > abs(to_circles) else to_circles)


@inline
def _start_after(forest: Forest, before: int, circle: Item, square: float) -> float:
    return -np.inf if before == NONE else _crossing(item_in(forest, before), circle, square)


@inline
def _stop_before(forest: Forest, after: int, circle: Item, square: float) -> float:
    return np.inf if after == NONE else _crossing(circle, item_in(forest, after), square)


class _Place(NamedTuple):
    """Where a circle would stand among the arcs, which are named by their slots."""

    shows: bool
    twin: int  # The arc whose centre has the same u, or NONE.
    before: int
    after: int
    start: float
    stop: float


@inline
def place_of(forest: Forest, envelope: Any, circle: Item, square: float) -> _Place:
    before, after = wide_tree.seek(forest, envelope, circle.key)
    twin = NONE
    if after != NONE and item_in(forest, after).key == circle.key:
        twin, after = after, slot_after(forest, after)
    start, stop = _start_after(forest, before, circle, square), _stop_before(forest, after, circle, square)
    shows = start < stop if twin == NONE else item_in(forest, twin).value < circle.value
    return _Place(shows, twin, before, after, start, stop)


@inline
def _drop(pool: Pool, envelope: Any, number: int) -> None:
    pool.next_dropped[number] = envelope.dropped
    envelope.dropped = number


@inline
def _is_hidden_by_next(forest: Forest, slot: int, start: float) -> bool:
    """Whether the arc begins after the start of a new one to its right. The first arc is never hidden."""
    previous = NONE if slot == NONE else slot_before(forest, slot)
    return previous != NONE and item_in(forest, previous).stop >= start


@inline
def _is_hidden_by_previous(forest: Forest, slot: int, stop: float) -> bool:
    return slot != NONE and item_in(forest, slot).stop <= stop and slot_after(forest, slot) != NONE


@helper
def _hide_neighbours(pool: Pool, envelope: Any, circle: Item, square: float) -> int:
    """Remove the arcs beside a new one that it hides, and set the stops there. Returns the steps taken."""
    forest, steps = pool.forest, 0
    while True:
        place = place_of(forest, envelope, circle, square)
        steps += envelope.height + 1
        if _is_hidden_by_next(forest, place.before, place.start):
            hidden = item_in(forest, place.before)
        elif _is_hidden_by_previous(forest, place.after, place.stop):
            hidden = item_in(forest, place.after)
        else:
            break
        _drop(pool, envelope, hidden.number)
        wide_tree.remove(forest, envelope, hidden.key)
    if place.before != NONE:
        before = item_in(forest, place.before)
        wide_tree.replace(forest, envelope, Item(before.key, place.start, before.value, before.number))
    wide_tree.replace(forest, envelope, Item(circle.key, place.stop, circle.value, circle.number))
    return steps


@inline
def add_circle(pool: Pool, envelope: Any, circle: Item, square: float) -> int:
    """Its stop does not matter. `square` is the squared radius. Returns the steps taken."""
    forest, steps = pool.forest, envelope.height + 1
    place = place_of(forest, envelope, circle, square)
    if not place.shows:
        _drop(pool, envelope, circle.number)
        return steps
    if place.twin != NONE:
        _drop(pool, envelope, item_in(forest, place.twin).number)
        return steps + _hide_neighbours(pool, envelope, circle, square)
    hides = _is_hidden_by_next(forest, place.before, place.start) or _is_hidden_by_previous(
        forest, place.after, place.stop
    )
    is_settled = not hides and (place.before == NONE or wide_tree.set_stop_before_cursor(forest, place.start))
    wide_tree.insert_at_cursor(forest, envelope, Item(circle.key, place.stop, circle.value, circle.number))
    if not is_settled:
        steps += _hide_neighbours(pool, envelope, circle, square)
    return steps
