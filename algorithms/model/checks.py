"""Validation at the API's edge. Kernels check nothing, so whatever they get has passed through here."""

import numbers
from typing import Any

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.layout import odd_stride
from finetsp.algorithms.runtime.memory import require_memory

MAX_COORDINATE = 1e150  # Squared distances must stay finite.
MAX_FLOAT_WEIGHT = 1e290  # So must the length of any tour.
MOVE_TERMS = 16  # A move's gain sums at most 14 weights.
_TILE = 128


def as_numbers(values: Any, what: str) -> Array:
    """An array of integers or of floats, which may share memory with the argument."""
    try:
        array = np.asarray(values)
        if array.dtype == object and all(isinstance(value, numbers.Real) for value in array.flat):
            whole = all(isinstance(value, numbers.Integral) for value in array.flat)
            array = array.astype(np.int64 if whole else np.float64)
    except OverflowError:
        raise InputError(f"{what}: an integer overflows 64 bits") from None
    except (TypeError, ValueError):
        raise InputError(f"{what} must be numbers, in rows of one length") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{what} must be real numbers")
    return array


def as_points(points: Any, dimensions: int = 2) -> Array:
    """Finite coordinates as an n x 2 float array."""
    array = as_numbers(points, "points")
    if array.size == 0:
        raise InputError("there are no points")
    if array.ndim != 2 or array.shape[1] != dimensions:
        raise InputError(f"points must form an n x {dimensions} array, not one of shape {array.shape}")
    array = array.astype(np.float64, copy=False)
    if not -MAX_COORDINATE <= array.min() <= array.max() <= MAX_COORDINATE:
        row = int(np.argmin((np.abs(array) <= MAX_COORDINATE).all(axis=1)))
        cause = "is beyond 1e150" if np.isfinite(array[row]).all() else "is not finite (NaN or infinity)"
        raise InputError(f"a coordinate of point {row} {cause}: {array[row].tolist()}")
    return array


def integer_type(largest: int, n: int) -> type:
    """The narrowest type in which no move's gain overflows, given the largest magnitude of a weight."""
    if largest * max(n, MOVE_TERMS) >= 2**63:
        raise InputError(f"integer weights as large as {largest:.3g} could overflow 64 bits; scale them down")
    return np.int32 if largest * MOVE_TERMS < 2**31 else np.int64


def as_matrix(matrix: Any) -> Array:
    """A private, symmetric copy with a zero diagonal: int32, int64 or float64."""
    given = as_numbers(matrix, "weights")
    if given.ndim != 2 or given.shape[0] != given.shape[1] or given.size == 0:
        raise InputError(f"weights must form a square matrix, not one of shape {given.shape}")
    require_memory(given.nbytes + 9 * given.size, f"a matrix of {len(given)} vertices")
    array = np.array(given, dtype=np.float64 if given.dtype.kind == "f" else None, order="C")
    np.fill_diagonal(array, 0)
    if array.dtype.kind != "f":
        largest = max(int(array.max()), -int(array.min()))
        array = array.astype(integer_type(largest, len(array)), copy=False)
    elif not -MAX_FLOAT_WEIGHT <= array.min() <= array.max() <= MAX_FLOAT_WEIGHT:
        i, j = np.argwhere(~(np.abs(array) <= MAX_FLOAT_WEIGHT))[0]
        cause = "beyond 1e290" if np.isfinite(array[i, j]) else "not finite (NaN or infinity)"
        raise InputError(f"weight ({i}, {j}) is {cause}: {array[i, j]}")
    return symmetric(array)


def _is_symmetric(matrix: Array) -> bool:
    """By tiles, since a whole column does not stay in the cache. Each is copied by rows, and read by columns."""
    n = len(matrix)
    room = np.empty((min(n, _TILE), odd_stride(min(n, _TILE), matrix.dtype)), matrix.dtype)
    for top in range(0, n, _TILE):
        for left in range(top, n, _TILE):
            tile = matrix[top : top + _TILE, left : left + _TILE]
            mirrored = room[: tile.shape[1], : tile.shape[0]]
            mirrored[:] = matrix[left : left + _TILE, top : top + _TILE]
            if not np.array_equal(tile, mirrored.T):
                return False
    return True


def symmetric(matrix: Array, first: int = 0) -> Array:
    """Floats that differ by 1e-12 of their size, or of the median one, get their mean. Messages count from `first`."""
    if _is_symmetric(matrix):
        return matrix
    share = 1e-12 if matrix.dtype.kind == "f" else 0
    faults = abs(matrix - matrix.T) > share * np.maximum(abs(matrix), np.median(abs(matrix)))
    if faults.any():
        i, j = np.unravel_index(np.argmax(faults), matrix.shape)
        there, back = (f"({a + first}, {b + first}) is {matrix[a, b]}" for a, b in ((i, j), (j, i)))
        raise InputError(f"the matrix is asymmetric: weight {there}, but {back}")
    return np.ascontiguousarray(0.5 * (matrix + matrix.T))


def as_order(tour: Any, n: int | None, ids: Array | None = None) -> Array:
    """A private copy of a permutation of range(n). Messages name vertices by `ids`, if given."""
    given = as_numbers(getattr(tour, "order", tour), "a tour's vertices")
    if given.ndim != 1:
        raise InputError(f"a tour must be a flat list of vertices, not an array of shape {given.shape}")
    n = len(given) if n is None else n
    if given.dtype.kind == "f" and (given != np.floor(given)).any():
        raise InputError(f"vertex {given[given != np.floor(given)][0]} of the tour is not a whole number")
    if len(given) and (given.min() < 0 or given.max() >= n):
        stray = given[(given < 0) | (given >= n)][0]
        raise InputError(f"vertex {stray:.0f} of the tour is out of range 0 to {n - 1}")
    order = given.astype(np.int64)
    visits = np.bincount(order, minlength=n)
    if len(order) != n or not visits.all():
        names = np.arange(n) if ids is None else ids
        faults = [f"vertex {v} is repeated" for v in names[visits > 1][:1]]
        faults += [f"vertex {v} is missing" for v in names[visits == 0][:1]]
        raise InputError(f"the tour is not a permutation: {' and '.join(faults)}")
    return order


def as_integer(value: Any, name: str, low: int, high: int | None = None) -> int:
    """A whole number from `low` to `high`."""
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not whole or value < low or (high is not None and value > high):
        span = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise InputError(f"{name} must be a whole number {span}, not {value!r}")
    return int(value)
