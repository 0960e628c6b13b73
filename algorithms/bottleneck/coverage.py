"""Theorem 2 on its own: n inserts into a union of disks, each followed by one query."""

import numpy as np

from finetsp.algorithms.model.plane import Plane, scaled_plane, squared_limit
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slices
from finetsp.algorithms.structures.disk_scan import newest_within
from finetsp.algorithms.structures.disk_union import (
    LOOK_AHEAD,
    DiskUnion,
    covering,
    expect_insert,
    expect_query,
    insert,
    new_union,
)


@kernel
def _run(plane: Plane, union: DiskUnion, answers: Array, start: int, stop: int, scan: bool) -> int:
    steps = 0
    for at in range(start, stop):
        x, y = plane.x[len(answers) + at], plane.y[len(answers) + at]
        if scan:
            found, taken = newest_within(plane.x, plane.y, 0, at + 1, x, y, union.limit)
        else:
            ahead = min(at + LOOK_AHEAD, len(answers) - 1)
            expect_insert(union, plane.x[ahead], plane.y[ahead])
            expect_query(union, plane.x[len(answers) + ahead], plane.y[len(answers) + ahead])
            steps += insert(union, plane.x[at], plane.y[at], at, False)
            found, taken = covering(union, x, y)
        answers[at], steps = found >= 0, steps + taken
    return steps


def covered(centres: Array, queries: Array, radius: float, scan: bool = False) -> Array:
    """For each i, whether queries[i] lies in a closed disk around one of centres[0] to centres[i]."""
    n, plane = len(centres), scaled_plane(np.concatenate([centres, queries]))
    union, answers = new_union(0 if scan else n, squared_limit(plane, radius)), np.empty(n, np.bool_)
    for start, stop in slices(n, n if scan else 100):
        count(_run(plane, union, answers, start, stop, scan))
    return answers
