"""The best k-opt move in a weighted graph (Theorem 6)."""

from numpy.typing import ArrayLike

from finetsp.algorithms.kopt import dp, enumeration
from finetsp.algorithms.kopt.signatures import MAX_K
from finetsp.algorithms.kopt.tandem import search as tandem
from finetsp.algorithms.model.checks import as_integer, as_order
from finetsp.algorithms.model.instance import Instance, as_instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.planar import lifted
from finetsp.algorithms.runtime.errors import UnsuitableError, require_known
from finetsp.algorithms.search import auto, pruned

METHODS = by_name(
    Method("enumerate", enumeration.search, "classic"),
    Method(
        "dp",
        dp.search,
        "paper",
        "It tries all places for some of the removed edges, and places the others by dynamic programming, as the "
        "paper does. But it tries as few edges as each kind of move allows, and does not subdivide the tour. "
        "A vectorised lower bound skips most passes of the dynamic program.",
    ),
    Method(
        "tandem",
        tandem.search,
        "ours",
        "It tries all places for fewer of the removed edges than the paper does, and finds the best places for the "
        "others in quadratic time.",
    ),
    Method(
        "pruned",
        pruned.search,
        "ours",
        "It drops each partial move that cannot beat the best so far, and may take n^k steps at worst.",
    ),
    Method(
        "lifted",
        lifted.best_two_move,
        "ours",
        "It searches the ranges of Theorem 8 for the best 2-move in the plane. The guarantee is ours.",
    ),
    Method("auto", auto.search, "ours", "It tries the pruned search first, and then a method with a bound."),
)


def _require_planar_two_moves(instance: Instance, k: int) -> None:
    if k != 2:
        raise UnsuitableError(f"method 'lifted' finds the best move only for k = 2, not for k = {k}; use 'auto'")
    if instance.metric != "EUCLIDEAN":
        raise UnsuitableError(
            f"method 'lifted' needs exact Euclidean distances in the plane, and this instance's are {instance.metric}; "
            "use 'auto'"
        )


def best_move(instance: Instance, tour: ArrayLike, k: int, method: str = "auto") -> Move | None:
    """The move of at most k edges that shortens the tour the most, or None if none shortens it.

    Parameters
    ----------
    instance
        Weights may be integers or floats, and negative.
    tour
        Each vertex once.
    k
        From 2 to 7. Removed edges may share endpoints.
    method
        "enumerate", "dp" (Theorem 6), "tandem", "pruned" or "auto"; or "lifted", for k = 2 and exact Euclidean
        distances in the plane. All are exact.
    """
    k = as_integer(k, "k", 2, MAX_K)
    require_known("method", method, METHODS)
    order = as_order(tour, as_instance(instance).n)
    if method == "lifted":
        _require_planar_two_moves(instance, k)
    if instance.n <= 3:
        return None
    best = METHODS[method].function(instance, order, min(k, instance.n))
    return best.move(instance, order)
