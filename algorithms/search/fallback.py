"""The method with a bound that takes over when the pruned search runs long: the fastest of three."""

from finetsp.algorithms.kopt import dp, exhaustive, plans
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.tandem import plans as tandem_plans
from finetsp.algorithms.kopt.tandem import search as tandem
from finetsp.algorithms.kopt.tour_matrix import matrix_bytes
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.metrics import EUCLIDEAN
from finetsp.algorithms.planar import lifted
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.search.state import ENDLESS

_TANDEM_FROM = {3: 256, 4: 64, 5: 32, 6: 48, 7: 30}  # By k: the number of vertices from which it beats `dp`.
# Steps that take as long as one of the pruned search. Those of `tandem` cost more in the short rows of a large k.
_DP_STEPS = 60
_TANDEM_STEPS = {3: 60, 4: 100, 5: 50, 6: 30, 7: 20}
_PAIRS = 8  # For k = 2, each step also computes a weight.
_LIFTED_FROM = 2048  # Points in the plane from which it beats a scan of all 2-moves.
_LIFTED_STEPS = 30  # Per point, in steps of the pruned search.
_PATIENCE = 1 << 20  # Steps below which no search for any move is handed over.


def _takes_tandem(instance: Instance, k: int) -> bool:
    return k > 2 and instance.n >= _TANDEM_FROM[k]


def _takes_lifted(instance: Instance, k: int) -> bool:
    return k == 2 and instance.weights.rule == EUCLIDEAN and instance.n >= _LIFTED_FROM


def search(instance: Instance, order: Array, k: int) -> Best:
    if _takes_lifted(instance, k):
        return lifted.best_two_move(instance, order)
    if _takes_tandem(instance, k):
        return tandem.search(instance, order, k)
    return dp.search(instance, order, k)


def effort(instance: Instance, k: int) -> int:
    """What `search` would take, in steps of the pruned search; endless if its matrix does not fit. Nothing compiles."""
    if _takes_lifted(instance, k):
        return _LIFTED_STEPS * instance.n
    if k == 2:
        return instance.n**2 // (2 * _PAIRS)
    if not fits_in_memory(matrix_bytes(instance)):
        return ENDLESS
    if _takes_tandem(instance, k):
        steps = tandem_plans.predicted_steps(tandem_plans.all_plans(k), instance.n) // _TANDEM_STEPS[k]
    else:
        steps = plans.predicted_steps(exhaustive.all_plans(k, dp.free_edges), instance.n) // _DP_STEPS
    return min(ENDLESS, steps)


def would_be_done(instance: Instance, k: int, steps: int) -> bool:
    return steps > _PATIENCE and steps > effort(instance, k)
