"""Points in the plane as kernels take them, and the one formula for their distance."""

import math
import struct
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, inline


class Plane(NamedTuple):
    """Coordinates times 2^shift. That is exact, and keeps squares clear of overflow and underflow."""

    x: Array
    y: Array
    shift: int


def scaled_plane(points: Array, magnitude: int = 500) -> Plane:
    """Scale the largest coordinate to just under 2^magnitude.

    The default leaves the most room below: distances 1e300 times smaller keep their full precision.
    """
    shift = magnitude - math.frexp(max(points.max(), -points.min()))[1]
    return Plane(np.ldexp(points[:, 0], shift), np.ldexp(points[:, 1], shift), shift)


def edge_lengths(plane: Plane, order: Array) -> Array:
    """The lengths of a tour's edges, in the caller's unit."""
    closed = np.append(order, order[0])
    dx, dy = np.diff(plane.x[closed]), np.diff(plane.y[closed])
    return np.ldexp(np.sqrt(dx * dx + dy * dy), -plane.shift)


@inline
def norm(dx: float, dy: float) -> float:
    return math.sqrt(dx * dx + dy * dy)


@inline
def squared_gap(plane: Plane, a: int, b: int) -> float:
    dx, dy = plane.x[a] - plane.x[b], plane.y[a] - plane.y[b]
    return dx * dx + dy * dy


@inline
def gap(plane: Plane, a: int, b: int) -> float:
    return math.sqrt(squared_gap(plane, a, b))


def from_bits(bits: int) -> float:
    """Non-negative floats are ordered like their bit patterns."""
    return struct.unpack("d", struct.pack("q", bits))[0]


def to_bits(value: float) -> int:
    return struct.unpack("q", struct.pack("d", value))[0]


def squared_limit(plane: Plane, bound: float) -> float:
    """The largest `squared_gap` whose edge, as `edge_lengths` rounds it, is at most the bound."""
    patterns, bound = (
        range(to_bits(2.0**1004)),
        1e300 if bound == math.inf or int(bound) > 1e300 else float(bound),
    )
    beyond = bisect_right(patterns, bound, key=lambda bits: math.ldexp(math.sqrt(from_bits(bits)), -plane.shift))
    return from_bits(beyond - 1)
