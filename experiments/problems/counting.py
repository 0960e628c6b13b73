"""Counting the improving 2-moves of a planar tour: `solve(points, tour)`."""

from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_points
from finetsp.algorithms.solving.counting import METHODS, count_improving_moves
from finetsp.experiments.problems.base import Answer, Arrays, Problem, as_number


class MoveCount(Problem):
    solver = staticmethod(count_improving_moves)
    methods = METHODS

    def build(self, generated: Any) -> Arrays:
        return {"points": as_points(generated)}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return arrays["points"], np.arange(len(arrays["points"]))

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        return Answer(as_number(result, "a count"))
