"""Bottleneck pyramidal tour by bisection, which hands small hostile inputs to the quadratic program.

Only the steps that are still to come decide. A budget of steps already spent would hand over just before the end.
"""

import math

from finetsp.algorithms.bottleneck import bisection, quadratic
from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array

_ALWAYS_QUADRATIC = 2048
_ALWAYS_BISECTION = 64_000  # From here on, handing over would save little even on its hardest families.
_PAIRS_PER_STEP = 70  # A step takes as long as 100 pairs, but the search often ends some rounds early.


def solve(plane: Plane) -> Array:
    n = len(plane.x)
    most_steps = math.inf if n >= _ALWAYS_BISECTION else n * n / (2 * _PAIRS_PER_STEP)
    best = bisection.try_solve(plane, most_steps) if n > _ALWAYS_QUADRATIC else None
    return quadratic.solve(plane) if best is None else best
