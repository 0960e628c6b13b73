"""Theorem 6's hardest signature by the plain pair: `solve(instance, tour, k)`, as for best moves."""

from finetsp.algorithms.solving.one_signature import PLAIN_METHODS
from finetsp.experiments.problems.graphs import Graphs


class PlainMove(Graphs):
    methods = PLAIN_METHODS

    def __init__(self, k: int) -> None:
        super().__init__(k)
        self.trivial_size = max(k, self.trivial_size)
