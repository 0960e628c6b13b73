"""The best k-move by trying all C(n, k) sets of edges with every signature: the classic Θ(n^k).

It shares its two kernels with `dp`, so neither is tuned harder. Here only the last edge is free.
"""

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.exhaustive import ACROSS_FROM_5, search_all
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array

_ACROSS = {4: range(20, 161), **ACROSS_FROM_5}  # For 4-moves, `dp` has too few signatures in a block to gain.


def free_edges(signature: Signature) -> tuple[int, ...]:
    return (len(signature) // 2 - 1,)


def search(instance: Instance, order: Array, k: int) -> Best:
    return search_all(instance, order, k, free_edges, _ACROSS)
