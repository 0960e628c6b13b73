"""Counting the 2-moves that improve a tour in the plane."""

from numpy.typing import ArrayLike

from finetsp.algorithms.model.checks import as_order
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.planar.counting import scan, two_level
from finetsp.algorithms.planar.counting.pairs import lifted_edges
from finetsp.algorithms.runtime.errors import require_known
from finetsp.algorithms.runtime.jit import Array

_LARGEST_SCANNED = 8192  # On random tours, the two methods draw level near this size.


def _auto(edges: Array) -> int:
    if edges.shape[1] <= _LARGEST_SCANNED:
        return scan.count_moves(edges)
    return two_level.count_moves(edges)


METHODS = by_name(
    Method("enumerate", scan.count_moves, "classic"),
    Method(
        "two_level",
        two_level.count_moves,
        "paper",
        "It has the paper's cell size and balance, and not its data structure. Boxes replace the partition tree, and "
        "a linear key for each pair of cells replaces point location. Its bound holds for random tours of points "
        "that are spread evenly over a square.",
        label="after the paper",
    ),
    Method("auto", _auto, "ours", "It scans small tours, and takes two_level for the others."),
)


def count_improving_moves(points: ArrayLike, tour: ArrayLike, method: str = "auto") -> int:
    """How many 2-moves shorten the tour. There is one move for each pair of edges.

    Parameters
    ----------
    points
        Anything that converts to an n x 2 array. Distances are exact Euclidean ones.
    tour
        Each vertex once.
    method
        "enumerate", "two_level" (after Theorem 8) or "auto". All are exact.
    """
    require_known("method", method, METHODS)
    instance = Instance.from_points(points)
    order = as_order(tour, instance.n)
    if instance.n <= 3:
        return 0
    return int(METHODS[method].function(lifted_edges(instance, order)))
