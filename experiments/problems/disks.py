"""The union of disks, `solve(centres, queries, radius)`, and the bottleneck decision, `solve(points, bound)`."""

import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_points
from finetsp.algorithms.solving.decision import COVERAGE_METHODS, METHODS, bottleneck_feasible
from finetsp.algorithms.solving.tours import pyramidal_tour
from finetsp.experiments.problems.base import Answer, Arrays, Problem, Solver, Trial, copies, printed_truth, require

JUST_BELOW = 1 - 1e-13  # Clear of rounding, yet above the disjointness instances' own bound up to n = 2^20.


class Coverage(Problem):
    """The result says, for each i, whether query i lies in one of the disks 0 to i."""

    methods = COVERAGE_METHODS

    def build(self, generated: Any) -> Arrays:
        return {"rows": as_points(generated, 4)}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return arrays["rows"][:, :2], arrays["rows"][:, 2:], 1.0

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        answers = np.asarray(result)
        require(answers.shape == (len(arguments[0]),) and answers.dtype == bool, "it returned no bool per query")
        return Answer(f"{answers.sum()} covered; checksum {zlib.crc32(answers.tobytes()):08x}")


class Decision(Problem):
    """One trial decides twice: at the optimum, and just below it. A slack bound would return at once."""

    solver = staticmethod(bottleneck_feasible)
    methods = METHODS

    def build(self, generated: Any) -> Arrays:
        points = as_points(generated)
        return {"points": points, "optimum": np.array(pyramidal_tour(points, "bottleneck").cost)}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return arrays["points"], float(arrays["optimum"])

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        points, optimum = arguments
        return Trial(
            lambda: copies((points, points)), lambda a, b: (method(a, optimum), method(b, optimum * JUST_BELOW))
        )

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        require(all(isinstance(found, bool | np.bool_) for found in result), "it returned no bool")
        require(result[0], "it says no at the optimum")
        require(not result[1] or arguments[1] == 0, "it says yes below the optimum")
        return Answer(f"yes at {arguments[1]:.12g}; {'yes' if result[1] else 'no'} just below")

    def questions(self, path: Path) -> list[dict[str, str]]:
        optimum = self.load(path)[1]
        return [{"bound": repr(optimum)}, {"bound": repr(optimum * JUST_BELOW)}]

    def printed_answer(self, path: Path, lines: Sequence[str]) -> Answer:
        return self.answer("", "total", self.load(path), [printed_truth(line) for line in lines])
