"""Detection in O(n log n) time for 2-opt and O(n²) for 3-opt, on every input. docs/detour.md has the proof.

The detour of a point p from an edge ab is |ap| + |pb| - |ab|. A walk over quadtree cells lists, in each, the edges
from which it is a small detour. While no two of them make an improving 2-move, a list holds O(1) edges.

A move must gain more than ε = 1e-12 of the removed length. Both facts of the proof hold with (1 - ε)|e| in place of
|e|, and the filters leave room for rounding; see `exchanges.py`.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import DISCOUNT
from finetsp.algorithms.model.plane import gap, norm
from finetsp.algorithms.planar.exchanges import KEPT, NO_MOVE, TWO_OPT, Route, found_move, new_route
from finetsp.algorithms.planar.third_edge import complete_pairs
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.simd import fmax
from finetsp.algorithms.structures.cells import Entries, cell_start, sorted_entries
from finetsp.algorithms.structures.edge_boxes import EdgeBoxes, edge_boxes
from finetsp.algorithms.structures.z_order import SIGNS

_LEVELS = 1100  # Cells of every side that occurs, one inside the other.


# A cell that holds the current one.
_HOLDER = np.dtype([("entry", "i8"), ("list_start", "i8")])
_STATE = np.dtype(
    [
        ("next", "i8"),  # The rank of the next entry.
        ("depth", "i8"),  # How many holders there are.
        ("list_start", "i8"),  # Of the current cell.
        ("list_end", "i8"),
        ("found", "i8"),
        ("steps", "i8"),
        ("longest_list", "i8"),
    ]
)


class _Walk(NamedTuple):
    listed: Array  # The lists of the cells that hold the current one, one after the other.
    holders: Array
    pairs: Array
    state: Any  # One record.


class _Cell(NamedTuple):
    entry: int  # Its first.
    quadrant: int
    x: float
    y: float
    side: float


@inline
def _matters(tour: EdgeBoxes, edge: int, cell: _Cell, share: float) -> bool:
    """False only if every point of the cell is a detour of at least `share` times its side."""
    x, y, at, half = tour.plane.x, tour.plane.y, np.uint64(edge), 0.5 * cell.side
    sign_x, sign_y = 1.0 - (cell.quadrant & 2), 1.0 - 2 * (cell.quadrant & 1)
    ax, ay = abs(sign_x * x[at] - cell.x - half), abs(sign_y * y[at] - cell.y - half)
    bx, by = abs(sign_x * x[edge + 1] - cell.x - half), abs(sign_y * y[edge + 1] - cell.y - half)
    allowed = KEPT * tour.lengths[at] + 1.001 * share * cell.side
    if norm(ax, ay) + norm(bx, by) >= allowed + 1.415 * cell.side:  # The test that the proof needs, at the centre.
        return False
    return norm(fmax(ax - half, 0.0), fmax(ay - half, 0.0)) + norm(fmax(bx - half, 0.0), fmax(by - half, 0.0)) < allowed


@inline
def _holds(entries: Entries, outer: int, inner: int) -> bool:
    cells = entries.cells
    across, up = cells[inner, 0] - cells[outer, 0], cells[inner, 1] - cells[outer, 1]
    same = entries.keys[outer] >> SIGNS == entries.keys[inner] >> SIGNS
    return same and 0.0 <= across < cells[outer, 2] and 0.0 <= up < cells[outer, 2]


@inline
def _is_pair(tour: EdgeBoxes, e: int, f: int, k: int) -> bool:
    """Whether the edges make an improving 2-move, or may be the longest and second longest of an improving 3-move."""
    plane, long, short = tour.plane, tour.lengths[np.uint64(e)], tour.lengths[np.uint64(f)]
    if k == 2:
        return gap(plane, e, f) + gap(plane, e + 1, f + 1) < (long + short) * (1.0 - DISCOUNT)
    if (long, e) <= (short, f):
        return False
    ends = min(gap(plane, e, f) + gap(plane, e + 1, f + 1), gap(plane, e, f + 1) + gap(plane, e + 1, f))
    return ends < KEPT * long + 3.0 * short


@inline
def _inherit(tour: EdgeBoxes, entries: Entries, walk: _Walk, cell: _Cell, share: float) -> bool:
    """Start the cell's list with the edges that still matter, from the smallest cell around it. False without room."""
    state, listed, holders = walk.state, walk.listed, walk.holders
    start, depth = state.list_end, state.depth
    while depth and not _holds(entries, holders[depth - 1].entry, cell.entry):
        depth -= 1
        start = holders[depth].list_start
    inherited = holders[depth - 1].list_start if depth else start
    if 2 * start - inherited >= len(listed):
        return False
    holders[depth].entry, holders[depth].list_start = cell.entry, start
    end = start
    for edge in listed[inherited:start]:
        listed[end] = edge
        end += _matters(tour, edge, cell, share)  # Without a branch, since it cannot be predicted.
    state.depth, state.list_start, state.list_end = depth + 1, start, end
    state.steps += 1 + start - inherited
    return True


@inline
def _append(tour: EdgeBoxes, entries: Entries, walk: _Walk, cell: _Cell, share: float) -> bool:
    """Add the cell's own edges. False without room."""
    rank, end = walk.state.next, walk.state.list_end
    while rank < len(entries.ranked):
        entry = entries.ranked[rank]
        if entries.cells[entry, 2] != cell.side or not _holds(entries, cell.entry, entry):
            break
        if end == len(walk.listed):
            return False
        walk.listed[end] = entries.edges[entry]
        end += _matters(tour, walk.listed[end], cell, share)
        rank += 1
    walk.state.next, walk.state.list_end = rank, end
    return True


@inline
def _partners_end(tour: EdgeBoxes, walk: _Walk, cell: _Cell, place: int, k: int) -> int:
    """For 2-moves, an edge meets those before it. For 3-moves, it meets the whole list of the cell at its tail."""
    if k == 2:
        return place
    x, y = tour.plane.x[walk.listed[place]], tour.plane.y[walk.listed[place]]
    is_in_quadrant = 2 * (x < 0.0) + (y < 0.0) == cell.quadrant
    if is_in_quadrant and cell_start(x, cell.side) == cell.x and cell_start(y, cell.side) == cell.y:
        return walk.state.list_end
    return walk.state.list_start


@inline
def _test(tour: EdgeBoxes, walk: _Walk, cell: _Cell, first_own: int, k: int) -> bool:
    """Record the pairs that the cell's own edges make. False once the array of pairs is full."""
    state, start = walk.state, walk.state.list_start
    for place in range(first_own, state.list_end):
        own, stop = walk.listed[place], _partners_end(tour, walk, cell, place, k)
        state.steps += 1 + stop - start
        for other in walk.listed[start:stop]:
            if _is_pair(tour, other, own, k):
                walk.pairs[state.found, 0], walk.pairs[state.found, 1] = other, own
                state.found += 1
                if state.found == len(walk.pairs):
                    return False
    return True


@kernel
def _walk_cells(tour: EdgeBoxes, entries: Entries, walk: _Walk, k: int) -> bool:
    """Whether it has passed all cells."""
    state, cells, share = walk.state, entries.cells, (2 * k - 2) / (2 * k - 1)
    while state.next < len(entries.ranked):
        entry = entries.ranked[state.next]
        cell = _Cell(entry, entries.keys[entry] >> SIGNS, cells[entry, 0], cells[entry, 1], cells[entry, 2])
        if not _inherit(tour, entries, walk, cell, share):
            return False
        first_own = state.list_end
        if not _append(tour, entries, walk, cell, share) or not _test(tour, walk, cell, first_own, k):
            return False
        state.longest_list = max(state.longest_list, state.list_end - state.list_start)
    return True


def listed_pairs(tour: EdgeBoxes, k: int, enough: float = math.inf) -> tuple[Array, int]:
    """The pairs of every improving 2-move, or the two longest edges of every 3-move; and the longest list."""
    entries, room = sorted_entries(tour.plane, tour.lengths, 2 * k - 1), 8 * len(tour.lengths)
    while True:
        state = np.zeros(1, _STATE)[0]
        pairs = np.empty((int(min(room, enough)), 2), np.int64)
        walk = _Walk(np.empty(room, np.int64), np.empty(_LEVELS, _HOLDER), pairs, state)
        is_complete = _walk_cells(tour, entries, walk, k)
        count(state["steps"])
        if is_complete or state["found"] == enough:
            return pairs[: state["found"]], int(state["longest_list"])
        room *= 4


def _find(route: Route, tour: EdgeBoxes, k: int) -> None:
    """Record an improving move of exactly k edges. For 3, the tour must be 2-optimal."""
    if k == 3:
        complete_pairs(route, tour, listed_pairs(tour, 3)[0])
        return
    pairs, _ = listed_pairs(tour, 2, enough=1)
    if len(pairs):
        route.move["i"], route.move["j"], route.move["kind"] = min(pairs[0]), max(pairs[0]), TWO_OPT


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    tour = edge_boxes(route.plane)
    for size in range(2, k + 1):
        if route.move["kind"] == NO_MOVE:
            _find(route, tour, size)
    return found_move(route)
