"""Detecting an improving 2-move or 3-move in the plane (Theorem 8)."""

from numpy.typing import ArrayLike

from finetsp.algorithms.model.checks import as_integer, as_order
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.planar import auto, detour, enumeration, lifted, radius
from finetsp.algorithms.runtime.errors import require_known

METHODS = by_name(
    Method("enumerate", enumeration.search, "classic"),
    Method(
        "lifted",
        lifted.search,
        "ours",
        "The ranges are the paper's, and the guarantee is ours: it searches them in a fair-split tree, and not in the "
        "paper's partition tree.",
    ),
    Method(
        "radius",
        radius.search,
        "ours",
        "It is Bentley's fixed-radius search (1992), in a disk around each vertex. It is within the paper's bound "
        "unless the edge lengths span exponentially many scales.",
        label="Bentley's",
    ),
    Method(
        "detour", detour.search, "ours", "It compares each edge only with the few longer edges that pass close to it."
    ),
    Method("auto", auto.search, "ours", "It tries a search of boxes or disks first, and then lifted."),
)


def improving_move(points: ArrayLike, tour: ArrayLike, k: int = 2, method: str = "auto") -> Move | None:
    """Some move of at most k edges that shortens the tour. None certifies that the tour is k-optimal.

    Parameters
    ----------
    points
        Anything that converts to an n x 2 array. Distances are exact Euclidean ones.
    tour
        Each vertex once.
    k
        2 or 3.
    method
        "enumerate", "lifted" (Theorem 8), "radius", "detour" or "auto". All are exact.
    """
    k = as_integer(k, "k", 2, 3)
    require_known("method", method, METHODS)
    instance = Instance.from_points(points)
    order = as_order(tour, instance.n)
    if instance.n <= 3:
        return None
    return METHODS[method].function(instance, order, k).move(instance, order)
