"""Repeated k-opt: `start(instance, tour, k)` sets up, and returns an iterator that makes one best Move per step."""

from itertools import islice
from typing import Any

from finetsp.algorithms.model.move import Move
from finetsp.algorithms.solving.descents import METHODS, descent
from finetsp.algorithms.solving.moves import best_move
from finetsp.experiments.problems.base import Answer, Solver, Trial, copies, require
from finetsp.experiments.problems.graphs import Graphs, checked_gain

# The time per move is a mean over the first moves. The set-up leaves the caches cold for several 2-moves.
_TWO_MOVES = 32
_LARGER_MOVES = 8
_SEARCHED_MOVES = 8  # So many are held to a search of all moves. The later ones must only be valid.


class Descent(Graphs):
    methods = METHODS
    trivial_size = 16  # The overhead is per move. With fewer moves, the last search, which finds none, inflates it.

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self._moves = _TWO_MOVES if k == 2 else _LARGER_MOVES

    def _first_moves(self, moves: Any) -> list[Any]:
        return list(islice(moves, self._moves))

    def method(self, name: str) -> Solver:
        return lambda instance, tour, k: (step.move for step in descent(instance, tour, k, name))

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        if phase == "setup":
            return Trial(lambda: copies(arguments), method)
        return Trial(lambda: (method(*copies(arguments)),), self._first_moves, lambda moves: max(1, len(moves)))

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        """The first gain. Equal gains let methods part ways, so each later move is held to its own tour's best."""
        instance, order, k = arguments
        moves, wanted = (list(islice(result, 1)), 1) if phase == "setup" else (result, self._moves)
        gains: list[Answer] = []
        for move in moves:
            require(isinstance(move, Move), f"it gave {repr(move)[:40]}, not a Move")
            gain = checked_gain(instance, order, k, move)
            if len(gains) < _SEARCHED_MOVES:
                best = best_move(instance, order, k, "dp")
                most = best.gain if best else 0
                require(abs(move.gain - most) <= gain.tolerance, f"a move gains {move.gain}, and the best {most}")
            gains.append(gain)
            order = move.apply(order)
        require(len(moves) == wanted or not best_move(instance, order, k, "dp"), "it stopped before a local optimum")
        return gains[0] if gains else Answer(0)
