"""Tours on which no pruning by a good move can help, because there is no improving move."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.instance import Instance
from finetsp.algorithms.jit import Array
from finetsp.algorithms.kopt import best_move
from finetsp.generators import planar_tours


def locally_optimal(n: int, rng: Generator, k: int) -> Array:
    """Uniform points, in the order of a k-optimal tour."""
    points = planar_tours.uniform(n, rng, min(k, 3))
    instance, order = Instance.from_points(points), np.arange(n)
    while k > 3 and (move := best_move(instance, order, k)):
        order = move.apply(order)
    return points[order]
