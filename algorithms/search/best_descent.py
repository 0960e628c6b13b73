"""Local search by the pruned search, for as long as that beats the alternatives.

A move that it cannot find within budget is found by a rescan. For 2-opt, the kept moves follow it, and the trees
follow those if they fit in memory. Each search hands over once it has lost as much against the next as that takes to
set up. All efforts are in steps of the pruned search.
"""

import math
from collections.abc import Callable, Generator
from typing import NamedTuple

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.repeated import rescan, trees
from finetsp.algorithms.repeated.steps import Step, Steps, step_by
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.search import fallback
from finetsp.algorithms.search.auto import is_small
from finetsp.algorithms.search.kept_moves import KeptMoves
from finetsp.algorithms.search.pruned import PrunedSearch

_TREE_MOVE_EFFORT = 2.5  # Per vertex and bit of n.
_TREE_SETUP_EFFORT = 0.2  # Per pair.
_KEPT_MOVE_EFFORT = 1.5  # Per vertex.
_KEPT_PAIR_EFFORT = 0.3
_LONGEST_PAUSE = 16  # After each failure, the pruned search sits out twice as many moves, up to this many.

Finder = Callable[[Array], tuple[Best, float]]  # A tour's best move, and the effort that it took.


class _Rival(NamedTuple):
    move_effort: float
    setup_effort: float


_NO_RIVAL = _Rival(move_effort=math.inf, setup_effort=math.inf)


class _PrunedOrRescan:
    def __init__(self, instance: Instance, k: int) -> None:
        self._instance, self._k = instance, k
        self._search = PrunedSearch(instance.weights, k)
        self._rescan_effort = fallback.effort(instance, k)
        self._pause = self._waiting = 0

    def __call__(self, order: Array) -> tuple[Best, float]:
        effort = 0
        if self._waiting:
            self._waiting -= 1
        else:
            best = self._search.best(order, self._rescan_effort)
            effort = self._search.effort
            if best is not None:
                self._pause = 0
                return best, effort
            self._pause = self._waiting = min(2 * self._pause + 1, _LONGEST_PAUSE)
        return fallback.search(self._instance, order, self._k), effort + self._rescan_effort


def _by_kept_moves(instance: Instance, start: Array) -> Finder:
    kept = KeptMoves(instance.weights, instance.n)
    kept.best(start)  # Its set-up is no loss against the next.

    def find(order: Array) -> tuple[Best, float]:
        best = kept.best(order)
        return best, _KEPT_PAIR_EFFORT * kept.pairs

    return find


def _trees_as_rival(instance: Instance) -> _Rival:
    n = instance.n
    if not fits_in_memory(2 * trees.tree_bytes(instance, 2)):
        return _NO_RIVAL
    return _Rival(move_effort=_TREE_MOVE_EFFORT * n * n.bit_length(), setup_effort=_TREE_SETUP_EFFORT * n * n)


def _steps(instance: Instance, order: Array, find: Finder, rival: _Rival) -> Generator[Step, None, Array | None]:
    """Returns the tour to hand over, or None once it has no move."""
    lost = 0.0
    while lost <= rival.setup_effort:
        best, effort = find(order)
        step = step_by(instance, order, best)
        if step is None:
            return None
        order = step.order
        lost = max(0.0, lost + effort - rival.move_effort)
        yield step
    return order


def _two_opt_steps(instance: Instance, order: Array, first: Finder) -> Steps:
    n = instance.n
    kept_moves = _Rival(move_effort=_KEPT_MOVE_EFFORT * n, setup_effort=_KEPT_PAIR_EFFORT * n * n)
    left = yield from _steps(instance, order, first, kept_moves)
    if left is not None:
        left = yield from _steps(instance, left, _by_kept_moves(instance, left), _trees_as_rival(instance))
    if left is not None:
        yield from trees.start(instance, left, 2)


def start(instance: Instance, order: Array, k: int) -> Steps:
    if is_small(instance, k):
        return rescan.start(instance, order, k)
    find = _PrunedOrRescan(instance, k)
    if k == 2:
        return _two_opt_steps(instance, order, find)
    return _steps(instance, order, find, _NO_RIVAL)
