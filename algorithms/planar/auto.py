"""Detection by disk search, under budgets that hand hostile inputs over to `lifted`, and then to enumeration."""

from math import comb

from finetsp.algorithms.checks import fits_in_memory
from finetsp.algorithms.instance import Instance
from finetsp.algorithms.jit import Array
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.tour_matrix import matrix_bytes
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.planar import enumeration, lifted, radius
from finetsp.algorithms.planar.exchanges import found_move, new_route

_GLANCE = 4  # Edges to try against all others first: on a poor tour, that beats building any tree.
_SETS_PER_STEP = 32  # Each tree gets about half the time that enumeration would take.
_STEPS_PER_VERTEX = 128  # For 2-opt, the disks need fewer on any ordinary tour, and `lifted` is about as quick.


def search(instance: Instance, order: Array, k: int) -> Best:
    best = scan_two_moves(instance, order, first=True, edges=_GLANCE)
    if best.cuts:
        return best
    route = new_route(instance, order)
    disks = radius.new_disks(route.plane, alternate=False)
    for size in range(2, k + 1):
        can_enumerate = size == 2 or fits_in_memory(matrix_bytes(instance))
        budget = comb(instance.n, size) // _SETS_PER_STEP if can_enumerate else 2**62
        if size == 2:
            finished = radius.finishes(route, disks, 2, _STEPS_PER_VERTEX * instance.n)
            finished = finished or lifted.finishes(route, lifted.lift(route), 2, budget)
        else:
            finished = radius.finishes(route, disks, 3, budget)
        if not finished:
            best = enumeration.search(instance, order, size)
            if best.cuts:
                return best
    return found_move(route)
