"""Families of ordered points, for pyramidal tours. Each maps a size and a random generator to n x 2 points."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.runtime.jit import Array

_SETTLING_ROUNDS = 60  # Each halves the error, down to rounding.


def by_x(points: Array) -> Array:
    return points[np.lexsort((points[:, 1], points[:, 0]))]


def _lengths(vectors: Array) -> Array:
    x, y = vectors.T
    return np.sqrt(x * x + y * y)


def shuffled(n: int, rng: Generator) -> Array:
    """Random points in a square, in no order. A point may be joined to one anywhere before it."""
    return rng.random((n, 2))


def uniform(n: int, rng: Generator) -> Array:
    """Random points in a square, from left to right. It is the usual case: few earlier points stay useful."""
    return by_x(shuffled(n, rng))


def clustered(n: int, rng: Generator) -> Array:
    """Clusters of about 100 points, from left to right. Short and long edges mix."""
    centres = rng.random((max(1, n // 100), 2))
    return by_x(centres[rng.integers(len(centres), size=n)] + rng.normal(scale=n**-0.5, size=(n, 2)))


def grid(n: int, rng: Generator) -> Array:
    """A square grid, column by column. Distances tie everywhere."""
    return np.column_stack(np.divmod(np.arange(n), int(np.ceil(n**0.5)))).astype(float)


def line(n: int, rng: Generator) -> Array:
    """Random points on a slanted line. All tours tie, but for rounding."""
    return np.outer(np.sort(rng.random(n)), [1.0, 0.5])


def strip(n: int, rng: Generator) -> Array:
    """Random points in a strip n long and 1 high. Every earlier point stays useful, so none can be dropped."""
    return by_x(rng.random((n, 2)) * [n, 1])


def spiral(n: int, rng: Generator) -> Array:
    """Eight turns of a spiral, outwards. Every earlier point stays useful, and each turn borders the last."""
    radius = np.sqrt((np.arange(n) + 0.5 * rng.random(n)) / n)
    return np.column_stack([radius * np.cos(16 * np.pi * radius), radius * np.sin(16 * np.pi * radius)])


def parabola(n: int, rng: Generator) -> Array:
    """Points along y = x², in convex position. Every earlier point stays useful, so none can be dropped."""
    x = 2 * (np.arange(n) + 0.5 * rng.random(n)) / n - 1
    return np.column_stack([x, x * x])


def fan(n: int, rng: Generator) -> Array:
    """A flat arc, and then a ray that leaves its middle.

    Voronoi cells on the ray border on many cells of the arc, which makes searching them slow.
    """
    arc = parabola(n // 2, rng) * [1.0, 0.05]
    rest = n - len(arc)
    ray = np.column_stack([rng.random(rest) / n, 0.1 + np.sort(rng.random(rest))])
    return np.concatenate([arc, ray])


def focus(n: int, rng: Generator) -> Array:
    """An arc whose points are all equally good for one spot, where the last fifth of the points lie.

    A kd-tree can rule none of them out there, and a Voronoi diagram can.
    """
    sites = 4 * n // 5
    source, height = np.array([-1.2, 0.0]), 2.0  # The first point; and every cone's height at the origin.
    angle = np.linspace(2.6, 1.2, sites)
    rim = directions = np.column_stack([np.cos(angle), np.sin(angle)])
    for _ in range(_SETTLING_ROUNDS):  # A site's weight depends on the next point, so the radii are found together.
        next_points = np.vstack([rim[1:], 2 * rim[-1] - rim[-2]])
        weights = _lengths(next_points - source) - _lengths(next_points - rim)
        rim = rim - 0.5 * (weights + _lengths(rim) - height)[:, None] * directions
    spot = rng.normal(scale=1e-9, size=(n - sites - 1, 2))
    return np.vstack([source, rim, spot])


def wall(n: int, rng: Generator) -> Array:
    """One far point, a column of half the points, and then a row that leads away from its top.

    Nearly every point of the column has a piece of the sweep's front, all at one time.
    """
    height = (np.arange(n // 2) + 0.5 * rng.random(n // 2)) / (n // 2)
    column = np.column_stack([np.zeros_like(height), height])
    along = np.linspace(0.0, 1.0, n - len(column))[1:]
    return np.vstack([[-1.0, 0.5], column, np.column_stack([along, np.ones_like(along)])])


def zigzag(n: int, rng: Generator) -> Array:
    """A fine zigzag along a flat parabola.

    About one piece of the sweep's front ends for each point, long after it began, so its end must be searched for.
    """
    points = parabola(n, rng) * [1.0, 0.2]
    points[1::2, 1] += 1 / n
    return points
