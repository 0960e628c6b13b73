"""Edge weights as kernels take them: from a matrix, or computed from coordinates when asked for."""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.metrics import (
    EUC,
    EUCLIDEAN,
    EXPLICIT,
    GEO,
    GREAT_CIRCLE,
    flat_distance,
    great_circle,
    sphere_distance,
)
from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.simd import prefetch


class Weights(NamedTuple):
    """GEO and GEOM keep latitude and longitude in x and y, as their formulas need. GREAT_CIRCLE keeps unit vectors."""

    rule: int
    x: Array
    y: Array
    z: Array
    unit: float  # Undoes the scaling of exact Euclidean coordinates.
    matrix: Array  # Empty for coordinates, but its type is always that of the weights.
    rows: Array  # Each vertex's row of the matrix.


def reordered(weights: Weights, vertices: Array) -> Weights:
    """The same weights with vertex i standing for vertices[i], in linear time and space."""
    if weights.rule == EXPLICIT:
        return weights._replace(rows=weights.rows[vertices])
    return weights._replace(x=weights.x[vertices], y=weights.y[vertices], z=weights.z[vertices])


@inline
def weight(weights: Weights, a: int, b: int) -> Any:
    if weights.rule == EXPLICIT:
        return weights.matrix[weights.rows[a], weights.rows[b]]
    dx, dy = weights.x[a] - weights.x[b], weights.y[a] - weights.y[b]
    if weights.rule == EUCLIDEAN:
        value = norm(dx, dy) * weights.unit
    elif weights.rule == GREAT_CIRCLE:
        dz = weights.z[a] - weights.z[b]
        sums = weights.x[a] + weights.x[b], weights.y[a] + weights.y[b], weights.z[a] + weights.z[b]
        value = great_circle(dx * dx + dy * dy + dz * dz, sums[0] * sums[0] + sums[1] * sums[1] + sums[2] * sums[2])
    elif weights.rule >= GEO:
        value = sphere_distance(weights.rule, weights.x[a], weights.x[b], dy)
    else:
        value = flat_distance(weights.rule, dx, dy, weights.z[a] - weights.z[b])
    return weights.matrix.dtype.type(value)


@helper
def fill_row(weights: Weights, a: int, start: int, row: Array) -> None:
    """Set row[t] to the weight between a and start + t. The common rules get loops that vectorise."""
    if weights.rule == EXPLICIT:
        source, index = weights.matrix[weights.rows[a]], weights.rows[start:]
        if 16 * len(row) > len(source):  # Memory serves a row much faster in order than at random.
            for t in range(0, len(source), 64 // source.itemsize):
                prefetch(source, t)
        for t in range(len(row)):
            row[t] = source[np.uint32(index[t])]
        return
    x, y, z = weights.x[start:], weights.y[start:], weights.z[start:]
    ax, ay, az = weights.x[a], weights.y[a], weights.z[a]
    if weights.rule == EUCLIDEAN:
        for t in range(len(row)):
            row[t] = norm(x[t] - ax, y[t] - ay) * weights.unit
    elif weights.rule == EUC:
        for t in range(len(row)):
            dx, dy, dz = x[t] - ax, y[t] - ay, z[t] - az
            row[t] = np.floor(np.sqrt(dx * dx + dy * dy + dz * dz) + 0.5)
    else:
        for t in range(len(row)):
            row[t] = weight(weights, a, start + t)


@kernel
def _fill_pairs(weights: Weights, tails: Array, heads: Array, out: Array) -> None:
    for t in range(len(out)):
        out[t] = weight(weights, tails[t], heads[t])


def pair_weights(weights: Weights, tails: Any, heads: Any) -> Array:
    """The weight of each edge (tails[t], heads[t])."""
    out = np.empty(len(tails), weights.matrix.dtype)
    _fill_pairs(weights, np.array(tails, np.int64), np.array(heads, np.int64), out)
    return out


@kernel
def fill_rows(weights: Weights, start: int, stop: int, matrix: Array) -> None:
    """Rows may have room for more vertices than there are rows."""
    for a in range(start, stop):
        fill_row(weights, a, 0, matrix[a][: len(matrix)])
        matrix[a, a] = 0
