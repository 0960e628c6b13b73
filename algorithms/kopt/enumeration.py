"""The best k-move by trying all C(n, k) sets of edges with every signature: the classic Θ(n^k).

It shares its kernel with `dp`, so neither is tuned harder: only the last edge is free, and its loop vectorised.
"""

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.exhaustive import search_all
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array


def free_edges(signature: Signature) -> tuple[int, ...]:
    return (len(signature) // 2 - 1,)


def search(instance: Instance, order: Array, k: int) -> Best:
    return search_all(instance, order, k, free_edges)
