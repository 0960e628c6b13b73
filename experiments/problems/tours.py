"""Optimal pyramidal tours: `solve(points)` returns a Tour or its cost."""

from functools import partial
from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_order, as_points
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.pyramidal.ordering import left_to_right
from finetsp.algorithms.solving.tours import BITONIC_METHODS, BOTTLENECK_METHODS, PYRAMIDAL_METHODS, pyramidal_tour
from finetsp.experiments.problems.base import RELATIVE, Answer, Arrays, Problem, Solver, as_number, require


class ShortestTour(Problem):
    objective = "length"
    methods = PYRAMIDAL_METHODS
    warm_up_size = 1100

    def build(self, generated: Any) -> Arrays:
        return {"points": as_points(generated)}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return (arrays["points"],)

    def method(self, name: str) -> Solver:
        return partial(pyramidal_tour, objective=self.objective, method=name)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        cost = as_number(getattr(result, "cost", result), "a Tour or a cost")
        if hasattr(result, "order"):
            order = as_order(result.order, len(arguments[0]))
            rising = np.diff(np.roll(order, -int(np.argmin(order)))) > 0
            require(not (rising[1:] & ~rising[:-1]).any(), "the tour is not pyramidal")
            lengths = Instance.from_points(arguments[0]).edge_weights(order)
            true_cost = lengths.sum() if self.objective == "length" else lengths.max()
            require(abs(cost - true_cost) <= RELATIVE * true_cost, f"the tour costs {true_cost}, not {cost}")
        return Answer(float(cost), RELATIVE * abs(cost))


class BitonicTour(ShortestTour):
    """A family's points are put in order of x before anything is timed."""

    methods = BITONIC_METHODS

    def build(self, generated: Any) -> Arrays:
        points = as_points(generated)
        return {"points": points[left_to_right(points)]}


class BottleneckTour(ShortestTour):
    objective = "bottleneck"
    methods = BOTTLENECK_METHODS
