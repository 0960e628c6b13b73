"""All 2-moves, one row of weights at a time: Θ(n²) time, each weight computed once, and O(n) space."""

from typing import Any

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TWO_MOVE
from finetsp.algorithms.kopt.tour_matrix import along_tour
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.metrics import EUCLIDEAN
from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.model.weights import Weights, fill_row
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices
from finetsp.algorithms.runtime.simd import argmin_plus, fmin, min_plus, padded


@inline
def _euclidean_row(weights: Weights, i: int, tails: Array, heads: Array, removed: Array) -> float:
    """`fill_row` and `min_plus` in one loop, where all else hides behind the square root."""
    x, y, ax, ay = weights.x[i + 3 :], weights.y[i + 3 :], weights.x[i + 1], weights.y[i + 1]
    least = np.inf
    for t in range(len(tails)):
        heads[t] = length = norm(x[t] - ax, y[t] - ay) * weights.unit
        least = fmin(least, tails[t] + length - removed[t])
    return least


@kernel
def _scan(
    weights: Weights, removed: Array, rows: Array, n: int, start: int, stop: int, first: bool, best: Any
) -> tuple[Any, int, int, int]:
    """The best move whose earlier edge is from start to stop - 1, if it costs less than `best`.

    Returns its cost, its edges and the steps taken, which then do not depend on where the slices are cut.
    """
    best_i, best_j, steps = -1, -1, 0
    fill_row(weights, start, start + 2, rows[start % 2 * n :][: n - start - 1])
    for i in range(start, stop):
        size, tail, head = n - i - 2, i % 2 * n, (i + 1) % 2 * n
        if weights.rule == EUCLIDEAN:
            least = _euclidean_row(weights, i, rows[tail : tail + size], rows[head:], removed[i + 2 :])
            cost = removed.dtype.type(least) - removed[i]
        else:
            fill_row(weights, i + 1, i + 3, rows[head : head + size])
            cost = min_plus(rows, tail, rows, head, removed, i + 2, size) - removed[i]
        steps += size
        if cost < best:
            best, best_i, best_j = cost, i, i + 2 + argmin_plus(rows, tail, rows, head, removed, i + 2, size)
            steps += size
            if first:
                break
    return best, best_i, best_j, steps


def scan_two_moves(instance: Instance, order: Array, first: bool = False) -> Best:
    """The best 2-move, or with `first` the first that improves."""
    n, best = instance.n, Best()
    weights, removed = along_tour(instance, order)
    rows = padded(2 * n, removed.dtype)
    with Progress("2-moves", n * n) as progress:
        for start, stop in slices(n - 2, n):
            cost, i, j, steps = _scan(
                weights, removed, rows, n, start, stop, first, removed.dtype.type(best.cost).item()
            )
            count(steps)
            best.offer(cost, (i, j), TWO_MOVE)
            if first and best.cuts:
                break
            progress.reach(n * n - (n - stop) ** 2)
    return best
