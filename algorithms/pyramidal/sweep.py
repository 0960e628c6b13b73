"""Shortest bitonic tour by one sweep, in O(n log n) time and O(n) space. It is ours: docs/sweep.md has the proof.

Row i of the table asks for the lowest cone at the next point, q. The points come in order of x, so it is enough to
know the lowest cones along the vertical line through q. Site i's own cone then takes one interval of that line,
around q.

Against rounding, sites lie on an integer grid, and one function, the height of a border, decides the search, the walk
and the ends. The tour's length is measured from the true coordinates.
"""

import math

import numpy as np

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array, as_index, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.structures.cones import border, cones_on_grid, distance, extra_weight
from finetsp.algorithms.structures.front import (
    Front,
    has_room,
    insert_above,
    move_line,
    new_front,
    piece_at,
    remove,
    review,
    top_of,
    with_room,
)
from finetsp.algorithms.structures.piece_index import NONE

_LEAD = 2  # A new cone goes this many grid steps under the front at q, so that no rounding can lose q for it.
_STEPS_PER_ROW = 64  # Roughly, for the first slice.


@inline
def _takes_top_of(front: Front, site: int, at: int) -> bool:
    """Whether the new site, which is lowest at q, is lowest all the way up to this piece's upper border."""
    cones, rival = front.cones, as_index(front.pieces[at].site)
    if extra_weight(cones, site, rival) >= cones.y[rival] - cones.y[site]:  # It is lower even at infinity.
        return True
    front.state[0].steps += 1
    return border(cones, site, rival, front.state[0].line) >= top_of(front, at)


@inline
def _takes_bottom_of(front: Front, site: int, at: int) -> bool:
    cones, rival = front.cones, as_index(front.pieces[at].site)
    if extra_weight(cones, site, rival) >= cones.y[site] - cones.y[rival]:
        return True
    front.state[0].steps += 1
    return top_of(front, as_index(front.pieces[at].below)) >= border(cones, rival, site, front.state[0].line)


@inline
def _insert_site(front: Front, site: int, holder: int) -> None:
    """Give the site its interval around q, which lies in the piece `holder`."""
    pieces = front.pieces
    low = high = holder
    while low != NONE and _takes_bottom_of(front, site, low):
        low = as_index(pieces[low].below)
    while high != NONE and _takes_top_of(front, site, high):
        high = as_index(pieces[high].above)
    if low == high == holder:  # The interval lies inside that piece, and splits it.
        high = insert_above(front, holder, as_index(pieces[holder].site))
    while pieces[low].above != high:
        remove(front, as_index(pieces[low].above))
    new = insert_above(front, low, site)
    for changed in (low, new, high):
        review(front, changed, front.state[0].next_line)


@kernel
def _sweep_rows(front: Front, choice: Array, start: int, stop: int) -> int:
    """Finish rows from `start` on. Returns the first that is not finished: `stop`, unless the front needs room."""
    cones, last = front.cones, len(choice) - 1
    for row in range(max(start, 1), stop):
        if not has_room(front):
            return row
        query = min(row + 1, last)
        move_line(front, query)
        holder = piece_at(front, cones.y[query])
        lowest = as_index(front.pieces[holder].site)
        choice[row] = lowest
        extra = distance(cones, lowest, query) - distance(cones, row, query)
        is_hidden = extra >= distance(cones, lowest, row) - _LEAD  # Or so nearly that it could gain only the lead.
        if row < last and not is_hidden:
            cones.weight[row] = cones.weight[lowest] + np.uint64(math.floor(extra) - _LEAD)
            _insert_site(front, row, holder)
        front.state[0].steps += 1
    return stop


def is_by_x(plane: Plane) -> bool:
    return bool((plane.x[1:] >= plane.x[:-1]).all())


def require_by_x(plane: Plane) -> None:
    if not is_by_x(plane):
        point = 1 + int(np.argmax(plane.x[1:] < plane.x[:-1]))
        raise InputError(
            f"method 'sweep' needs the points in order of x, and point {point} lies left of the one before it; "
            "ask for the bitonic tour, or for another method"
        )


def run(plane: Plane) -> tuple[Array, Front]:
    """The table's choices, and the last front."""
    n = len(plane.x)
    front, choice = new_front(cones_on_grid(plane)), np.zeros(n, np.int64)
    with Progress("bitonic tour", n) as progress:
        for row, stop in slices(n, _STEPS_PER_ROW):
            while row < stop:
                front = with_room(front)
                row = _sweep_rows(front, choice, row, stop)
            progress.reach(stop)
    count(front.state["steps"][0])
    return choice, front


def solve(plane: Plane) -> Array:
    """For points in order of x."""
    return run(plane)[0]
