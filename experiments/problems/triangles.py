"""Theorem 5 on a graph with a tour: search it for a negative triangle, or reduce it in either direction.

A user's `solve(weights)` is a triangle search, and returns three vertices or None.
"""

from typing import Any

import numpy as np

from finetsp.algorithms import reductions
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.solving.moves import best_move
from finetsp.experiments.problems.base import Answer, Arrays, Problem, Solver, Trial, copies, require
from finetsp.experiments.problems.graphs import checked_gain, graph_arrays, graph_of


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

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        """Both questions are answered: the method's own through its result, and the other directly."""
        weights, instance, order = arguments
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
        return Answer(f"triangle {'no' if triangle is None else 'yes'}; move {'yes' if move else 'no'}")
