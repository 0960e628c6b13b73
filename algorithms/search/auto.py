"""The best k-move by `pruned`, under a budget that hands hostile inputs over to a method with a bound."""

from finetsp.algorithms.kopt import dp
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.search import fallback
from finetsp.algorithms.search.pruned import PrunedSearch
from finetsp.algorithms.search.runs import shortened

_SMALL = 128  # Vertices. `dp` tries all their 3-moves in under a millisecond.
_FIRST_TRY = 1 << 23  # Merely listing the signatures of a large k, to know the budget, takes longer than many searches.


def is_small(instance: Instance, k: int) -> bool:
    """Whether `dp` is done before the pruned search would pay for being compiled or loaded."""
    return k <= 3 and instance.n <= _SMALL


def search(instance: Instance, order: Array, k: int) -> Best:
    short = shortened(instance, order, k)
    if short:
        return short.on_the_whole_tour(search(short.instance, short.order, k))
    if is_small(instance, k):
        return dp.search(instance, order, k)
    pruned = PrunedSearch(instance.weights, k)
    best = pruned.best(order, _FIRST_TRY) if k > 5 else None
    if best is None:
        best = pruned.best(order, fallback.effort(instance, k))
    if best is None:
        best = fallback.search(instance, order, k)
    return best
