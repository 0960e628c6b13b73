"""Detection in O(n log n) time for 2-opt and O(n²) for 3-opt, on every input. docs/detour.md has the proof.

The detour of a point p from an edge ab is |ap| + |pb| - |ab|. A sweep over quadtree cells lists, in each, the edges
from which it is a small detour. While no two of them make an improving 2-move, a list holds O(1) edges.
"""

import math
from typing import NamedTuple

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
from finetsp.algorithms.structures.cells import QUADRANT, Entries, cell_start, sorted_entries
from finetsp.algorithms.structures.edge_boxes import EdgeBoxes, edge_boxes

DEPARTURE = "not in the paper; finetsp's own method, with a proof for every input"

_LEVELS = 1100  # Cells of every side that occurs, one inside the other.
_NO_ROOM = -1


class _Sweep(NamedTuple):
    listed: Array  # The lists of the cells that hold the current one, one after the other.
    holders: Array  # For each of those cells: one of its entries, and where its list starts.
    pairs: Array


@inline
def _matters(tour: EdgeBoxes, edge: int, quadrant: int, cell: tuple[float, float, float], share: float) -> bool:
    """False only if every point of the cell is a detour of at least `share` times its side."""
    x, y, at, half = tour.plane.x, tour.plane.y, np.uint64(edge), 0.5 * cell[2]
    sign_x, sign_y = 1.0 - (quadrant & 2), 1.0 - 2 * (quadrant & 1)
    ax, ay = abs(sign_x * x[at] - cell[0] - half), abs(sign_y * y[at] - cell[1] - half)
    bx, by = abs(sign_x * x[edge + 1] - cell[0] - half), abs(sign_y * y[edge + 1] - cell[1] - half)
    allowed = KEPT * tour.lengths[at] + 1.001 * share * cell[2]
    if norm(ax, ay) + norm(bx, by) >= allowed + 1.415 * cell[2]:  # The test that the proof needs, at the centre.
        return False
    return norm(fmax(ax - half, 0.0), fmax(ay - half, 0.0)) + norm(fmax(bx - half, 0.0), fmax(by - half, 0.0)) < allowed


@inline
def _holds(entries: Entries, outer: int, inner: int) -> bool:
    cells = entries.cells
    across, up = cells[inner, 0] - cells[outer, 0], cells[inner, 1] - cells[outer, 1]
    same = entries.keys[outer] >> QUADRANT == entries.keys[inner] >> QUADRANT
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


@kernel
def _sweep(tour: EdgeBoxes, entries: Entries, sweep: _Sweep, k: int, enough: int) -> tuple[int, int, int]:
    """Returns the number of pairs, the steps taken and the longest list."""
    listed, holders, share = sweep.listed, sweep.holders, (2 * k - 2) / (2 * k - 1)
    at = depth = end = found = steps = longest = 0
    while at < len(entries.ranked):
        first = entries.ranked[at]
        quadrant, cell = (
            entries.keys[first] >> QUADRANT,
            (entries.cells[first, 0], entries.cells[first, 1], entries.cells[first, 2]),
        )
        while depth and not _holds(entries, holders[depth - 1, 0], first):
            depth, end = depth - 1, holders[depth - 1, 1]
        start, inherited = end, holders[depth - 1, 1] if depth else end
        if 2 * start - inherited >= len(listed):
            return _NO_ROOM, steps, longest
        holders[depth, 0], holders[depth, 1], depth = first, start, depth + 1
        for edge in listed[inherited:start]:
            listed[end] = edge
            end += _matters(tour, edge, quadrant, cell, share)
        steps, own = steps + 1 + start - inherited, end
        while (
            at < len(entries.ranked)
            and entries.cells[entries.ranked[at], 2] == cell[2]
            and _holds(entries, first, entries.ranked[at])
        ):
            if end == len(listed):
                return _NO_ROOM, steps, longest
            listed[end] = entries.edges[entries.ranked[at]]
            at, end = at + 1, end + _matters(tour, listed[end], quadrant, cell, share)
        for place in range(own, end):
            f, stop = listed[place], place
            if k == 3:  # An edge reads only the list of the cell that holds its tail, and all of that.
                x, y = tour.plane.x[f], tour.plane.y[f]
                inside = 2 * (x < 0.0) + (y < 0.0) == quadrant
                stop = end if inside and (cell_start(x, cell[2]), cell_start(y, cell[2])) == cell[:2] else start
            steps += 1 + stop - start
            for e in listed[start:stop]:
                if _is_pair(tour, e, f, k):
                    if found == len(sweep.pairs):
                        return _NO_ROOM, steps, longest
                    sweep.pairs[found, 0], sweep.pairs[found, 1], found = e, f, found + 1
                    if found == enough:
                        return found, steps, longest
        longest = max(longest, end - start)
    return found, steps, longest


def listed_pairs(tour: EdgeBoxes, k: int, enough: float = math.inf) -> tuple[Array, int]:
    """The pairs of every improving 2-move, or the two longest edges of every 3-move; and the longest list."""
    entries, n, found, room = sorted_entries(tour.plane, tour.lengths, 2 * k - 1), len(tour.lengths), _NO_ROOM, 8
    while found == _NO_ROOM:
        pairs = np.empty((int(min(room * n, enough)), 2), np.int64)
        sweep = _Sweep(np.empty(room * n, np.int64), np.empty((_LEVELS, 2), np.int64), pairs)
        found, steps, longest = _sweep(tour, entries, sweep, k, int(min(enough, 2**62)))
        count(steps)
        room *= 4
    return sweep.pairs[:found], longest


def find(route: Route, tour: EdgeBoxes, k: int) -> None:
    """Record an improving move of exactly k edges. For 3, the tour must be 2-optimal."""
    if k == 3:
        complete_pairs(route, tour, listed_pairs(tour, 3)[0])
    for pair in listed_pairs(tour, 2, 1)[0] if k == 2 else ():
        route.move[:] = min(pair), max(pair), 0, TWO_OPT


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    tour = edge_boxes(route.plane)
    for size in range(2, k + 1):
        if route.move[3] == NO_MOVE:
            find(route, tour, size)
    return found_move(route)
