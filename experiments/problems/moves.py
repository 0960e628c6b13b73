"""Best moves: `solve(instance, tour, k)`."""

from functools import partial

from finetsp.algorithms.kopt import best_move
from finetsp.experiments.problems.base import Method
from finetsp.experiments.problems.graphs import Graphs


class BestMove(Graphs):
    def method(self, name: str) -> Method:
        return partial(best_move, method=name)
