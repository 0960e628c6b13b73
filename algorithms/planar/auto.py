"""Detection by disk search, under a budget that hands hostile inputs over to enumeration."""

from math import comb

from finetsp.algorithms.checks import fits_in_memory
from finetsp.algorithms.instance import Instance
from finetsp.algorithms.jit import Array
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.tour_matrix import matrix_bytes
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.planar import enumeration, radius
from finetsp.algorithms.planar.exchanges import found_move, new_route

_GLANCE = 4  # Edges to try against all others first: on a poor tour, that beats building any tree.
_SETS_PER_STEP = 16  # The disks get about half the time that enumeration would take.


def search(instance: Instance, order: Array, k: int) -> Best:
    best = scan_two_moves(instance, order, first=True, edges=_GLANCE)
    if best.cuts:
        return best
    route = new_route(instance, order)
    disks = radius.new_disks(route.plane, alternate=False)
    for size in range(2, k + 1):
        can_enumerate = size == 2 or fits_in_memory(matrix_bytes(instance))
        budget = comb(instance.n, size) // _SETS_PER_STEP if can_enumerate else 2**62
        if not radius.finishes(route, disks, size, budget):
            best = enumeration.search(instance, order, size)
            if best.cuts:
                return best
    return found_move(route)
