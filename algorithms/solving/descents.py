"""Repeated k-opt: local search by best moves (Theorem 7 and its appendix), or by any improving ones."""

from collections.abc import Iterator
from itertools import islice

from numpy.typing import ArrayLike

from finetsp.algorithms.kopt.signatures import MAX_K
from finetsp.algorithms.model.checks import as_integer, as_order
from finetsp.algorithms.model.instance import Instance, as_instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.model.tour import Tour
from finetsp.algorithms.repeated import rescan, trees
from finetsp.algorithms.repeated.steps import Steps
from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.progress import Progress
from finetsp.algorithms.search import best_descent, first_descent

METHODS = by_name(
    Method("rescan", rescan.start, "classic"),
    Method(
        "trees",
        trees.start,
        "paper",
        "All the paper's trees share one shape. For 3-opt there is a tree for each pair of vertices, and the third "
        "edge comes from a range minimum.",
    ),
    Method(
        "auto",
        best_descent.start,
        "ours",
        "It starts with the pruned search. For 2-opt it goes on to keep each edge's best moves.",
    ),
)


def descent(instance: Instance, tour: ArrayLike, k: int = 2, method: str = "auto") -> Steps:
    """Set up a local search. The iterator makes one move per step, and gives it with the tour after it."""
    k = as_integer(k, "k", 2, MAX_K)
    require_known("method", method, METHODS)
    if method == "trees" and k > 3:
        raise InputError(f"method 'trees' is for k = 2 and 3, not {k}; 'rescan' and 'auto' take any k")
    order = as_order(tour, as_instance(instance).n)
    if instance.n <= 3:
        return iter(())
    return METHODS[method].function(instance, order, min(k, instance.n))


def improvements(
    instance: Instance, tour: ArrayLike, k: int, method: str, max_moves: int | None, strategy: str
) -> Iterator[tuple[int, Array]]:
    """The number of moves made and the tour, as a local search goes on. The last is its result."""
    require_known("strategy", strategy, ("best", "first"))
    limit = 2**62 if max_moves is None else min(as_integer(max_moves, "max_moves", 0), 2**62)
    n, k = as_instance(instance).n, as_integer(k, "k", 2, MAX_K)
    if strategy == "first" and method == "auto" and n > 3:
        tours = first_descent.descend(instance, as_order(tour, n), min(k, n), limit)
    else:
        tours = enumerate((step.order for step in islice(descent(instance, tour, k, method), limit)), start=1)
    with Progress("moves made", None if max_moves is None else limit) as progress:
        for made, order in tours:
            yield made, order
            progress.reach(made)


def local_search(
    instance: Instance,
    tour: ArrayLike,
    k: int = 2,
    method: str = "auto",
    max_moves: int | None = None,
    *,
    strategy: str = "best",
) -> Tour:
    """Apply moves of at most k edges until none improves the tour.

    Parameters
    ----------
    instance, tour, k
        As for `best_move`.
    method
        "rescan", "trees" (Theorem 7; k = 2 or 3) or "auto". Where gains tie, methods may part ways.
    max_moves
        Stop after this many moves, if given.
    strategy
        "best" makes a best move at every step. "first" may make any improving one, which "auto" finds far sooner.
    """
    order = as_order(tour, as_instance(instance).n)
    for _, improved in improvements(instance, order, k, method, max_moves, strategy):
        order = improved
    return Tour(order, instance.length(order))
