"""Planar detection: `solve(points, tour, k)`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_points
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.solving.detection import METHODS, improving_move
from finetsp.experiments.problems.base import Answer, Arrays, Problem, printed_truth, require, yes_or_no
from finetsp.experiments.problems.graphs import checked_gain


class Detection(Problem):
    solver = staticmethod(improving_move)
    methods = METHODS
    warm_up_size = 200

    def build(self, generated: Any) -> Arrays:
        return {"points": as_points(generated)}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return arrays["points"], np.arange(len(arrays["points"])), self.k

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        points, order, k = arguments
        if isinstance(result, Move):
            checked_gain(Instance.from_points(points), order, k, result)
        else:
            require(result is None or isinstance(result, bool | np.bool_), "it returned no Move, bool or None")
        return yes_or_no(result)

    def printed_answer(self, path: Path, lines: Sequence[str]) -> Answer:
        return yes_or_no(printed_truth(lines[0]))
