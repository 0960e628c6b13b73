"""Families of ordered points, for pyramidal tours. Each maps a size and a random generator to n x 2 points."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.runtime.jit import Array


def by_x(points: Array) -> Array:
    return points[np.lexsort((points[:, 1], points[:, 0]))]


def shuffled(n: int, rng: Generator) -> Array:
    """Uniform in the unit square, in no order."""
    return rng.random((n, 2))


def uniform(n: int, rng: Generator) -> Array:
    """Uniform in the unit square, from left to right. Nearly every site is soon hidden."""
    return by_x(shuffled(n, rng))


def clustered(n: int, rng: Generator) -> Array:
    """Normal clusters of about 100 points, with a spread of 1/√n."""
    centres = rng.random((max(1, n // 100), 2))
    return by_x(centres[rng.integers(len(centres), size=n)] + rng.normal(scale=n**-0.5, size=(n, 2)))


def grid(n: int, rng: Generator) -> Array:
    """A square integer grid, column by column: ties everywhere."""
    return np.column_stack(np.divmod(np.arange(n), int(np.ceil(n**0.5)))).astype(float)


def line(n: int, rng: Generator) -> Array:
    """Random points on a slanted line."""
    return np.outer(np.sort(rng.random(n)), [1.0, 0.5])


def strip(n: int, rng: Generator) -> Array:
    """Uniform in a strip n long and 1 high. Sites stay visible."""
    return by_x(rng.random((n, 2)) * [n, 1])


def spiral(n: int, rng: Generator) -> Array:
    """About evenly spaced along eight turns of an Archimedean spiral, outwards. Sites stay visible."""
    radius = np.sqrt((np.arange(n) + 0.5 * rng.random(n)) / n)
    return np.column_stack([radius * np.cos(16 * np.pi * radius), radius * np.sin(16 * np.pi * radius)])


def parabola(n: int, rng: Generator) -> Array:
    """About evenly spaced in x on y = x², so in convex position. Sites stay visible."""
    x = 2 * (np.arange(n) + 0.5 * rng.random(n)) / n - 1
    return np.column_stack([x, x * x])


def fan(n: int, rng: Generator) -> Array:
    """Half the points on a flat arc, then half on a rough ray that leaves its middle at a right angle.

    Cells on the ray border on many cells of the arc, which is where point location pays an extra log.
    """
    arc = parabola(n // 2, rng) * [1.0, 0.05]
    rest = n - len(arc)
    ray = np.column_stack([rng.random(rest) / n, 0.1 + np.sort(rng.random(rest))])
    return np.concatenate([arc, ray])
