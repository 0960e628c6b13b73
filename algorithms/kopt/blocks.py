"""Signatures in blocks, for a search whose vector lanes lie across them. Those of a block have the same free edges."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.plans import FreeEdges
from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.lanes import WIDE

_EDGE = np.dtype(
    [
        ("number", "i8"),  # From 0, along the tour.
        ("before", "i8"),  # The nearest frozen edges on either side. k and k + 1 stand for the ends of the tour.
        ("after", "i8"),
        ("follows", "?"),  # Whether the edge before it is free too, so that they share a piece of the tour.
        ("is_followed", "?"),
    ],
    align=True,
)


class Blocks(NamedTuple):
    signatures: Array  # Per block and lane. The last signature of a block is repeated to fill it.
    members: Array  # Per block: how many are not repeats.
    edges: Array  # Per block: its frozen edges in order, and then its free ones.
    frozen: Array  # Per block: how many edges are frozen.


def _edges(k: int, free: Sequence[int]) -> list[tuple[int, int, int, bool, bool]]:
    frozen = [edge for edge in range(k) if edge not in free]
    rows = []
    for edge in (*frozen, *free):
        before = max([other for other in frozen if other < edge], default=k)
        after = min([other for other in frozen if other > edge], default=k + 1)
        rows.append((edge, before, after, edge - 1 in free, edge + 1 in free))
    return rows


def make_blocks(k: int, signatures: Sequence[Signature], choose_free: FreeEdges) -> Blocks:
    groups = defaultdict(list)
    for signature in signatures:
        groups[tuple(choose_free(signature))].append(signature)
    lanes, members, edges, frozen = [], [], [], []
    for free, group in groups.items():
        for start in range(0, len(group), WIDE):
            block = group[start : start + WIDE]
            lanes.append(block + block[-1:] * (WIDE - len(block)))
            members.append(len(block))
            edges.append(_edges(k, free))
            frozen.append(k - len(free))
    return Blocks(np.array(lanes, np.int8), np.array(members), np.array(edges, _EDGE), np.array(frozen))
