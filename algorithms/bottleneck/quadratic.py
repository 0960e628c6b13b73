"""Bottleneck pyramidal tour by the classic dynamic program: Θ(n²) time and O(n) space.

The table is that of the shortest tour with maxima for sums, so a step along the tour raises every site's
weight to at least that step's length.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import Plane, squared_gap
from finetsp.algorithms.pyramidal.table import new_table, query_point
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.runtime.simd import fmax, fmin

_CHUNK = 512  # Minima vectorise but their positions do not, so only the best chunk is searched for one.


class MaxTable(NamedTuple):
    plane: Plane
    weight: Array  # Of site i; until row i is finished, the best answer to its query so far.
    choice: Array  # The site that answers row i's query.
    floor: Array  # The longest step that site i has been raised by.


def new_max_table(plane: Plane) -> MaxTable:
    return MaxTable(*new_table(plane), np.zeros(len(plane.x)))


@inline
def least_value(x: Array, y: Array, weight: Array, qx: float, qy: float) -> float:
    """The least max(weight, squared distance) over some sites."""
    least = np.inf
    for k in range(len(weight)):
        dx, dy = x[k] - qx, y[k] - qy
        least = fmin(least, fmax(weight[k], dx * dx + dy * dy))
    return least


@kernel
def finish_rows(table: MaxTable, first_site: int, start: int, stop: int) -> int:
    """Finish rows start to stop - 1 by scanning the sites from `first_site` on. Returns the steps taken."""
    plane, weight, steps = table.plane, table.weight, 0
    if start == 0:
        weight[0] = squared_gap(plane, 0, 1)
    for row in range(max(start, 1), stop):
        query = query_point(plane, row)
        qx, qy, end = plane.x[query], plane.y[query], -1
        for low in range(first_site, row, _CHUNK):
            high = min(low + _CHUNK, row)
            least = least_value(plane.x[low:high], plane.y[low:high], weight[low:high], qx, qy)
            if least < weight[row]:
                weight[row], end = least, high
        if end >= 0:
            site = end - 1
            while fmax(weight[site], squared_gap(plane, site, query)) > weight[row]:
                site -= 1
            table.choice[row] = site
        site, step = row, squared_gap(plane, row, query)
        while site > first_site and step > table.floor[site - 1]:  # Older sites have higher floors.
            site -= 1
            weight[site], table.floor[site] = fmax(weight[site], step), step
        steps += (row - first_site) + (row - site) + 1
    return steps


def solve(plane: Plane) -> Array:
    table, n = new_max_table(plane), len(plane.x)
    with Progress("bottleneck tour", n * n) as progress:
        for start, stop in slices(n, n):
            count(finish_rows(table, 0, start, stop))
            progress.reach(stop * stop)
    return table.choice
