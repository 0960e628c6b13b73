"""Detection by disk search, or by `lifted` where disks pile up, under a budget that hands over to enumeration."""

from math import comb

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.tour_matrix import matrix_bytes
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.planar import enumeration, lifted, radius
from finetsp.algorithms.planar.exchanges import found_move, new_route
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.runtime.meter import count

DEPARTURE = "not in the paper"

_GLANCE = 4  # Edges to try against all others first: on a poor tour, that beats building any tree.
_SETS_PER_STEP = 32  # Each tree gets about half the time that enumeration would take.
_SAMPLE = 16
_DEEP = 12  # On ordinary tours a vertex lies in the disks of two to four edges.


@kernel
def _disk_depth(plane: Plane) -> float:
    """In how many edges' disks a typical vertex lies."""
    n, hits = len(plane.x), 0
    x, y, next_x, next_y = plane.x[:-1], plane.y[:-1], plane.x[1:], plane.y[1:]
    for sample in range(_SAMPLE):
        qx, qy = plane.x[sample * n // _SAMPLE], plane.y[sample * n // _SAMPLE]
        for at in range(n - 1):
            reach = (next_x[at] - x[at]) ** 2 + (next_y[at] - y[at]) ** 2
            hits += (qx - x[at]) ** 2 + (qy - y[at]) ** 2 < reach
    return hits / _SAMPLE


def search(instance: Instance, order: Array, k: int) -> Best:
    best = scan_two_moves(instance, order, first=True, edges=_GLANCE)
    if best.cuts:
        return best
    route = new_route(instance, order)
    count(_SAMPLE * instance.n)
    deep = _disk_depth(route.plane) > _DEEP
    disks = None if deep and k == 2 else radius.new_disks(route.plane, alternate=False)
    for size in range(2, k + 1):
        can_enumerate = size == 2 or fits_in_memory(matrix_bytes(instance))
        budget = comb(instance.n, size) // _SETS_PER_STEP if can_enumerate else 2**62
        if disks is None or (deep and size == 2):
            finished = lifted.finishes(route, lifted.lift(route), size, budget)
        else:
            finished = radius.finishes(route, disks, size, budget)
        if not finished:
            best = enumeration.search(instance, order, size)
            if best.cuts:
                return best
    return found_move(route)
