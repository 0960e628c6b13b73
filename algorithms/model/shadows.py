"""Coordinates in any metric as points in the plane, whose distances bound the weights from below."""

import math
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model import metrics
from finetsp.algorithms.model.weights import Weights
from finetsp.algorithms.runtime.jit import Array

_STRETCH = {metrics.ATT: math.sqrt(10), metrics.MAX: math.sqrt(2)}
_GIVE = {metrics.EUCLIDEAN: 0.0, metrics.GREAT_CIRCLE: 1e-10}  # Any other rule rounds to a whole number.
_SLACK = 1.0 + 1e-14


class Shadow(NamedTuple):
    """Two points are at most (weight + give) x stretch apart. A matrix has one point, which means nothing."""

    points: Array
    stretch: float
    give: float


def shadow_of(weights: Weights) -> Shadow:
    if weights.rule == metrics.EXPLICIT:
        return Shadow(np.zeros((1, 2)), 0.0, 0.0)
    points = np.column_stack([weights.x, weights.y])
    if weights.rule in metrics.RADII:  # A chord is shorter than its arc, and its shadow shorter still.
        ring = np.cos(weights.x)
        space = np.column_stack([ring * np.cos(weights.y), ring * np.sin(weights.y), np.sin(weights.x)])
        space -= space.mean(axis=0)
        points = metrics.RADII[weights.rule] * space @ np.linalg.eigh(space.T @ space)[1][:, 1:]
    stretch = _STRETCH.get(weights.rule, 1.0) * _SLACK / weights.unit
    return Shadow(np.ascontiguousarray(points), stretch, _GIVE.get(weights.rule, 0.5))
