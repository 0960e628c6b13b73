"""Detection by trying all pairs or triples of edges, vectorised, until one improves: Θ(n²) or Θ(n³)."""

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.embedding import search_signatures
from finetsp.algorithms.kopt.enumeration import free_edges
from finetsp.algorithms.kopt.exhaustive import all_plans
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array


def search(instance: Instance, order: Array, k: int) -> Best:
    best = scan_two_moves(instance, order, first=True)
    if k == 3 and not best.cuts:
        matrix = tour_matrix(instance, order, "methods 'radius' and 'lifted' need none")
        search_signatures(matrix, [all_plans(3, free_edges)], best, first=True)
    return best
