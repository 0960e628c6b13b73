"""The classic count: test all pairs of edges, in Θ(n²) time and O(n) space.

The distance between the heads of two edges is that between the tails of the next two. So each row of distances is
kept for one more edge, and a pair costs one square root, behind which all else hides.
"""

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.planar.counting.pairs import HEAD_X, HEAD_Y, LENGTH, TAIL_X, TAIL_Y
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slices


@inline
def _count_row(edges: Array, e: int, tails: Array, heads: Array) -> int:
    """Edge e against those from e + 2 on. `tails` has the distances between their tails, and `heads` is filled."""
    x, y, lengths = edges[HEAD_X, e + 2 :], edges[HEAD_Y, e + 2 :], edges[LENGTH, e + 2 :]
    head_x, head_y, length = edges[HEAD_X, e], edges[HEAD_Y, e], edges[LENGTH, e]
    found = 0
    for f in range(len(lengths)):
        heads[f] = between_heads = norm(x[f] - head_x, y[f] - head_y)
        found += tails[f] + between_heads < length + lengths[f]
    return found


@kernel
def _count_rows(edges: Array, rows: Array, start: int, stop: int) -> tuple[int, int]:
    n, found, steps = edges.shape[1], 0, 0
    for e in range(start, stop):
        found += _count_row(edges, e, rows[e % 2], rows[(e + 1) % 2])
        steps += n - e - 2
    return found, steps


def count_moves(edges: Array) -> int:
    n, total = edges.shape[1], 0
    rows = np.empty((2, n))
    dx, dy = edges[TAIL_X, 2:] - edges[TAIL_X, 0], edges[TAIL_Y, 2:] - edges[TAIL_Y, 0]
    rows[0, : n - 2] = np.sqrt(dx * dx + dy * dy)
    with Progress("2-moves", n * n) as progress:
        for start, stop in slices(n - 2, n):
            found, steps = _count_rows(edges, rows, start, stop)
            count(steps)
            total += found
            progress.reach(n * n - (n - stop) ** 2)
    return total
