"""The classic Θ(n²) program for weights that are not planar, for either objective."""

import numpy as np

from finetsp.algorithms.model.weights import Weights, fill_row
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices


@kernel
def _rows(weights: Weights, value: Array, choice: Array, to_next: Array, start: int, stop: int, longest: bool) -> int:
    """value[k] is the best partial tour whose paths end at the current point and at k."""
    steps = 0
    for row in range(max(start, 1), stop):
        fill_row(weights, min(row + 1, len(value) - 1), 0, to_next[: row + 1])
        for k in range(row):
            cost = max(value[k], to_next[k]) if longest else value[k] + to_next[k]
            if k == 0 or cost < value[row]:
                value[row], choice[row] = cost, k
            value[k] = max(value[k], to_next[row]) if longest else value[k] + to_next[row]
        steps += row
    return steps


def solve(weights: Weights, first_edge: float, n: int, objective: str) -> Array:
    value = np.zeros(n, np.float64 if weights.matrix.dtype.kind == "f" else np.int64)
    value[0] = first_edge
    choice, to_next = np.zeros(n, np.int64), np.empty(n, weights.matrix.dtype)
    with Progress("pyramidal tour", n * n) as progress:
        for start, stop in slices(n, 20 * n):
            count(_rows(weights, value, choice, to_next, start, stop, objective == "bottleneck"))
            progress.reach(stop * stop)
    return choice
