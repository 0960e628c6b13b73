"""Optimal pyramidal and bitonic tours of points in the plane."""

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.bottleneck import auto as bottleneck_auto
from finetsp.algorithms.bottleneck import bisection
from finetsp.algorithms.bottleneck import quadratic as bottleneck_quadratic
from finetsp.algorithms.bottleneck import voronoi as bottleneck_voronoi
from finetsp.algorithms.model.checks import as_points
from finetsp.algorithms.model.instance import Instance, total
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.model.plane import edge_lengths, scaled_plane
from finetsp.algorithms.model.tour import Tour
from finetsp.algorithms.model.weights import reordered
from finetsp.algorithms.pyramidal import any_metric, auto, kdtree, quadratic, sweep, voronoi
from finetsp.algorithms.pyramidal.ordering import left_to_right
from finetsp.algorithms.pyramidal.table import tour_from_choices
from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.jit import Array

PYRAMIDAL_METHODS = by_name(
    Method("quadratic", quadratic.solve, "classic"),
    Method(
        "voronoi",
        voronoi.solve,
        "paper",
        "The Voronoi diagrams are built in random order, so the bound holds in expectation. "
        "Where a cell has very many neighbours, locating a point can cost one more logarithm.",
    ),
    Method(
        "kdtree", kdtree.solve, "ours", "It uses kd-trees in place of Voronoi diagrams, and may take n² steps at worst."
    ),
    Method(
        "auto",
        auto.solve,
        "ours",
        "It uses `sweep` if the points are in order of x. Otherwise it starts with kd-trees, and turns to Voronoi "
        "diagrams if those are slow.",
    ),
)
BITONIC_METHODS = PYRAMIDAL_METHODS | by_name(
    Method(
        "sweep",
        sweep.solve,
        "ours",
        "It needs the points in order of x. Its search tree is randomised, so the bound holds in expectation.",
    )
)
BOTTLENECK_METHODS = by_name(
    Method("quadratic", bottleneck_quadratic.solve, "classic"),
    Method(
        "voronoi",
        bottleneck_voronoi.solve,
        "paper",
        "The bound holds in expectation. One descent of the tree replaces the paper's unions of disks, and a diagram "
        "is built only when a query reaches it. The result is confirmed by one call of Theorem 3's decision "
        "procedure, which guards against rounding errors.",
    ),
    Method(
        "bisection",
        bisection.solve,
        "ours",
        "It is a binary search for the longest edge, with Theorem 3's decision procedure.",
    ),
    Method("auto", bottleneck_auto.solve, "ours", "It tries the binary search first, and then the classic method."),
)
OBJECTIVES = {"length": BITONIC_METHODS, "bottleneck": BOTTLENECK_METHODS}


def _require_method(objective: str, method: str) -> None:
    require_known("objective", objective, OBJECTIVES)
    if method == "sweep" and objective != "length":
        raise InputError(
            f"method 'sweep' minimises the length; for the {objective}, choose from {', '.join(OBJECTIVES[objective])}"
        )
    require_known("method", method, OBJECTIVES[objective])


def pyramidal_tour(points: ArrayLike, objective: str = "length", method: str = "auto") -> Tour:
    """The best tour that goes up through the points' given order and then back down.

    Parameters
    ----------
    points
        Anything that converts to an n x 2 array.
    objective
        "length" minimises the sum of the edges' Euclidean lengths, and "bottleneck" the longest.
    method
        For length: "quadratic", "voronoi" (Theorem 1), "kdtree", "auto", or "sweep" if the order is by x. For
        bottleneck: "quadratic", "voronoi" (Theorem 4), "bisection" or "auto". All are exact.
    """
    _require_method(objective, method)
    plane = scaled_plane(as_points(points))
    if method == "sweep":
        sweep.require_by_x(plane)
    n = len(plane.x)
    order = np.arange(n) if n <= 3 else tour_from_choices(OBJECTIVES[objective][method].function(plane))
    lengths = edge_lengths(plane, order)
    return Tour(order, float(lengths.sum() if objective == "length" else lengths.max()))


def bitonic_tour(points: ArrayLike, objective: str = "length", method: str = "auto") -> Tour:
    """The best tour that is pyramidal in order of x, then y. Its `order` indexes `points`.

    The parameters are those of `pyramidal_tour`.
    """
    array = as_points(points)
    by_x = left_to_right(array)
    tour = pyramidal_tour(np.take(array, by_x, axis=0), objective, method)
    return Tour(by_x[tour.order], tour.cost)


def _by_x(instance: Instance) -> Array:
    """Places go by longitude, but GEO files by the column that they call x, which is the latitude."""
    if instance.metric == "GREAT_CIRCLE" and instance.layout is not None:
        return left_to_right(instance.layout)
    return np.lexsort((instance.weights.y, instance.weights.x))


def last_vertex(instance: Instance, by_x: bool) -> int:
    """Where the way out of `instance_tour` ends."""
    if not by_x:
        return instance.n - 1
    return int((_by_x(instance) if instance.points is None else left_to_right(instance.points))[-1])


def instance_tour(instance: Instance, objective: str, method: str, by_x: bool) -> tuple[Tour, str]:
    """An instance's best tour and the method that found it. Without planar points, it is in its own metric."""
    _require_method(objective, method)
    if instance.points is not None:
        return (bitonic_tour if by_x else pyramidal_tour)(instance.points, objective, method), method
    if method not in ("auto", "quadratic"):
        raise InputError(f"method {method!r} needs points in the plane; {instance.metric} is solved by 'quadratic'")
    if by_x and instance.metric == "EXPLICIT":
        raise InputError("a matrix has no x to order by; use the file's order")
    order = _by_x(instance) if by_x else np.arange(instance.n)
    if instance.n > 3:
        first_edge = instance.edge_weights(order)[0]
        choice = any_metric.solve(reordered(instance.weights, order), first_edge, instance.n, objective)
        order = order[tour_from_choices(choice)]
    weights = instance.edge_weights(order)
    return Tour(order, total(weights) if objective == "length" else weights.max().item()), "quadratic"
