"""The best k-move by trying all C(n, k) sets of edges with every signature: the classic Θ(n^k).

It shares its kernel with `dp`, so neither is tuned harder: only the last edge is free, and its loop vectorised.
"""

from functools import cache

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.plans import Plans, make_plans
from finetsp.algorithms.kopt.signatures import signatures
from finetsp.algorithms.kopt.sweep import sweep_signatures
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array


@cache
def plans(k: int) -> Plans:
    return make_plans(k, signatures(k), lambda _: [k - 1])


def search(instance: Instance, order: Array, k: int) -> Best:
    if k == 2:
        return scan_two_moves(instance, order)
    best = Best()
    sweep_signatures(tour_matrix(instance, order), [plans(size) for size in range(2, k + 1)], best)
    return best
