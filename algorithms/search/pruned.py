"""The best k-move, exactly, in linear space, and fast on ordinary tours. `cycles.py` is the search itself.

Where any move will do, a costly start is put off. It is taken up again, with more patience, only if no other start has
given a move. A tour is certified only when every start has been searched to its end.
"""

from collections.abc import Iterator

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.weights import Weights
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, slice_steps
from finetsp.algorithms.search.bridges import new_bridges
from finetsp.algorithms.search.cycles import LargeMoves, advance
from finetsp.algorithms.search.guide import fill_guide, guide_effort, new_guide
from finetsp.algorithms.search.neighbours import new_neighbours
from finetsp.algorithms.search.reconnect import load_tour
from finetsp.algorithms.search.runs import shortened
from finetsp.algorithms.search.state import BETWEEN_STARTS, ENDLESS, new_search
from finetsp.algorithms.search.steering import give_orders, go_on_with_a_guide, leave_this_start, queue_starts

_COST_OF_A_STEP = 8  # It takes 10 ns in the plane, and ten times that in TSPLIB's metrics on the globe.
_NEIGHBOURS = {2: 8, 3: 16, 4: 32}  # Remembered per vertex; for a larger k, `_MOST`.
_MOST = 128
_SAMPLES = 32  # The budget is spent in this many parts, so that a hopeless search can end early.
_LONGEST_EDGES = 4  # The search starts at these vertices, whose cost says little about the others.
_FIRST_PATIENCE = 1 << 16  # The steps after which a start is put off. Few starts of an ordinary tour take as many.
_MORE_PATIENCE = 32


def steps_at_once() -> int:
    return slice_steps(_COST_OF_A_STEP)


def _is_hopeless(settled: int, just_settled: int, waiting: int, share: float) -> bool:
    """Whether the last share of the budget settled so few vertices that the rest would take well over the whole."""
    is_past_the_longest_edges = settled - just_settled > _LONGEST_EDGES
    return is_past_the_longest_edges and just_settled > 0 and waiting * share > 1.5 * just_settled


class PrunedSearch:
    """Searches any number of tours of one instance. `effort` is the steps that the last search took."""

    def __init__(self, weights: Weights, k: int) -> None:
        self._k, self.effort = k, 0
        self._near = new_neighbours(weights, _NEIGHBOURS.get(k, _MOST))
        self._n, dtype = len(self._near.lightest), weights.matrix.dtype
        self._search = new_search(self._n, k, dtype)
        self._state = self._search.state
        self._large = LargeMoves(new_bridges(self._n, dtype), new_guide(self._n, k, dtype)) if k > 3 else None
        self._put_off: list[int] = []

    @property
    def order(self) -> Array:
        return self._search.ring.order[:-1].astype(np.int64)

    @property
    def idle(self) -> int:
        """The steps since the last move was made."""
        return int(self._state["idle"])

    @property
    def moves_made(self) -> int:
        return int(self._state["moves_made"])

    @property
    def settled(self) -> int:
        """How many vertices need no more searching from."""
        return self._n - int(self._state["waiting"]) - len(self._put_off)

    @property
    def last_move(self) -> Best:
        """The one that was last found, on the tour as it was then."""
        move = self._search.best
        cuts, signature = move["edge"][: move["cuts"]], move["partner"][: 2 * move["cuts"]]
        return Best(-self._state["best_gain"].item(), tuple(cuts.tolist()), tuple(signature.tolist()))

    def load(self, order: Array) -> None:
        load_tour(self._near, self._search, order)
        self.effort = 2 * len(order)
        count(self.effort)

    def _queue(self, vertices: Array, head: int = 0) -> None:
        queue_starts(self._search, vertices, head)
        self._put_off = []

    def _guide_this_start(self, size: int) -> None:
        assert self._large is not None
        entry = int(self._search.frames["entry"][0])
        fill_guide(self._large.guide, self._near.weights, self._search.ring, entry, size)
        go_on_with_a_guide(self._search, guide_effort(self._n, size))
        self.effort += guide_effort(self._n, size)

    def _judge_this_start(self, size: int, patience: int) -> None:
        """A start is guided once it has cost as much as a guide would. Before that, it may be put off."""
        state = self._state
        spent = state["start_steps"]
        if state["moves_wanted"] and state["best_gain"] and spent >= _FIRST_PATIENCE:  # Its move will do.
            leave_this_start(self._search)
        elif spent >= state["allowance"] and state["allowance"] < patience:
            self._guide_this_start(size)
        elif spent >= state["allowance"]:
            self._put_off.append(int(state["start"]))
            leave_this_start(self._search)

    def _is_done(self) -> bool:
        state = self._state
        if state["moves_wanted"] and state["moves_made"] == state["moves_wanted"]:
            return True
        is_to_move = state["moves_wanted"] and state["best_gain"]
        return not (state["depth"] != BETWEEN_STARTS or state["has_second_edge"] or state["waiting"] or is_to_move)

    def _drain(self, size: int, moves: int, steps: int, patience: int) -> Iterator[None]:
        """Search from the queued vertices, and give way after about so many steps, and at the end."""
        until_guided = max(guide_effort(self._n, size), _FIRST_PATIENCE) if size > 3 else ENDLESS
        give_orders(self._search, moves, min(patience, until_guided))
        left = steps
        while not self._is_done():
            spent = advance(self._near, self._search, self._large, size, min(left, steps_at_once()))
            count(spent)
            self.effort += spent
            left -= spent
            if self._state["depth"] != BETWEEN_STARTS:
                self._judge_this_start(size, patience)
            if left <= 0:
                left = steps
                yield
        yield

    def improve(self, size: int, moves: int, steps: int) -> Iterator[None]:
        """Make up to this many moves of this size, giving way now and then. If it makes none, there is none.

        Any move will do, so costly starts are put off until the cheap ones have given none.
        """
        patience = _FIRST_PATIENCE
        self._queue(self._search.ring.order[:-1])
        yield from self._drain(size, moves, steps, patience)
        while self._put_off and not self.moves_made:
            patience *= _MORE_PATIENCE
            self._queue(np.array(self._put_off))
            yield from self._drain(size, moves, steps, patience)

    def best(self, order: Array, budget: int = ENDLESS) -> Best | None:
        """The best move, or None if the search passes the budget, or is on course to pass it by far."""
        part = max(1, min(steps_at_once(), budget // _SAMPLES))
        self.load(order)
        with Progress("k-moves", self._n) as progress:
            for size in range(2, self._k + 1):  # Small moves are quick to find, and prune the large ones.
                self._queue(self._search.ring.order[:-1], self._state["heaviest_at"])  # That edge promises the most.
                sampled_at, settled_then = self.effort, 0
                for _ in self._drain(size, 0, part, ENDLESS):
                    if self.effort > budget:
                        return None
                    if self.effort - sampled_at >= max(budget // _SAMPLES, _FIRST_PATIENCE):
                        share = (self.effort - sampled_at) / budget
                        if _is_hopeless(self.settled, self.settled - settled_then, self._n - self.settled, share):
                            return None
                        sampled_at, settled_then = self.effort, self.settled
                    progress.reach(self.settled if size == self._k else 0)
        return self.last_move


def search(instance: Instance, order: Array, k: int) -> Best:
    short = shortened(instance, order, k)
    if short:
        return short.on_the_whole_tour(search(short.instance, short.order, k))
    best = PrunedSearch(instance.weights, k).best(order)
    assert best is not None
    return best
