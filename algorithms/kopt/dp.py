"""The best k-move in O(n^(⌊2k/3⌋+1)) time (Theorem 6).

Every signature has at least ⌈k/3⌉ pairwise non-interfering edges. Freeze the others in all possible places;
a dynamic program embeds the non-interfering ones in O(n) time for each.
"""

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.exhaustive import ACROSS_FROM_5, search_all
from finetsp.algorithms.kopt.signatures import non_interfering
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array

free_edges = non_interfering


def search(instance: Instance, order: Array, k: int) -> Best:
    return search_all(instance, order, k, free_edges, ACROSS_FROM_5)
