"""Families of planar tours: n x 2 points, in the order of the tour.

On a random tour any method finds a move at once. Here the answer is no, so that the whole search must run, or the
moves are hidden.
"""

import math

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import TooLargeError
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.search.first_descent import descend
from finetsp.algorithms.search.state import ENDLESS
from finetsp.algorithms.solving.detection import improving_move
from finetsp.generators import points as point_sets

_OCTAVES = 980  # Squares of doubles span little more than this many doublings.


def _along_hilbert_curve(points: Array) -> Array:
    side = 1 << 20
    x, y = ((points - points.min(axis=0)) / (np.ptp(points) or 1.0) * (side - 1)).astype(np.int64).T
    key = np.zeros(len(points), np.int64)
    while side := side // 2:
        right, up = x >= side, y >= side
        key = 4 * key + ((3 * right) ^ up)
        x, y = x % side, y % side
        x, y = (
            np.where(up, x, np.where(right, side - 1 - y, y)),
            np.where(up, y, np.where(right, side - 1 - x, x)),
        )
    return points[np.argsort(key, kind="stable")]


def optimised(points: Array, k: int) -> Array:
    """By one fixed descent. Which one `local_search` takes may change, and the instances must not."""
    order = np.arange(len(points))
    if len(points) > 3:
        for _, improved in descend(Instance.from_points(points), order, min(k, len(points)), ENDLESS):
            order = improved
    return points[order]


def uniform(n: int, rng: Generator, k: int) -> Array:
    """Random points in a square. It is the usual case: all edges are about equally long."""
    return optimised(_along_hilbert_curve(point_sets.shuffled(n, rng)), k)


def clustered(n: int, rng: Generator, k: int) -> Array:
    """Clusters of about 100 points. Long edges between them pass many short ones."""
    return optimised(_along_hilbert_curve(point_sets.clustered(n, rng)), k)


def grid(n: int, rng: Generator, k: int) -> Array:
    """A square grid. Many moves gain exactly nothing, and each must be ruled out."""
    return optimised(_along_hilbert_curve(point_sets.grid(n, rng)), k)


def circle(n: int, rng: Generator, k: int) -> Array:
    """Random points on a circle. Boxes fit a curve badly."""
    angle = 2 * np.pi * np.sort(rng.random(n))
    return np.column_stack([np.cos(angle), np.sin(angle)])


def _rings(n: int, rng: Generator, scales: int, ratio: float) -> Array:
    """Random rings around the origin, each `ratio` times as large as the last, and each visited in turn."""
    scale = np.arange(n) * scales // n
    angle = 2 * np.pi * rng.random(n)
    angle = angle[np.lexsort((angle, scale))]
    radius = np.float_power(ratio, scale - scales // 2 + rng.random(n))
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])


def nested(n: int, rng: Generator, k: int) -> Array:
    """2 log₂ n rings, each twice the last. Every long edge is near all the smaller rings."""
    return optimised(_rings(n, rng, 2 * n.bit_length(), 2.0), k)


def long_edges(n: int, rng: Generator, k: int) -> Array:
    """A tiny, dense cluster beside a path whose edges double in length. Each long edge is near the whole cluster."""
    rungs = min(n // 2, 2 * n.bit_length())
    cluster = _along_hilbert_curve(rng.random((n - rungs, 2)))
    angle = 2.4 * np.arange(rungs)
    path = np.ldexp(1.0, np.arange(1, rungs + 1))[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
    return optimised(np.concatenate([cluster, path]), k)


def two_lines(n: int, rng: Generator, k: int) -> Array:
    """Out and back along a strip n long and 2 high, where a kd-tree's splits in y separate nothing."""
    points = point_sets.strip(n, rng)
    points[1::2, 1] += 1.0
    return optimised(np.concatenate([points[::2], points[1::2][::-1]]), k)


def collinear(n: int, rng: Generator, k: int) -> Array:
    """Along a line, and back in one edge. That edge passes every point, and all its moves tie."""
    return point_sets.line(n, rng)


def planted(n: int, rng: Generator, k: int) -> Array:
    """Random points, with one improving move hidden halfway along the tour. A method must not miss it."""
    points, identity = uniform(n, rng, k), np.arange(n)
    fallback = points
    for start in np.roll(identity[: max(0, n - 8)], -(n // 2)):
        for length in range(2, 8):
            changed, span = points.copy(), slice(start + 1, start + 1 + length)
            changed[span] = points[span][::-1] if k == 2 else np.roll(points[span], 1, axis=0)
            if improving_move(changed, identity, k) is not None:
                if k == 2 or improving_move(changed, identity, 2) is None:
                    return changed
                fallback = changed
    return fallback


def grazing(n: int, rng: Generator, k: int) -> Array:
    """Long edges run along a row of short ones that go the other way. Only moves of two long edges improve the tour.

    Each long edge comes close to improving it with every short one. A search that tries those pairs first is quadratic.
    """
    corners = np.array([[0.0, 0.0], [9.0, 0.0], [4.5, -100.0]])
    long = (corners + rng.random((n // 8, 3, 2)) * [1e-3, -1e-3]).reshape(-1, 2)
    short = np.column_stack([np.linspace(8, 2, n - len(long)), np.zeros(n - len(long))])
    return np.vstack([long, short])[::-1]


def grazing_mirrored(n: int, rng: Generator, k: int) -> Array:
    """`grazing`, mirrored in both axes, for a search that takes the halves of its cells in the other order."""
    return -grazing(n, rng, k)


def _require_range(scales: int) -> None:
    if scales > _OCTAVES:
        raise TooLargeError(f"{scales} doublings of length do not fit in floating point")


def many_rings(n: int, rng: Generator, k: int) -> Array:
    """n/64 rings of 64 points, each twice the last. A box around a ring holds all the rings inside it."""
    _require_range(n // 64)
    return optimised(_rings(n, rng, max(1, n // 64), 2.0), k)


def many_scales(n: int, rng: Generator, k: int) -> Array:
    """n/64 clusters in a row, each three times the last. Each edge between two is near all the smaller ones."""
    scales = max(1, n // 64)
    _require_range(int(scales * np.log2(3)))
    size = np.float_power(3.0, np.arange(n) * scales // n - scales // 2)
    return optimised(size[:, None] * ([1.0, 0.0] + 0.1 * rng.random((n, 2))), k)


def doubling_line(n: int, rng: Generator, k: int) -> Array:
    """Points on a line, at x = 1, 3, 9 and so on. Each edge is near all the points before it."""
    _require_range(int(n * np.log2(3)))
    return np.column_stack([np.float_power(3.0, np.arange(n) - n // 2), np.zeros(n)])


def spokes(n: int, rng: Generator, k: int) -> Array:
    """n/64 dense rings, each twice the last, and a spoke through the centre for each.

    Long edges of every scale pass one point.
    """
    # The lattice's edges are as short as they can be for `detour`'s cells. The descent removes spokes that cross.
    a, b = np.mgrid[-12:13, -12:13].reshape(2, -1)
    spacing = 1.01 / (2 * k - 1)
    squares = a * a + a * b + b * b  # Of the distances from the centre, as whole numbers, so that ties are exact.
    outside = np.flatnonzero(squares * spacing * spacing >= 1)
    nearest = outside[np.argsort(squares[outside], kind="stable")[:62]]
    lattice = np.column_stack([a + 0.5 * b, b * np.sqrt(0.75)])[nearest] * spacing
    angles = [round(math.atan2(y, x), 9) for x, y in lattice.tolist()]
    x, y = np.vstack([lattice[np.argsort(angles, kind="stable")], [[-1.9, 0.0], [1.9, 0.0]]]).T
    scales = -(-n // 64)
    _require_range(scales)
    turn = 2 * np.pi * rng.random((scales, 1))
    turned = np.stack([x * np.cos(turn) - y * np.sin(turn), x * np.sin(turn) + y * np.cos(turn)], axis=2)
    points = np.ldexp(turned, (np.arange(scales) - scales // 2)[:, None, None])
    return optimised(points.reshape(-1, 2)[:n], k)


def lattice(n: int, rng: Generator, k: int) -> Array:
    """The densest lattice, toured back and forth. It packs the most edges into each cell of a search."""
    side = int(np.ceil(n**0.5))
    row, column = np.divmod(np.arange(n), side)
    column = np.where(row % 2, side - 0.5 - column, column)  # Back and forth, so that every edge is a shortest one.
    points = np.column_stack([column, row * np.sqrt(0.75)]) * 1.01 / (2 * k - 1)
    return optimised(points + rng.random(2), k)
