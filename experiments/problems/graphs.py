"""What the problems on a graph with a tour share: their instances, and the check of a move."""

from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_numbers, as_order, as_points
from finetsp.algorithms.model.instance import Instance, total
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.model.weights import pair_weights
from finetsp.algorithms.runtime.jit import Array
from finetsp.experiments.problems.base import RELATIVE, Answer, Arrays, Problem, as_number, require


def _edges(order: Array) -> Array:
    following = np.roll(order, -1)
    return np.minimum(order, following) * len(order) + np.maximum(order, following)


def checked_gain(instance: Instance, order: Array, k: int, move: Move) -> Answer:
    """Apply the move, and compare what it claims with the two tours."""
    before, after = _edges(order), _edges(as_order(move.apply(order), instance.n))
    removed, added = (
        pair_weights(instance.weights, *np.divmod(np.setdiff1d(a, b, assume_unique=True), instance.n))
        for a, b in ((before, after), (after, before))
    )
    require(len(removed) <= k, f"the move replaces {len(removed)} edges")
    gain = total(np.concatenate([removed, -added]))
    tolerance = RELATIVE * float(np.abs(removed).sum()) if isinstance(gain, float) else 0.0
    require(gain > 0 and abs(gain - move.gain) <= tolerance, f"the move gains {gain}, and claims {move.gain}")
    return Answer(gain, tolerance)


def graph_arrays(generated: Any) -> Arrays:
    """A family gives points or a matrix, in the order of the tour."""
    array = as_numbers(generated, "a family's result")
    if array.ndim == 2 and array.shape[1] == 2:
        return {"points": as_points(array)}
    return {"matrix": Instance.from_matrix(array).weights.matrix}


def graph_of(arrays: Arrays) -> Instance:
    return Instance.from_points(arrays["points"]) if "points" in arrays else Instance.from_matrix(arrays["matrix"])


class Graphs(Problem):
    def build(self, generated: Any) -> Arrays:
        return graph_arrays(generated)

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        return self.file_arguments(graph_of(arrays))

    def file_arguments(self, instance: Instance) -> tuple[Any, ...]:
        return instance, np.arange(instance.n), self.k

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        if isinstance(result, Move):
            instance, order, k = arguments
            return checked_gain(instance, order, k, result)
        return Answer(0 if result is None else as_number(result, "a Move, a gain or None"))
