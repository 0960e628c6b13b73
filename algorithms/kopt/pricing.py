"""What the plain programs share: one function that prices an edge, and the placements of the frozen edges."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.runtime.jit import Array, helper, inline

_EDGE = np.dtype(
    [
        ("number", "i8"),  # From 1 to k, along the tour.
        ("tail_partner", "i8"),  # The end whose added edge this one pays for at its tail: twice a number, plus a side.
        ("head_partner", "i8"),
        ("before", "i8"),  # The nearest frozen edges on either side. 0 and k + 1 are the ends of the tour.
        ("after", "i8"),
    ]
)


def _paid_partner(signature: Signature, end: int, placing_order: Sequence[int]) -> int:
    """Each added edge is paid for once, by that of its two removed edges which is placed later.

    An end that does not pay is joined to itself, which weighs nothing and takes as long to look up.
    """
    partner = signature[end]
    if placing_order.index(partner // 2) < placing_order.index(end // 2):
        return partner
    return end


def describe_edges(signature: Signature, free: Sequence[int]) -> tuple[Array, Array]:
    """The frozen edges, and then the free ones in the given order."""
    k = len(signature) // 2
    frozen = [edge for edge in range(k) if edge not in free]
    placing_order, rows = [*frozen, *free], []
    for edge in placing_order:
        tail_partner = 2 + _paid_partner(signature, 2 * edge, placing_order)
        head_partner = 2 + _paid_partner(signature, 2 * edge + 1, placing_order)
        before = max([other + 1 for other in frozen if other < edge], default=0)
        after = min([other + 1 for other in frozen if other > edge], default=k + 1)
        rows.append((edge + 1, tail_partner, head_partner, before, after))
    edges = np.array(rows, _EDGE)
    return edges[: len(frozen)], edges[len(frozen) :]


@helper
def price(cells: Array, removed: Array, stride: int, at: Array, edge: Any) -> float:
    """One step: the edge's share of the two added edges at its ends, less the edge itself."""
    position = at[edge.number]
    from_tail = at[edge.tail_partner >> 1] + (edge.tail_partner & 1)
    from_head = at[edge.head_partner >> 1] + (edge.head_partner & 1)
    added = cells[from_tail * stride + position] + cells[from_head * stride + position + 1]
    return float(added - removed[position])


def first_placement(frozen: Array, k: int, n: int) -> Array:
    """Each edge's position, between the sentinels -1 and n."""
    at = np.zeros(k + 2, np.int64)
    at[0], at[k + 1] = -1, n
    at[frozen["number"]] = np.arange(len(frozen))
    return at


@inline
def next_placement(frozen: Array, at: Array, n: int) -> bool:
    """Step to the next set of positions for the frozen edges, in lexicographic order; False after the last.

    It visits every edge each time. Visiting only those that move would cost more at small n, where more of them do.
    """
    last_start = n - len(frozen)
    movable = 0  # Those that cannot move are the last ones.
    for index in range(len(frozen)):
        can_move = at[frozen[index].number] < last_start + index
        movable += int(can_move)
    if movable == 0:
        return False
    moving = movable - 1
    shift = at[frozen[moving].number] + 1 - moving
    for index in range(len(frozen)):
        number = frozen[index].number
        at[number] = min(at[number], shift + index) + int(index == moving)
    return True
