"""The best move of Theorem 6's hardest signature: `solve(instance, tour, k)`, as for best moves."""

from typing import Any

from finetsp.algorithms.solving.instruments import HARDEST_METHODS
from finetsp.experiments.problems.base import Arrays
from finetsp.experiments.problems.graphs import Graphs, graph_arrays


class HardestMove(Graphs):
    methods = HARDEST_METHODS

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.trivial_size = max(k, self.trivial_size)

    def build(self, generated: Any) -> Arrays:
        """As doubles. Half as many fit in a vector, so rows are twice as long beside their fixed cost."""
        return {key: array.astype(float) for key, array in graph_arrays(generated).items()}
