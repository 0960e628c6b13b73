"""k-moves by the plain programs: `solve(instance, tour, k)`, as for best moves."""

from typing import Any

from finetsp.algorithms.solving.instruments import PLAIN_BEST_METHODS
from finetsp.algorithms.solving.moves import best_move
from finetsp.experiments.problems.base import Answer, require
from finetsp.experiments.problems.graphs import Graphs


class PlainBestMove(Graphs):
    methods = PLAIN_BEST_METHODS

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        """Each program has sizes of its own, so the library's tuned search checks them all."""
        answer = super().answer(name, phase, arguments, result)
        instance, order, k = arguments
        best = best_move(instance, order, k, "dp")
        expected = super().answer(name, phase, arguments, best)
        require(answer.agrees_with(expected), f"it gains {answer.value}, and the best move {expected.value}")
        return answer
