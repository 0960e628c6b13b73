"""Bottleneck pyramidal tour by bisection, which hands small hostile inputs over to the quadratic program."""

from finetsp.algorithms.bottleneck import bisection, quadratic
from finetsp.algorithms.jit import Array
from finetsp.algorithms.plane import Plane

_ALWAYS_QUADRATIC = 2048
_PAIRS_PER_STEP = 24  # Bisection gets about three quarters of the time that the quadratic program would take.


def solve(plane: Plane) -> Array:
    n = len(plane.x)
    best = bisection.try_solve(plane, n * n // (2 * _PAIRS_PER_STEP)) if n > _ALWAYS_QUADRATIC else None
    return quadratic.solve(plane) if best is None else best
