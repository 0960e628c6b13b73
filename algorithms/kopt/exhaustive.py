"""The search over all signatures that `enumerate` and `dp` share. They differ only in which edges are free."""

from collections.abc import Mapping
from functools import cache

from finetsp.algorithms.kopt.across import BlockSearch
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.blocks import Blocks, make_blocks
from finetsp.algorithms.kopt.embedding import search_signatures
from finetsp.algorithms.kopt.plans import FreeEdges, Plans, make_plans
from finetsp.algorithms.kopt.signatures import MAX_K, signatures
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.progress import Progress

# By the number of removed edges: the sizes of tour on which lanes across the signatures are the faster kernel.
Across = Mapping[int, range]
ACROSS_FROM_5 = dict.fromkeys(range(5, MAX_K + 1), range(8, 201))


@cache
def all_plans(k: int, free_edges: FreeEdges) -> Plans:
    return make_plans(k, signatures(k), free_edges)


@cache
def _all_blocks(k: int, free_edges: FreeEdges) -> Blocks:
    return make_blocks(k, signatures(k), free_edges)


def _search_across(matrix: TourMatrix, k: int, free_edges: FreeEdges, best: Best) -> None:
    blocks = BlockSearch(matrix, _all_blocks(k, free_edges))
    with Progress(f"{k}-moves", 1) as progress:
        for share in blocks.slices():
            progress.reach(share)
    winner = blocks.winner(best.cost)
    if winner:
        search_signatures(matrix, [make_plans(k, [winner], free_edges)], best)


def search_all(instance: Instance, order: Array, k: int, free_edges: FreeEdges, across: Across) -> Best:
    if k == 2:  # One frozen edge and one free: a scan that needs no matrix.
        return scan_two_moves(instance, order)
    matrix, best = tour_matrix(instance, order), Best()
    sizes = range(2, k + 1)
    by_blocks = [size for size in sizes if instance.n in across.get(size, ())]
    search_signatures(matrix, [all_plans(size, free_edges) for size in sizes if size not in by_blocks], best)
    for size in by_blocks:
        _search_across(matrix, size, free_edges, best)
    return best
