"""Walks as arrays, for the kernel.

While the tokens stand on two edges, the search holds a table with a row for each position of one and a column for each
position of the other. Such a *stage* ends as one token leaves. The stages up to a jump of the row token form a *phase*,
which is computed a row at a time.
"""

from collections.abc import Sequence
from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.signatures import Pattern, Signature, pattern_of, signatures
from finetsp.algorithms.kopt.tandem.walks import Walk, best_walk
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.lanes import LANES

# How a stage ends. A token *steps* to a consecutive edge, and *jumps* to any other. The last stage ends as by a jump.
ROW_STEPS, ROW_JUMPS, COLUMN_STEPS, COLUMN_JUMPS = range(4)
# Whether the last frozen edge, whose position differs from lane to lane, bounds a free edge.
UNFENCED, FENCED_ABOVE, FENCED_BELOW = range(3)

_EDGE = np.dtype(
    [
        ("is_frozen", "?"),
        ("before", "i8"),  # The nearest frozen edges on either side. k and k + 1 stand for the ends of the tour.
        ("after", "i8"),
        ("fence", "i8"),
    ],
    align=True,
)
_STAGE = np.dtype(
    [
        ("row", "i8"),
        ("column", "i8"),
        ("ending", "i8"),
        ("direction", "i8"),  # Of a step: 1 to the next edge, and -1 to the one before.
        ("source", "i8"),  # The vector that holds all that is known by column: an edge's own, or k + a stage's result.
    ]
)


class Plan(NamedTuple):
    edges: Array
    frozen: Array
    stages: Array


class Plans(NamedTuple):
    """Those of many signatures. Signatures of one pattern share their plan."""

    signatures: Array
    plan_of: Array  # Per signature.
    edges: Array  # Per plan. The next two have unused entries at the ends of their rows.
    frozen: Array
    stages: Array
    frozen_counts: Array


def _edges(k: int, frozen: Sequence[int]) -> list[tuple[bool, int, int, int]]:
    last = max(frozen, default=None)
    rows = []
    for edge in range(k):
        before = max([other for other in frozen if other < edge], default=k)
        after = min([other for other in frozen if other > edge], default=k + 1)
        fence = UNFENCED
        if after == last:
            fence = FENCED_ABOVE
        elif before == last:
            fence = FENCED_BELOW
        rows.append((edge in frozen, before, after, fence))
    return rows


def _stages(k: int, walk: Walk) -> list[tuple[int, int, int, int, int]]:
    row, column, source = walk.row, walk.column, walk.column
    rows = []
    for number, (left, entered) in enumerate(walk.steps):
        direction = entered - left
        is_a_step = abs(direction) == 1
        if left == row:
            rows.append((row, column, ROW_STEPS if is_a_step else ROW_JUMPS, direction, source))
            row, source = entered, k + number
        elif is_a_step:
            rows.append((row, column, COLUMN_STEPS, direction, source))
            column, source = entered, k + number
        else:
            rows.append((row, column, COLUMN_JUMPS, direction, source))
            column = source = entered
    return [*rows, (row, column, ROW_JUMPS, 0, source)]


def make_plans(k: int, chosen: Sequence[Signature], plan_of: Sequence[int], walks: Sequence[Walk]) -> Plans:
    frozen, stages = np.zeros((len(walks), k), np.int64), np.zeros((len(walks), k), _STAGE)
    for number, walk in enumerate(walks):
        frozen[number, : len(walk.frozen)] = walk.frozen
        stages[number, : len(walk.steps) + 1] = _stages(k, walk)
    edges = np.array([_edges(k, walk.frozen) for walk in walks], _EDGE)
    counts = np.array([len(walk.frozen) for walk in walks], np.int64)
    return Plans(np.array(chosen, np.int64), np.array(plan_of, np.int64), edges, frozen, stages, counts)


def plans_for(k: int, chosen: Sequence[Signature]) -> Plans:
    numbers: dict[Pattern, int] = {}
    plan_of = [numbers.setdefault(pattern_of(signature), len(numbers)) for signature in chosen]
    return make_plans(k, chosen, plan_of, [best_walk(k, pattern) for pattern in numbers])


@cache
def all_plans(k: int) -> Plans:
    return plans_for(k, signatures(k))


def predicted_steps(plans: Plans, n: int) -> int:
    """Roughly the cells of a search, for progress bars and budgets. Reported work is counted, not predicted."""
    k = plans.edges.shape[1]
    steps = 0
    for frozen, many in enumerate(np.bincount(plans.frozen_counts[plans.plan_of]).tolist()):
        cells = comb(n - k + frozen + 2 + LANES // 2, frozen + 2)  # The lanes widen each window a little.
        steps += many * (k - frozen - 1) * cells * (1 if frozen else LANES)
    return steps
