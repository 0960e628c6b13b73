"""The records of a weighted Voronoi diagram, and point location in its history.

A cell is a cyclic list of sectors, each a range of angles with the neighbour that bounds it. Cells share no
edges or vertices, so rounding has no topology to corrupt. A sector that loses area to a new site dies, and
points to its killer and its children. With sites inserted in random order, this history locates a point in
O(log n) expected jumps from cell to cell, each with one binary search.
"""

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, helper, inline
from finetsp.algorithms.structures.polar import INFINITY, pseudo_angle

NONE = -1

SITE = np.dtype(
    [
        ("x", "f8"),
        ("y", "f8"),
        ("weight", "f8"),
        ("first", "i4"),  # The sectors that the cell was born with are first to last.
        ("last", "i4"),
        ("hidden_by", "i4"),
        ("seen", "i4"),
    ]
)
SECTOR = np.dtype(
    [
        ("low", "f8"),
        ("high", "f8"),
        ("killer", "i4"),  # Negative while the sector lives. An insert then keeps its notes here and in `child`.
        ("child", "i4"),  # The first child; the others follow it. NONE if the whole cell was hidden.
        ("neighbour", "i4"),
        ("owner", "i4"),
        ("before", "i4"),
        ("after", "i4"),
    ]
)


@inline
def _is_nearer(sites: Array, rival: int, site: int, vx: float, vy: float, lengths: float) -> bool:
    """Whether the rival beats the site at offset v from it; `lengths` sums their plain distances to there.

    Subtracting two rounded distances would misjudge near-duplicates over a wide area.
    """
    dx, dy = sites[rival].x - sites[site].x, sites[rival].y - sites[site].y
    delta = sites[rival].weight - sites[site].weight
    return dx * (dx - 2.0 * vx) + dy * (dy - 2.0 * vy) + delta * lengths < 0.0


@inline
def born_sector(sites: Array, sectors: Array, site: int, angle: float) -> tuple[int, int]:
    low, high, steps = np.int64(sites[site].first), np.int64(sites[site].last), 1
    while low < high:
        middle = (low + high) >> 1
        if angle < sectors[middle].high:
            high = middle
        else:
            low = middle + 1
        steps += 1
    return int(low), steps


@inline
def child_at(sectors: Array, sector: int, angle: float) -> int:
    child = np.int64(sectors[sector].child)
    while angle >= sectors[child].high:
        child += 1
    return int(child)


@helper
def locate(sites: Array, sectors: Array, x: float, y: float) -> tuple[int, float, int]:
    """The live sector that holds (x, y), the weighted distance to its owner, and the steps taken."""
    site, steps, least = np.int64(0), 0, np.inf
    while True:
        vx, vy = x - sites[site].x, y - sites[site].y
        length, angle = norm(vx, vy), pseudo_angle(vx, vy)
        distance = sites[site].weight + length
        least = min(least, distance)
        sector, searched = born_sector(sites, sectors, int(site), angle)
        steps += searched
        while True:
            steps += 1
            alive = sectors[sector].killer < 0
            rival = np.int64(sectors[sector].neighbour if alive else sectors[sector].killer)
            if rival == INFINITY:
                return sector, distance, steps
            other = norm(x - sites[rival].x, y - sites[rival].y)
            if alive:
                # Only rounding can leave a live sector's neighbour nearer. If it has, walk on.
                if sites[rival].weight + other >= least:
                    return sector, distance, steps
                break
            if sectors[sector].child == NONE or _is_nearer(sites, int(rival), int(site), vx, vy, length + other):
                break
            sector = child_at(sectors, sector, angle)
        site = rival
