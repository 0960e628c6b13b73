"""What a search must know of each signature: which edges it freezes, and which it embeds freely."""

from collections.abc import Callable, Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.runtime.jit import Array

FreeEdges = Callable[[Signature], Sequence[int]]

# Edges are numbered from 1 here, so that 0 and k + 1 can stand for the two ends of the tour.
STEP = np.dtype(
    [
        ("edge", "u1"),
        ("tail_edge", "u1"),  # The edge that this one's tail is joined to, and at which of its ends.
        ("tail_side", "u1"),
        ("head_edge", "u1"),
        ("head_side", "u1"),
        ("before", "u1"),  # The nearest frozen edges on either side.
        ("after", "u1"),
        ("pays_tail", "?"),  # Whether the added edge at the tail leads to an earlier frozen edge.
        ("pays_head", "?"),
    ]
)


class Plans(NamedTuple):
    signatures: Sequence[Signature]
    steps: Array  # Per signature: its frozen edges in order, and then its free ones.
    frozen: Array  # Per signature: how many edges are frozen.


def make_plans(k: int, signatures: Sequence[Signature], choose_free: FreeEdges) -> Plans:
    rows, counts = [], []
    for signature in signatures:
        free = [e + 1 for e in choose_free(signature)]
        frozen = [e for e in range(1, k + 1) if e not in free]
        counts.append(len(frozen))
        for edge in frozen + free:
            tail, head = divmod(signature[2 * edge - 2] + 2, 2), divmod(signature[2 * edge - 1] + 2, 2)
            before = max([e for e in frozen if e < edge], default=0)
            after = min([e for e in frozen if e > edge], default=k + 1)
            pays = [other < edge and other in frozen for other, _ in (tail, head)]
            rows.append((edge, *tail, *head, before, after, *pays))
    return Plans(signatures, np.array(rows, STEP).reshape(-1, k), np.array(counts, np.int64))


def predicted_steps(plans: Plans, n: int) -> int:
    """Roughly the steps of a search, for progress bars and budgets. Reported work is counted, not predicted."""
    k = plans.steps.shape[1]
    return sum(int(many) * (k - f) * comb(n, f + 1) for f, many in enumerate(np.bincount(plans.frozen)))
