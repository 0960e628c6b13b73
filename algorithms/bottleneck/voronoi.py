"""Bottleneck pyramidal tour in O(n log³ n) time (Theorem 4).

Each level of the logarithmic method holds its sites in a balanced tree by weight, with a Voronoi diagram per
node. Along that order the distance to a prefix's nearest site falls as the weight rises, so one descent finds
where they cross. A level's queries descend together, so each diagram is built when it is reached, and freed.

A diagram may confuse sites within 1e-12 of its diameter, which can be much beside one edge of a long tour. So one
decision confirms the result, and bisection goes on from it if that fails.
"""

import numpy as np

from finetsp.algorithms.bottleneck import bisection
from finetsp.algorithms.bottleneck.quadratic import MaxTable, finish_rows, least_value, new_max_table
from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.pyramidal.logarithmic import run_levels
from finetsp.algorithms.pyramidal.table import query_coordinates
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.structures.voronoi import BYTES_PER_SITE, VoronoiDiagram

_LEAF_SIZE = 128


@kernel
def _scan_leaf(x: Array, y: Array, weight: Array, qx: Array, qy: Array, found: Array) -> int:
    for query in range(len(found)):
        least, site = least_value(x, y, weight, qx[query], qy[query]), 0
        while max(weight[site], (x[site] - qx[query]) ** 2 + (y[site] - qy[query]) ** 2) > least:
            site += 1
        found[query] = site
    return len(found) * len(weight)


def _descend(table: MaxTable, sites: Array, rows: Array, floors: Array) -> None:
    """Offer each row its best site. `sites` is sorted by weight, and floors[i] is the paper's B_max for rows[i]."""
    x, y, weight = table.plane.x, table.plane.y, table.weight
    open_rows = weight[rows] > np.maximum(floors, weight[sites[0]])
    rows, floors = rows[open_rows], floors[open_rows]
    count(len(open_rows))
    if not len(rows):
        return
    (qx, qy), left = query_coordinates(table.plane, rows), sites[: len(sites) // 2]
    if len(sites) <= _LEAF_SIZE:
        found = np.empty(len(rows), np.int64)
        count(_scan_leaf(x[sites], y[sites], weight[sites], qx, qy, found))
        found = sites[found]
    else:
        found = VoronoiDiagram(x[left], y[left], np.zeros(len(left)), np.arange(len(left))).nearest(qx, qy)
        found = left[found]
    squares = (x[found] - qx) ** 2 + (y[found] - qy) ** 2
    # The paper answers B_max whenever a site is that near, but that site's own weight may be larger.
    values = np.maximum(floors, np.maximum(weight[found], squares))
    better = values < weight[rows]
    weight[rows[better]], table.choice[rows[better]] = values[better], found[better]
    if len(sites) > _LEAF_SIZE:
        crossed = squares <= weight[left[-1]]
        _descend(table, left, rows[crossed], floors[crossed])
        _descend(table, sites[len(left) :], rows[~crossed], floors[~crossed])


def solve(plane: Plane) -> Array:
    n = len(plane.x)
    require_memory(BYTES_PER_SITE * n // 2, "method 'voronoi'", "'bisection' needs less")
    table, steps = new_max_table(plane), np.diff(plane.x) ** 2 + np.diff(plane.y) ** 2

    def serve(sites: Array, rows: Array) -> Array:
        """The sites are consecutive, and the rows follow them."""
        passed = np.maximum.accumulate(steps[sites[:0:-1]])[::-1]
        table.weight[sites[:-1]] = np.maximum(table.weight[sites[:-1]], passed)
        floors = np.append(0.0, np.maximum.accumulate(steps[rows[:-1]]))
        _descend(table, sites[np.argsort(table.weight[sites], kind="stable")], rows, floors)
        count(len(sites) + len(rows))
        return sites

    def finish(start: int, stop: int) -> Array:
        count(finish_rows(table, start, start, stop))
        return np.arange(start, stop)

    run_levels(n, finish, serve, _LEAF_SIZE)
    return bisection.solve(plane, table.choice)
