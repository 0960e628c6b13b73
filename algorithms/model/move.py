"""A k-opt move, and what it means for one to improve a tour."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.model.checks import as_order
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.weights import pair_weights
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array, inline

# A removed float weight counts for this share less, so that no search cycles on rounding noise.
# Being a term per edge, it is something that every method can optimise.
DISCOUNT = 1e-12

Edge = tuple[int, int]


@dataclass(frozen=True)
class Move:
    """An exchange of edges.

    Attributes
    ----------
    gain
        How much shorter the tour gets: an int if the weights are integers.
    removed, added
        Pairs of vertices. No edge is in both.
    """

    gain: float
    removed: tuple[Edge, ...]
    added: tuple[Edge, ...]

    def apply(self, order: ArrayLike) -> Array:
        """The new tour, from the same first vertex. `order` itself is left as it is."""
        return exchanged(as_order(order, None), self)


def exchanged(order: Array, move: Move) -> Array:
    """`Move.apply` for an order that is known to be a permutation."""
    n, position = len(order), positions(order)
    cuts = []
    for a, b in move.removed:
        if not (0 <= a < n and 0 <= b < n) or (position[b] - position[a]) % n not in (1, n - 1):
            raise InputError(f"the move removes edge ({a}, {b}), which is not in this tour")
        cuts.append(position[a] if (position[b] - position[a]) % n == 1 else position[b])
    cuts.sort()
    paths = [order[start + 1 : stop + 1] for start, stop in zip(cuts, cuts[1:], strict=False)]  # noqa: RUF007
    leads = {int(path[0]): path for path in paths} | {int(path[-1]): path[::-1] for path in paths}
    pieces, unused = [order[: cuts[0] + 1]], list(move.added)
    for _ in paths:
        end = int(pieces[-1][-1])
        edge = next((edge for edge in unused if end in edge and sum(edge) - end in leads), None)
        if edge is None:
            raise InputError("the move splits this tour into several cycles; it was found for another")
        unused.remove(edge)
        pieces.append(leads.pop(sum(edge) - end))
        leads.pop(int(pieces[-1][-1]), None)
    return np.concatenate([*pieces, order[cuts[-1] + 1 :]])


def positions(order: Array) -> Array:
    position = np.empty(len(order), np.int64)
    position[order] = np.arange(len(order))
    return position


def discounted(weights: Array) -> Array:
    """What removing each of these edges counts for when moves are ranked."""
    return weights - DISCOUNT * np.abs(weights) if weights.dtype.kind == "f" else weights


@inline
def discounted_value(weight: Any) -> Any:
    """The same for one edge, in a kernel. An integer stays an integer."""
    if isinstance(weight, float):
        return weight - DISCOUNT * abs(weight)
    return weight


def exact_sum(terms: list[Any]) -> float:
    """Of integers, or of floats, which are rounded only once."""
    if isinstance(terms[0], float):
        return math.fsum(terms)
    return sum(terms)


def make_move(instance: Instance, removed: Iterable[Edge], added: Iterable[Edge]) -> Move | None:
    """The move without the edges that it puts back, or None unless its exact gain is positive."""
    out, into = [(a, b) if a < b else (b, a) for a, b in removed], []
    for a, b in added:
        if (edge := (a, b) if a < b else (b, a)) in out:
            out.remove(edge)
        else:
            into.append(edge)
    if not out:
        return None
    values = pair_weights(instance.weights, *zip(*out, *into, strict=True)).tolist()
    terms = values[: len(out)] + [-value for value in values[len(out) :]]
    gain = exact_sum(terms)
    return Move(gain, tuple(out), tuple(into)) if gain > 0 else None


def move_at(instance: Instance, order: Array, cuts: Iterable[int], signature: Sequence[int]) -> Move | None:
    """The move that removes the edges at these increasing positions and reconnects them by the signature."""
    removed = [(int(order[cut]), int(order[(cut + 1) % len(order)])) for cut in cuts]
    ends = [vertex for edge in removed for vertex in edge]
    return make_move(instance, removed, [(ends[a], ends[b]) for a, b in enumerate(signature) if a < b])


def move_between(instance: Instance, before: Array, after: Array) -> Move | None:
    """The exchange that makes one tour of the other, if it shortens it."""

    def edges_not_in(order: Array, other: Array) -> list[Edge]:
        position, following = positions(other), np.roll(order, -1)
        is_new = ~np.isin((position[following] - position[order]) % len(order), (1, len(order) - 1))
        return list(zip(order[is_new].tolist(), following[is_new].tolist(), strict=True))

    return make_move(instance, edges_not_in(before, after), edges_not_in(after, before))
