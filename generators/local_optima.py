"""Tours on which no pruning by a good move can help, because there is no improving move."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.reductions import triangle_to_3opt
from finetsp.algorithms.runtime.jit import Array
from finetsp.generators import graphs, planar_tours


def locally_optimal(n: int, rng: Generator, k: int) -> Array:
    """Random points, on a tour that no k-move shortens. No good move can cut the search short."""
    points = planar_tours.uniform(n, rng, min(k, 3))
    return planar_tours.optimised(points, k)


def triangle_reduction(n: int, rng: Generator) -> Array:
    """The tour that the paper's reduction makes of a graph without a negative triangle.

    No 3-move shortens it, though many come close. An odd n is rounded up.
    """
    return triangle_to_3opt(graphs.triangle_free((n + 1) // 2, rng))[0].weights.matrix


def euclidean_3_optimal(n: int, rng: Generator) -> Array:
    """Random points, on a tour that no 3-move shortens. They have no negative triangle, so no search stops early."""
    return planar_tours.uniform(n, rng, 3)


def triangle_free_3_optimal(n: int, rng: Generator) -> Array:
    """An optimal tour in a graph whose edges are half negative.

    No triangle is negative and no move improves, though many come close.
    """
    # The tour crosses the graph's cut at every step, by a lightest edge.
    side, order = np.arange(n) % 2 == 0, np.arange(n)
    matrix = graphs.triangle_free(n, rng, side)
    lightest = np.where(side == np.roll(side, 1), 2 * graphs.MAX_WEIGHT, -graphs.MAX_WEIGHT)
    matrix[order, order - 1] = matrix[order - 1, order] = lightest
    return matrix


def tolls(n: int, rng: Generator) -> Array:
    """An optimal tour, with a large random toll at each vertex that every edge there must pay.

    The tolls cancel in every whole move, but half of all unfinished moves look good, which defeats pruning.
    """
    matrix, order = graphs.random_weights(n, rng) // 100, np.arange(n)
    matrix[order, order - 1] = matrix[order - 1, order] = 0
    toll = rng.integers(0, graphs.MAX_WEIGHT, n, dtype=np.int32)
    return matrix + toll + toll[:, None]
