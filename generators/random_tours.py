"""Families of planar tours on which many moves improve: n x 2 points, in the order of the tour."""

from numpy.random import Generator

from finetsp.algorithms.runtime.jit import Array
from finetsp.generators import points as point_sets


def uniform(n: int, rng: Generator) -> Array:
    """Random points in a square, toured in a random order. Half of all 2-moves improve the tour."""
    return point_sets.shuffled(n, rng)


def clustered(n: int, rng: Generator) -> Array:
    """Clusters of about 100 points, toured in a random order."""
    return rng.permutation(point_sets.clustered(n, rng))


def hub(n: int, rng: Generator) -> Array:
    """Every other vertex lies in one tiny cluster. Half of all 2-moves then gain or lose next to nothing."""
    points = point_sets.shuffled(n, rng)
    points[::2] = 0.5 + 1e-9 * points[::2]
    return points


def rectangle(n: int, rng: Generator) -> Array:
    """Random points in a rectangle of 100 by 1, toured in a random order. Most edges are nearly parallel."""
    return point_sets.shuffled(n, rng) * [100.0, 1.0]
