"""Coordinates in any metric as points in the plane or in space, whose distances bound the weights from below.

A light edge is short in this *shadow*, so a kd-tree over it lists every light neighbour of a vertex. It may list too
many, and their true weights then decide.
"""

import math
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model import metrics
from finetsp.algorithms.model.weights import Weights
from finetsp.algorithms.runtime.jit import Array, inline

_GIVE = {metrics.EUCLIDEAN: 0.0, metrics.GREAT_CIRCLE: 1e-10}  # Any other rule rounds to a whole number.
_SLACK = 1.0 + 1e-14
_NEARLY_FLAT = 0.01  # Of the radius. An arc exceeds such a chord by the first term of its series, and hardly more.


class Shadow(NamedTuple):
    """Two points are at most (weight + give) x stretch apart. A matrix has one point, which means nothing."""

    points: Array
    stretch: float
    give: float
    radius: float  # Of the globe on which the points lie, and along which they are that far apart; or else 0.


def _points(weights: Weights) -> Array:
    if weights.rule in (metrics.GEO, metrics.GEOM):
        return metrics.RADII[weights.rule] * metrics.unit_vectors(weights.x, weights.y).T
    if weights.rule == metrics.GREAT_CIRCLE:
        return metrics.RADII[weights.rule] * np.column_stack([weights.x, weights.y, weights.z])
    return np.column_stack([weights.x, weights.y, weights.z] if weights.z.any() else [weights.x, weights.y])


def shadow_of(weights: Weights) -> Shadow:
    if weights.rule == metrics.EXPLICIT:
        return Shadow(np.zeros((1, 2)), 0.0, 0.0, 0.0)
    points = np.ascontiguousarray(_points(weights))
    stretches = {metrics.ATT: math.sqrt(10), metrics.MAX: math.sqrt(points.shape[1])}
    stretch = stretches.get(weights.rule, 1.0) * _SLACK / weights.unit
    return Shadow(points, stretch, _GIVE.get(weights.rule, 0.5), metrics.RADII.get(weights.rule, 0.0))


@inline
def length_of(chord: float, radius: float) -> float:
    """A lower bound on how far apart two points of the shadow are, from the straight line between them."""
    if not radius:
        return chord
    share = chord / (_SLACK * radius)
    if share < _NEARLY_FLAT:
        return radius * share * (1.0 + share * share / 24.0)
    return 2.0 * radius * math.asin(min(0.5 * share, 1.0))


@inline
def longest_chord(length: float, radius: float) -> float:
    """An upper bound on the straight line between two points of the shadow that are this far apart."""
    if radius and _NEARLY_FLAT * radius < length < 3.0 * radius:
        return _SLACK * 2.0 * radius * math.sin(0.5 * length / radius)
    return length
