"""The hardest signature of k-moves, by the plain programs: `solve(instance, tour, k)`, as for best moves."""

from typing import Any

import numpy as np

from finetsp.algorithms.kopt.hardest import HARDER_FOR_TANDEM
from finetsp.algorithms.solving.one_signature import PLAIN_METHODS
from finetsp.experiments.problems.base import Arrays
from finetsp.experiments.problems.graphs import Graphs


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
