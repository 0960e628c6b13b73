"""Shortest pyramidal tour by kd-trees under the logarithmic method: fast, but O(n²) in the worst case."""

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.pyramidal.logarithmic import solve_with
from finetsp.algorithms.pyramidal.table import Table, query_coordinates
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.structures.weighted_kdtree import WeightedKdTree

BUFFER = 1024  # Below this, a vectorised scan beats building a tree.


def try_search(table: Table, sites: Array, rows: Array, budget: int = 2**62) -> Array | None:
    tree = WeightedKdTree(table.plane.x, table.plane.y, table.weight, sites)
    return tree.nearest(*query_coordinates(table.plane, rows), budget)


def _search(table: Table, sites: Array, rows: Array) -> tuple[Array, Array]:
    answers = try_search(table, sites, rows)
    assert answers is not None
    return answers, sites


def solve(plane: Plane) -> Array:
    return solve_with(plane, _search, BUFFER)
