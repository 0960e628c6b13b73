"""The best k-move by `pruned`, under a budget that hands hostile inputs over to `dp`."""

from finetsp.algorithms.kopt import dp
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.exhaustive import all_plans
from finetsp.algorithms.kopt.plans import predicted_steps
from finetsp.algorithms.kopt.tour_matrix import matrix_bytes
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.search.pruned import PrunedSearch

# Steps of `dp` that take as long as one of the pruned search. For k = 2, each also computes a weight.
_CELLS_PER_STEP = 60
_PAIRS_PER_STEP = 8
_SMALL = 128  # Vertices. `dp` tries all their 3-moves in under a millisecond.
_PATIENCE = 1 << 20  # Steps below which no search for any move is handed to `dp`.
_FIRST_TRY = 1 << 23  # Merely listing the signatures of a large k, to know the budget, takes longer than many searches.


def dp_effort(instance: Instance, k: int) -> int:
    """What `dp` would take, in steps of the pruned search; endless if its matrix does not fit."""
    if k == 2:
        return instance.n**2 // (2 * _PAIRS_PER_STEP)
    if not fits_in_memory(matrix_bytes(instance)):
        return 2**62
    return min(2**62, predicted_steps(all_plans(k, dp.free_edges), instance.n) // _CELLS_PER_STEP)


def is_small(instance: Instance, k: int) -> bool:
    """Whether `dp` is done before the pruned search would pay for being compiled or loaded."""
    return k <= 3 and instance.n <= _SMALL


def dp_would_be_done(instance: Instance, k: int, steps: int) -> bool:
    return steps > _PATIENCE and steps > dp_effort(instance, k)


def search(instance: Instance, order: Array, k: int) -> Best:
    if is_small(instance, k):
        return dp.search(instance, order, k)
    pruned = PrunedSearch(instance.weights, k)
    best = pruned.best(order, _FIRST_TRY) if k > 5 else None
    return best or pruned.best(order, dp_effort(instance, k)) or dp.search(instance, order, k)
