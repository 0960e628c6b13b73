"""A symmetric TSP instance."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.model import metrics
from finetsp.algorithms.model.checks import as_matrix, as_order, as_points, integer_type
from finetsp.algorithms.model.plane import require_resolved, scaled_plane
from finetsp.algorithms.model.weights import Weights, pair_weights, reordered
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array

_UNITS = {"GREAT_CIRCLE": "km", "GEO": "km", "GEOM": "m"}
_ON_A_MAP = ("longitude", "latitude")
_MAX_SHIFT = 1000  # 2^-shift must be a normal float.


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A complete graph on vertices 0 to n - 1. Make one with `from_points`, `from_matrix` or `read_instance`.

    Attributes
    ----------
    n
        The number of vertices.
    points
        Planar coordinates, n x 2, or None.
    metric
        "EUCLIDEAN" for exact distances, "EXPLICIT" for a matrix, "GREAT_CIRCLE" for kilometres on the globe, or else
        a TSPLIB name such as "EUC_2D".
    ids
        The id that each vertex has in its file; 1 to n where none is given.
    names
        Each vertex's name, where its file gives names.
    """

    n: int
    points: Array | None
    metric: str
    ids: Array
    weights: Weights
    layout: Array | None = None  # Where to draw each vertex.
    names: tuple[str, ...] | None = None
    axis_names: tuple[str, str] = ("x", "y")  # Of the layout's two columns, as its file calls them.

    @classmethod
    def from_points(cls, points: ArrayLike) -> "Instance":
        """Points in the plane, with exact Euclidean distances."""
        array = _frozen_copy(as_points(points))
        plane = scaled_plane(array)
        require_resolved(plane)
        if plane.shift > _MAX_SHIFT:
            plane = scaled_plane(array, 500 - (plane.shift - _MAX_SHIFT))
        n, unit = len(array), math.ldexp(1.0, -plane.shift)
        weights = Weights(metrics.EUCLIDEAN, plane.x, plane.y, np.zeros(n), unit, *_no_matrix(np.float64))
        return cls(n, array, "EUCLIDEAN", np.arange(1, n + 1), weights, array)

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> "Instance":
        """A symmetric matrix of integers or floats. Weights may be negative; the diagonal is ignored."""
        return trusted_matrix_instance(as_matrix(matrix))

    def length(self, order: ArrayLike) -> float:
        """The length of a closed tour in this instance's metric: an int if the weights are integers."""
        return total(self.edge_weights(as_order(order, self.n)))

    def edge_weights(self, order: Array) -> Array:
        """The weights of the edges along a tour that is known to be valid."""
        if self.n == 1:
            return np.zeros(1, self.weights.matrix.dtype)
        return pair_weights(self.weights, order, np.roll(order, -1))

    @property
    def is_on_the_globe(self) -> bool:
        return self.metric in _UNITS

    @property
    def unit(self) -> str:
        """Of its lengths, where that is known."""
        return _UNITS.get(self.metric, "")

    def __repr__(self) -> str:
        return f"Instance(n={self.n}, metric={self.metric!r})"


def restricted(instance: Instance, vertices: Array) -> Instance:
    """The instance on some of its vertices, where vertex i stands for vertices[i]."""
    points = None if instance.points is None else instance.points[vertices]
    weights, ids = reordered(instance.weights, vertices), instance.ids[vertices]
    return replace(instance, n=len(vertices), points=points, ids=ids, weights=weights, layout=None, names=None)


def total(values: Array) -> float:
    """A sum that is exact for integers and correctly rounded for floats."""
    return math.fsum(values.tolist()) if values.dtype.kind == "f" else int(values.sum(dtype=np.int64))


def trusted_matrix_instance(matrix: Array) -> Instance:
    """An instance that takes over a matrix in the form that `as_matrix` gives."""
    n, nothing = len(matrix), np.empty(0)
    weights = Weights(metrics.EXPLICIT, nothing, nothing, nothing, 1.0, matrix, np.arange(n, dtype=np.int32))
    return Instance(n, None, "EXPLICIT", np.arange(1, n + 1), weights)


def tsplib_instance(metric: str, coordinates: ArrayLike) -> Instance:
    """Coordinates under one of TSPLIB's rounded metrics."""
    rule, dimensions = metrics.TSPLIB_METRICS[metric]
    array = _frozen_copy(as_points(coordinates, dimensions))
    n, spherical = len(array), rule in (metrics.GEO, metrics.GEOM)
    dtype = integer_type(metrics.longest_distance(rule, array), n)
    columns = np.zeros((3, n))
    columns[:dimensions] = (metrics.to_radians(rule, array) if spherical else array).T
    weights = Weights(rule, columns[0], columns[1], columns[2], 1.0, *_no_matrix(dtype))
    points = array if dimensions == 2 and not spherical else None
    layout = array[:, ::-1] if spherical else array[:, :2]
    return Instance(
        n, points, metric, np.arange(1, n + 1), weights, layout, None, _ON_A_MAP if spherical else ("x", "y")
    )


def great_circle_instance(places: ArrayLike) -> Instance:
    """Latitudes and longitudes in degrees, with distances in kilometres."""
    array = _frozen_copy(as_points(places))
    for name, limit, values in zip(("latitude", "longitude"), (90, 360), array.T, strict=True):
        if abs(values).max() > limit:
            raise InputError(f"{name} {values[np.argmax(abs(values))]:g} is not from -{limit} to {limit} degrees")
    n, (x, y, z) = len(array), metrics.unit_vectors(*np.radians(array).T)
    weights = Weights(metrics.GREAT_CIRCLE, x, y, z, 1.0, *_no_matrix(np.float64))
    return Instance(n, None, "GREAT_CIRCLE", np.arange(1, n + 1), weights, array[:, ::-1], None, _ON_A_MAP)


def as_instance(instance: object) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an Instance, not {type(instance).__name__}; "
            "make one with Instance.from_points, Instance.from_matrix or read_instance"
        )
    return instance


def _frozen_copy(array: Array) -> Array:
    copy = np.array(array, order="C")
    copy.flags.writeable = False
    return copy


def _no_matrix(dtype: type) -> tuple[Array, Array]:
    return np.empty((0, 0), dtype), np.empty(0, np.int32)
