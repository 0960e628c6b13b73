"""Is there a pyramidal tour with no edge over a bound? In O(n log n) time with a union of disks (Theorem 3).

A list holds the points at which the other path can end while one path ends at the current point. Each next
point asks whether a listed one is in reach; a step that is too long empties the list. The baseline scans the
list. The theorem's method scans only its newest few, and moves it into the union when those miss.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import Plane, squared_gap
from finetsp.algorithms.pyramidal.table import query_point
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.structures.disk_scan import newest_within
from finetsp.algorithms.structures.disk_union import (
    LOOK_AHEAD,
    DiskUnion,
    clear,
    covering,
    expect_query,
    insert,
    new_union,
)

_NEWEST = 32


class _List(NamedTuple):
    x: Array
    y: Array
    point: Array
    sizes: Array  # How many are listed, and how many of those are in the union; and the steps spent in it.


@kernel
def _advance(
    plane: Plane, union: DiskUnion, ends: _List, choice: Array, row: int, newest: int, budget: int
) -> tuple[int, int]:
    """Returns the next row, and the steps taken. An empty list stays empty, so it stops the run."""
    (size, stored, in_union), steps = ends.sizes, 0
    while row < len(choice) and size and steps < budget:
        query = query_point(plane, row)
        x, y, oldest = plane.x[query], plane.y[query], max(0, size - newest)
        found, taken = newest_within(ends.x, ends.y, oldest, size, x, y, union.limit)
        if found < 0 and oldest:
            before = steps
            for at in range(stored, oldest):
                steps += insert(union, ends.x[at], ends.y[at], at, True)
            ahead = query_point(plane, row + LOOK_AHEAD)
            expect_query(union, plane.x[ahead], plane.y[ahead])
            found, more = covering(union, x, y)
            stored, steps, in_union = oldest, steps + more, in_union + steps + more - before
        choice[row] = ends.point[found] if found >= 0 else -1
        if squared_gap(plane, row, query) > union.limit:
            size, stored, steps = 0, 0, steps + clear(union)
        if found >= 0:
            ends.x[size], ends.y[size], ends.point[size] = plane.x[row], plane.y[row], row
            size += 1
        row, steps = row + 1, steps + taken + 1
    ends.sizes[0], ends.sizes[1], ends.sizes[2] = size, stored, in_union
    return row, steps


def decide(plane: Plane, limit: float, scan: bool = False, settle_ties: bool = True) -> tuple[Array | None, int]:
    """The choices of a tour whose squared edges are within the limit, or None; and the steps spent in the union."""
    n, row, done = len(plane.x), 1, 0
    union, choice = new_union(0 if scan else n, limit, settle_ties), np.zeros(n, np.int64)
    dx, dy = plane.x[0] - plane.x[min(1, n - 1)], plane.y[0] - plane.y[min(1, n - 1)]
    # The paper starts with an empty list, which would stay empty.
    ends = _List(np.empty(n), np.empty(n), np.empty(n, np.int64), np.array([int(dx * dx + dy * dy <= limit), 0, 0]))
    ends.x[0], ends.y[0], ends.point[0] = plane.x[0], plane.y[0], 0
    with Progress("bottleneck decision", n) as progress:
        while row < n and ends.sizes[0]:
            row, steps = _advance(plane, union, ends, choice, row, n if scan else _NEWEST, slice_steps())
            done += steps
            progress.reach(row)
    count(done)
    return choice if row == n and choice[-1] >= 0 else None, int(ends.sizes[2])
