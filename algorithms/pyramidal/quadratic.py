"""Shortest pyramidal tour by the classic dynamic program: Θ(n²) time and O(n) space."""

import numpy as np

from finetsp.algorithms.model.plane import Plane, gap, norm
from finetsp.algorithms.pyramidal.table import Table, new_table, query_point
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.runtime.simd import fmin

_CHUNK = 512  # Minima vectorise but their positions do not, so only the best chunk is searched for one.


@inline
def _least(table: Table, start: int, stop: int, qx: float, qy: float) -> float:
    x, y, weight = table.plane.x[start:stop], table.plane.y[start:stop], table.weight[start:stop]
    least = np.inf
    for k in range(len(weight)):
        least = fmin(least, weight[k] + norm(x[k] - qx, y[k] - qy))
    return least


@kernel
def finish_rows(table: Table, first_site: int, start: int, stop: int) -> int:
    """Finish rows start to stop - 1 by scanning the sites from `first_site` on. Returns the steps taken."""
    plane, weight, steps = table.plane, table.weight, 0
    for row in range(max(start, 1), stop):
        query = query_point(plane, row)
        best, end = weight[row], -1
        for chunk in range(first_site, row, _CHUNK):
            least = _least(table, chunk, min(chunk + _CHUNK, row), plane.x[query], plane.y[query])
            if least < best:
                best, end = least, min(chunk + _CHUNK, row)
        if end >= 0:
            site = end - 1
            while weight[site] + gap(plane, site, query) > best:
                site -= 1
            table.choice[row] = site
        weight[row] = best - gap(plane, row, query)
        steps += row - first_site + 1
    return steps


def solve(plane: Plane) -> Array:
    table, n = new_table(plane), len(plane.x)
    with Progress("pyramidal tour", n * n) as progress:
        for start, stop in slices(n, n):
            count(finish_rows(table, 0, start, stop))
            progress.reach(stop * stop)
    return table.choice
