"""One step of a local search. A step is one call of a kernel, since Python would take longer than many a search."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import route_of
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move, exact_sum, make_move
from finetsp.algorithms.model.weights import Weights, weight
from finetsp.algorithms.runtime.jit import Array, as_index, inline, kernel


class Step(NamedTuple):
    move: Move
    order: Array  # The tour after it.


Steps = Iterator[Step]


@inline
def _note_edge(weights: Weights, a: int, b: int, ends: Array, terms: Array, number: int) -> None:
    ends[number, 0] = min(a, b)
    ends[number, 1] = max(a, b)
    terms[number] = weight(weights, as_index(a), as_index(b))


@kernel
def _exchange(weights: Weights, order: Array, cuts: Array, route: Array, out: tuple[Array, Array, Array]) -> bool:
    """Fills the new tour, the ends of the removed and then the added edges, and what each adds to the gain.

    Returns whether two removed edges meet. Only then can an added edge be one of them.
    """
    after, ends, terms = out
    n, k = len(order), len(cuts)
    for at in range(n):
        after[at] = order[at]
    place = cuts[0]
    do_meet = cuts[k - 1] - cuts[0] == n - 1
    for number in range(k):
        _note_edge(weights, order[cuts[number]], order[(cuts[number] + 1) % n], ends, terms, number)
        length = 0
        if number < k - 1:
            path = order[cuts[route[number, 0]] + 1 : cuts[route[number, 0] + 1] + 1]
            length = len(path)
            do_meet |= length == 1
            target = after[place + 1 : place + 1 + length]
            if route[number, 1]:
                for at in range(length):
                    target[at] = path[np.uint64(length - 1 - at)]
            else:
                for at in range(length):
                    target[at] = path[at]
        _note_edge(weights, after[place], after[(place + 1) % n], ends, terms, k + number)
        terms[k + number] = -terms[k + number]
        place += length
    return do_meet


def step_by(instance: Instance, order: Array, best: Best) -> Step | None:
    """None unless the move's exact gain is positive. So no tour comes twice, and every search ends."""
    k = len(best.cuts)
    if not k:
        return None
    after = np.empty_like(order)
    ends = np.empty((2 * k, 2), np.int64)
    terms = np.empty(2 * k, instance.weights.matrix.dtype)
    do_meet = _exchange(instance.weights, order, np.array(best.cuts), route_of(best.signature), (after, ends, terms))
    gain = exact_sum(terms.tolist())
    if gain <= 0:
        return None
    edges = tuple([(a, b) for a, b in ends.tolist()])
    if do_meet:
        move = make_move(instance, edges[:k], edges[k:])
        assert move is not None
        return Step(move, after)
    return Step(Move(gain, edges[:k], edges[k:]), after)


def steps_by(instance: Instance, order: Array, find: Callable[[Array], Best]) -> Steps:
    while step := step_by(instance, order, find(order)):
        order = step.order
        yield step
