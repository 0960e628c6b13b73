"""Theorem 5 on a graph with a tour: search it for a negative triangle, or reduce it in either direction.

A user's `solve(weights)` is a triangle search, and returns three vertices or None.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms import reductions
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.solving.moves import best_move
from finetsp.experiments.problems.base import Answer, Arrays, Problem, Solver, Trial, copies, printed_truth, require
from finetsp.experiments.problems.graphs import checked_gain, graph_arrays, graph_of

_LARGEST_SEARCHED = 1000  # Beyond this, a cubic search of the output would take a hundred times as long as the call.


def _check_triangle(weights: Any, triangle: Any) -> None:
    require(np.shape(triangle) == (3,) and len(set(triangle)) == 3, "it returned neither three vertices nor None")
    require(weights[list(triangle), np.roll(triangle, 1)].sum() < 0, f"triangle {triangle} is not negative")


def _search_components(graph: Any) -> Any:
    """A negative triangle in a reduction's output. Searching its four components apart is 16 times as fast."""
    size, lightest = len(graph) // 4 or len(graph), graph.min()
    for start in range(0, len(graph), size):
        rows = graph[start : start + size]
        require((rows[:, start + size :] >= -2 * lightest).all(), "an edge between two components is too light")
        if found := reductions.negative_triangle(rows[:, start : start + size]):
            return tuple(start + vertex for vertex in found)
    return None


def _check_doubled(weights: Any, instance: Instance) -> None:
    """Hold the output of `triangle_to_3opt` to the paper's definition, which takes quadratic time."""
    n, made = len(weights), instance.weights.matrix
    heavy = 3 * (np.abs(weights).max() or 1)
    require(made.shape == (2 * n, 2 * n), "the output does not have two vertices for each of the input")
    across = np.array(weights, made.dtype)  # From each a_i to each b_j.
    across[np.arange(n), np.arange(n) - 1] = -heavy
    require(np.array_equal(made[0::2, 1::2], across), "an edge from an a to a b has the wrong weight")
    require(np.array_equal(made[1::2, 0::2], across.T), "an edge from a b to an a has the wrong weight")
    for alike in (made[0::2, 0::2], made[1::2, 1::2]):
        is_heavy = np.count_nonzero(alike == heavy) == n * n - n and not alike.diagonal().any()
        require(is_heavy, "an edge between two a or two b is not heavy")


def _both(has_triangle: bool, move: Any) -> Answer:
    return Answer(f"triangle {'yes' if has_triangle else 'no'}; move {'yes' if move else 'no'}")


class Triangles(Problem):
    methods = by_name(
        Method("negative_triangle", reductions.negative_triangle, "classic"),
        Method("triangle_to_3opt", reductions.triangle_to_3opt, "paper"),
        Method("three_opt_to_triangle", reductions.three_opt_to_triangle, "paper"),
    )

    def build(self, generated: Any) -> Arrays:
        instance = graph_of(graph_arrays(generated))
        return {"matrix": tour_matrix(instance, np.arange(instance.n)).square}

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        matrix = arrays["matrix"]
        return np.ascontiguousarray(matrix), Instance.from_matrix(matrix), np.arange(len(matrix))

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        return Trial(lambda: copies(arguments[1:] if name == "three_opt_to_triangle" else arguments[:1]), method)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer | None:
        """Both questions are answered: the method's own through its result, and the other directly."""
        weights, instance, order = arguments
        if name == "triangle_to_3opt":
            _check_doubled(weights, result[0])
            if len(weights) > _LARGEST_SEARCHED:
                return None
        if name == "three_opt_to_triangle":
            triangle, witness = reductions.negative_triangle(weights), _search_components(result)
            move = witness and reductions.triangle_to_move(instance, order, witness)
        else:
            triangle, move = result, best_move(instance, order, 3, "dp")
            if name == "triangle_to_3opt":
                found = best_move(result[0], result[1], 3, "dp")
                triangle = reductions.move_to_triangle(found) if found else None
        if triangle is not None:
            _check_triangle(weights, triangle)
        if move:
            checked_gain(instance, order, 3, move)
        return _both(triangle is not None, move)

    def printed_answer(self, path: Path, lines: Sequence[str]) -> Answer:
        _, instance, order = self.load(path)
        return _both(printed_truth(lines[0]), best_move(instance, order, 3, "dp"))
