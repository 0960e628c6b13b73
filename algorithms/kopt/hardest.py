"""Theorem 6 on its hardest signature alone.

The number of signatures does not depend on n, so the theorem stands or falls with one whose largest
non-interfering set has only ⌈k/3⌉ edges. An alternating cycle of three edges has just one such edge, so the
signature is as many of those in a row as fit, and cycles of two edges for the rest.

With m = ⌈k/3⌉, each free edge meets every placement of the k - m frozen ones that leaves room for the other
free edges. So `dp` takes m C(n - m + 1, k - m + 1) steps, and `enumerate` C(n, k).
"""

from functools import cache

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.embedding import search_signatures
from finetsp.algorithms.kopt.plans import FreeEdges, Plans, make_plans
from finetsp.algorithms.kopt.signatures import TWO_MOVE, Signature, type_signature
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array

# At these k, the tandem method gets through a row of cycles too easily. These have as few non-interfering edges.
HARDER_FOR_TANDEM: dict[int, Signature] = {
    4: (2, 4, 0, 6, 1, 7, 3, 5),
    7: (2, 4, 0, 5, 1, 3, 8, 10, 6, 12, 7, 13, 9, 11),
    8: (4, 8, 9, 12, 0, 13, 10, 15, 1, 2, 6, 14, 3, 5, 11, 7),
}


def hardest_signature(k: int) -> Signature:
    pairs = -k % 3
    signature: Signature = ()
    for cycle in [type_signature(0)] * ((k - 2 * pairs) // 3) + [TWO_MOVE] * pairs:
        signature += tuple(len(signature) + end for end in cycle)
    return signature


def hardest_for_both(k: int) -> Signature:
    """One that gives Theorem 6 and the tandem method their full exponents."""
    return HARDER_FOR_TANDEM.get(k) or hardest_signature(k)


@cache
def _plans(k: int, free_edges: FreeEdges) -> Plans:
    return make_plans(k, [hardest_signature(k)], free_edges)


def hardest_move(instance: Instance, order: Array, k: int, free_edges: FreeEdges) -> Move | None:
    """The best improving move of that signature, for a tour that is known to be valid."""
    best = Best()
    if instance.n >= k:
        search_signatures(tour_matrix(instance, order), [_plans(k, free_edges)], best)
    return best.move(instance, order)
