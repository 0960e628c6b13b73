"""What the plain programs share: one function that prices an edge, and the placements of the frozen edges."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.hardest import hardest_for_both
from finetsp.algorithms.kopt.signatures import Signature, signatures
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, inline

_EDGE = np.dtype(
    [
        ("number", "i8"),  # From 1 to k, along the tour.
        ("tail_partner", "i8"),  # The end whose added edge this one pays for at its tail: twice a number, plus a side.
        ("head_partner", "i8"),
        ("before", "i8"),  # The nearest frozen edges on either side. 0 and k + 1 are the ends of the tour.
        ("after", "i8"),
    ],
    align=True,
)


class Layouts(NamedTuple):
    """Signatures that remove the same number of edges."""

    edges: Array  # Per signature: its frozen edges, and then its free ones.
    frozen: Array  # Per signature: how many edges are frozen.


class Pricing(NamedTuple):
    """All that `price` reads and writes."""

    cells: Array  # These three are the tour matrix's.
    removed: Array
    stride: int
    at: Array  # Each edge's position, between the sentinels -1 and n.
    steps: Array  # One entry: how many edges have been priced.


def searched_signatures(k: int, whole: bool) -> list[Sequence[Signature]]:
    """By their number of edges: those of all moves of up to k edges, or else the hardest signature alone."""
    if whole:
        return [signatures(size) for size in range(2, k + 1)]
    return [[hardest_for_both(k)]]


def new_pricing(matrix: TourMatrix, k: int) -> Pricing:
    at = np.zeros(k + 2, np.int64)
    at[0], at[k + 1] = -1, matrix.n
    return Pricing(matrix.cells, matrix.removed, matrix.stride, at, np.zeros(1, np.int64))


def _paid_partner(signature: Signature, end: int, placing_order: Sequence[int]) -> int:
    """Each added edge is paid for once, by that of its two removed edges which is placed later.

    An end that does not pay is joined to itself, which weighs nothing and takes as long to look up.
    """
    partner = signature[end]
    if placing_order.index(partner // 2) < placing_order.index(end // 2):
        return partner
    return end


def _edges(signature: Signature, free: Sequence[int]) -> list[tuple[int, ...]]:
    """The frozen edges, and then the free ones in the given order."""
    k = len(signature) // 2
    frozen = [edge for edge in range(k) if edge not in free]
    placing_order = [*frozen, *free]
    rows: list[tuple[int, ...]] = []
    for edge in placing_order:
        tail_partner = 2 + _paid_partner(signature, 2 * edge, placing_order)
        head_partner = 2 + _paid_partner(signature, 2 * edge + 1, placing_order)
        before = max([other + 1 for other in frozen if other < edge], default=0)
        after = min([other + 1 for other in frozen if other > edge], default=k + 1)
        rows.append((edge + 1, tail_partner, head_partner, before, after))
    return rows


def make_layouts(chosen: Sequence[Signature], free_edges: Sequence[Sequence[int]]) -> Layouts:
    edges = np.array([_edges(signature, free) for signature, free in zip(chosen, free_edges, strict=True)], _EDGE)
    return Layouts(edges, edges.shape[1] - np.array([len(free) for free in free_edges], np.int64))


@inline
def price(pricing: Pricing, edge: Any) -> float:
    """One step: the edge's share of the two added edges at its ends, less the edge itself.

    It counts itself, so that no loop around it can escape the count.
    """
    cells, stride, at = pricing.cells, pricing.stride, pricing.at
    pricing.steps[0] += 1
    position = at[np.uint64(edge.number)]  # Unsigned, an index is not tested for counting from the end.
    from_tail = at[np.uint64(edge.tail_partner >> 1)] + (edge.tail_partner & 1)
    from_head = at[np.uint64(edge.head_partner >> 1)] + (edge.head_partner & 1)
    added = cells[np.uint64(from_tail * stride + position)] + cells[np.uint64(from_head * stride + position + 1)]
    return float(added - pricing.removed[np.uint64(position)])


@inline
def first_placement(frozen: Array, at: Array) -> None:
    for index in range(len(frozen)):
        at[frozen[index].number] = index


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
