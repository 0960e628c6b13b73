"""Bottleneck pyramidal tour by bisecting the bit patterns of the bound: O(1) decisions of Theorem 3.

A feasible round lowers the top to the longest edge of the tour that it found. The next round then tries just
below that, which often ends the search. So there are at most 2 x 64 rounds.
"""

import math

import numpy as np

from finetsp.algorithms.bottleneck.decision import decide
from finetsp.algorithms.model.plane import Plane, from_bits, squared_gap, to_bits
from finetsp.algorithms.pyramidal.table import query_point
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress


@kernel
def _longest_edge(plane: Plane, choice: Array) -> float:
    longest, last = squared_gap(plane, 0, 1), len(choice) - 1
    while last > 0:
        longest = max(longest, squared_gap(plane, choice[last], query_point(plane, last)))
        for point in range(choice[last] + 1, last):
            longest = max(longest, squared_gap(plane, point, point + 1))
        last = choice[last]
    return longest


def try_solve(plane: Plane, most_steps: float, start: Array | None = None) -> Array | None:
    """The choices of an optimal tour, or None once the rounds that are left promise more steps in the union."""
    best = np.maximum(np.arange(len(plane.x)) - 1, 0) if start is None else start  # Or the zigzag tour.
    low, high, bisected = -1, to_bits(_longest_edge(plane, best)), True  # Infeasible, and feasible.
    steps = 0  # Of the last round. Rounds near the optimum are alike.
    with Progress("bottleneck tour", 64) as progress:
        while high - low > 1:
            if steps * (high - low).bit_length() > most_steps:
                return None
            bits = high - 1 if bisected else (low + high) // 2
            choice, steps = decide(plane, from_bits(bits), settle_ties=False)
            if choice is None:
                low, bisected = bits, False
            else:
                best, high, bisected = choice, to_bits(_longest_edge(plane, choice)), not bisected
                count(len(choice))
            progress.reach(64 - (high - low).bit_length())
    return best


def solve(plane: Plane, start: Array | None = None) -> Array:
    """An optimal `start` costs one round."""
    best = try_solve(plane, math.inf, start)
    assert best is not None
    return best
