"""k-moves by the plain programs, of all signatures or of the hardest: `solve(instance, tour, k)`, as for best moves."""

from typing import Any

import numpy as np

from finetsp.algorithms.kopt.hardest import HARDER_FOR_TANDEM
from finetsp.algorithms.solving.instruments import PLAIN_BEST_METHODS, PLAIN_METHODS
from finetsp.algorithms.solving.moves import best_move
from finetsp.experiments.problems.base import Answer, Arrays, require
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


class PlainMove(Graphs):
    methods = PLAIN_METHODS

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.trivial_size = max(k, self.trivial_size)

    def build(self, generated: Any) -> Arrays:
        """A signature other than the usual row of cycles is part of the instance, and so of its checksum."""
        arrays = super().build(generated)
        if self.k in HARDER_FOR_TANDEM:
            arrays["signature"] = np.array(HARDER_FOR_TANDEM[self.k], np.int64)
        return arrays
