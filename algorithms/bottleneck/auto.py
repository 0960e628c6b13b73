"""Bottleneck pyramidal tour by bisection, under a budget that hands hostile inputs over to another method."""

from finetsp.algorithms.bottleneck import bisection, quadratic, voronoi
from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.structures.voronoi import BYTES_PER_SITE

DEPARTURE = "not in the paper; bisection under a budget"

_ALWAYS_QUADRATIC = 2048
_VORONOI_FROM = 50_000
# Bisection gets about half the time that the other method would take on such an input.
_PAIRS_PER_STEP = 192
_STEPS_PER_POINT_AND_BIT = 10


def solve(plane: Plane) -> Array:
    n = len(plane.x)
    other, budget = quadratic.solve, n * n // (2 * _PAIRS_PER_STEP)
    if n >= _VORONOI_FROM and fits_in_memory(BYTES_PER_SITE * n):
        other, budget = voronoi.solve, _STEPS_PER_POINT_AND_BIT * n * n.bit_length()
    best = bisection.try_solve(plane, budget) if n > _ALWAYS_QUADRATIC else None
    return other(plane) if best is None else best
