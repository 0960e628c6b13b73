"""A locally optimal tour, quickly: apply each improving move that the disk search finds."""

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.planar.exchanges import NO_MOVE, TWO_OPT, Route, new_route
from finetsp.algorithms.planar.radius import Disks, measure_reach, new_disks, search_around
from finetsp.algorithms.runtime.jit import Array, helper, kernel


@helper
def _reverse(route: Route, i: int, j: int) -> None:
    """Reverse the path between edges i and j; j may run past the end of the array."""
    n = len(route.order)
    for step in range((j - i) // 2):
        p, q = (i + 1 + step) % n, (j - step) % n
        route.order[p], route.order[q] = route.order[q], route.order[p]
        route.position[route.order[p]], route.position[route.order[q]] = p, q


@kernel
def _sweep(route: Route, disks: Disks, size: int) -> int:
    n, moves, vertex = len(route.order), 0, np.int64(0)
    measure_reach(route, disks)  # Moves leave it stale, but the last sweep makes none.
    while vertex < n:
        search_around(route, disks, int(vertex), size)
        i, j, k, kind = route.move[0], route.move[1], route.move[2], route.move[3]
        if kind == NO_MOVE:
            vertex += 1
            continue
        if kind == TWO_OPT and 2 * (j - i) > n:
            i, j = j, i + n
        if kind != 2:  # Type III keeps the first path's direction until the whole is turned.
            _reverse(route, i, j)
        if 0 <= kind <= 2:
            _reverse(route, j, k)
        if kind >= 1:
            _reverse(route, i, k)
        route.move[3] = NO_MOVE
        moves += 1
    return moves


def descend(points: Array, k: int) -> Array:
    """A k-optimal tour reached from the points' given order, for k = 2 or 3."""
    route = new_route(Instance.from_points(points), np.arange(len(points)))
    disks = new_disks(route.plane, alternate=False)
    while len(points) > 3 and any(_sweep(route, disks, size) for size in range(2, k + 1)):
        pass
    return route.order
