"""The best k-move in O(n^(⌊2k/3⌋+1)) time (Theorem 6).

Every signature has at least ⌈k/3⌉ pairwise non-interfering edges. Freeze the others in all possible places;
a dynamic program embeds the non-interfering ones in O(n) time for each.
"""

from functools import cache

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.plans import Plans, make_plans
from finetsp.algorithms.kopt.signatures import non_interfering, signatures
from finetsp.algorithms.kopt.sweep import sweep_signatures
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array


@cache
def plans(k: int) -> Plans:
    return make_plans(k, signatures(k), non_interfering)


def search(instance: Instance, order: Array, k: int) -> Best:
    if k == 2:  # One frozen edge and one free: the same scan, which needs no matrix.
        return scan_two_moves(instance, order)
    best = Best()
    sweep_signatures(tour_matrix(instance, order), [plans(size) for size in range(2, k + 1)], best)
    return best
