"""The best k-move, exactly, and fast on ordinary tours. It is not in the paper, and has no better bound than n^k.

A move is a set of alternating cycles. Moves of one cycle get a pruned search, which is all that k <= 3 needs.
Those of two 2-cycles get running minima, and `dp` covers the signatures that are left.
"""

from functools import cache

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.plans import Plans, make_plans
from finetsp.algorithms.kopt.sequential import SequentialSearch
from finetsp.algorithms.kopt.signatures import Signature, cycles, non_interfering, signatures
from finetsp.algorithms.kopt.sweep import sweep_signatures
from finetsp.algorithms.kopt.tour_matrix import require_matrix, tour_matrix
from finetsp.algorithms.kopt.two_cycles import scan_two_cycles
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array

DEPARTURE = "not in the paper; no bound below n^k"


@cache
def _several_cycles(k: int) -> list[Signature]:
    return [signature for signature in signatures(k) if len(cycles(signature)) > 1]


@cache
def _plans(k: int) -> Plans:
    return make_plans(k, _several_cycles(k), non_interfering)


class PrunedSearch:
    """Searches any number of tours of one instance."""

    def __init__(self, instance: Instance, k: int) -> None:
        if k > 3:
            require_matrix(instance)
        self._instance, self._k, self.sequential = instance, k, SequentialSearch(instance, k)

    def best(self, order: Array, budget: int = 2**62) -> Best | None:
        """The best move, or None if the pruned search passes the budget."""
        best = self.sequential.best(order, budget)
        if best is not None and self._k > 3:
            matrix = tour_matrix(self._instance, order)
            for signature in _several_cycles(4):
                scan_two_cycles(matrix, signature, best)
            sweep_signatures(matrix, [_plans(size) for size in range(5, self._k + 1)], best)
        return best


def search(instance: Instance, order: Array, k: int) -> Best:
    best = PrunedSearch(instance, k).best(order)
    assert best is not None
    return best
