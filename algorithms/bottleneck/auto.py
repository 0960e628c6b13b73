"""Bottleneck pyramidal tour by bisection, under a budget that hands small hostile inputs to the quadratic program."""

from finetsp.algorithms.bottleneck import bisection, quadratic
from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array

_ALWAYS_QUADRATIC = 2048
_ALWAYS_BISECTION = 64_000  # From here on, handing over would save little even on its hardest families.
_PAIRS_PER_STEP = 256  # In between, it gets about half the time that the quadratic program would take.


def solve(plane: Plane) -> Array:
    n = len(plane.x)
    budget = 2**62 if n >= _ALWAYS_BISECTION else n * n // (2 * _PAIRS_PER_STEP)
    best = bisection.try_solve(plane, budget) if n > _ALWAYS_QUADRATIC else None
    return quadratic.solve(plane) if best is None else best
