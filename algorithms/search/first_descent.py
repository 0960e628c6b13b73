"""First-improvement descent: make each improving move that the pruned search finds, small ones first.

A vertex is searched again when one of its edges changes. That can miss a move, so the descent ends only when a
search from every vertex finds none, which proves the tour k-optimal.
"""

from collections.abc import Iterator

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.metrics import EXPLICIT
from finetsp.algorithms.model.move import positions
from finetsp.algorithms.model.weights import reordered
from finetsp.algorithms.repeated.steps import step_by
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.progress import sign_of_life
from finetsp.algorithms.search import fallback
from finetsp.algorithms.search.pruned import PrunedSearch, steps_at_once
from finetsp.algorithms.search.runs import shortened

_FIRST_WITH_SEVERAL_CYCLES = 4
_STEPS_PER_VERTEX = 8  # Between two reports, each of which copies the tour.


class _Descent:
    def __init__(self, instance: Instance, order: Array, k: int, made: int) -> None:
        self._instance, self.made = instance, made
        if instance.weights.rule == EXPLICIT:
            self._names, self._tour, weights = np.arange(instance.n), order, instance.weights
        else:  # Naming points by the tour keeps neighbours close in memory.
            self._names, self._tour, weights = order, np.arange(instance.n), reordered(instance.weights, order)
        self._search, self._first = PrunedSearch(weights, k), self._tour[0]

    def _report(self) -> tuple[int, Array]:
        from_first = np.roll(self._tour, -int(np.argmax(self._tour == self._first)))
        return self.made, self._names[from_first]

    def _move_by_fallback(self, size: int) -> bool:
        order = self._names[self._tour]
        step = step_by(self._instance, order, fallback.search(self._instance, order, size))
        if step is None:
            return False
        self.made += 1
        self._tour = positions(self._names)[step.order]
        return True

    def one_pass(self, size: int, limit: int) -> Iterator[tuple[int, Array]]:
        """Search from every vertex. If that makes no move, there is none of this size."""
        search, before = self._search, self.made
        search.load(self._tour)
        for _ in search.improve(size, limit - before, max(steps_at_once(), _STEPS_PER_VERTEX * self._instance.n)):
            if before + search.moves_made > self.made:
                self.made, self._tour = before + search.moves_made, search.order
                yield self._report()
            sign_of_life()
            if self.made < limit and fallback.would_be_done(self._instance, size, search.idle):
                if self._move_by_fallback(size):
                    yield self._report()
                return


def descend(instance: Instance, order: Array, k: int, limit: int) -> Iterator[tuple[int, Array]]:
    """Gives the number of moves made and the tour, now and then and at the end."""
    descent, size, made = None, 2, 0
    while size <= k and made < limit:
        before, short = made, shortened(instance, order, k)
        if short:  # Runs change from pass to pass, so each such pass is a descent of its own.
            descent = None
            reports = _Descent(short.instance, short.order, k, made).one_pass(size, limit)
        else:
            descent = descent or _Descent(instance, order, k, made)
            reports = descent.one_pass(size, limit)
        for made, reached in reports:
            order = short.lengthened(reached) if short else reached
            yield made, order
        if made == before:
            size += 1
        else:  # A search for more edges finds the smaller moves of one cycle too, but not those of several.
            size = min(size, _FIRST_WITH_SEVERAL_CYCLES)
