"""The search over all signatures that `enumerate` and `dp` share. They differ only in which edges are free."""

from functools import cache

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.embedding import search_signatures
from finetsp.algorithms.kopt.plans import FreeEdges, Plans, make_plans
from finetsp.algorithms.kopt.signatures import signatures
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array


@cache
def all_plans(k: int, free_edges: FreeEdges) -> Plans:
    return make_plans(k, signatures(k), free_edges)


def search_all(instance: Instance, order: Array, k: int, free_edges: FreeEdges) -> Best:
    if k == 2:  # One frozen edge and one free: a scan that needs no matrix.
        return scan_two_moves(instance, order)
    best = Best()
    search_signatures(tour_matrix(instance, order), [all_plans(size, free_edges) for size in range(2, k + 1)], best)
    return best
