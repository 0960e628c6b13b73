"""Shortest pyramidal tour by the sweep if the order is by x; or else at the kd-tree's speed, within Theorem 1's bound.

Each level tries its kd-tree for about as long as a diagram would take, and then builds the diagram.
"""

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.pyramidal import kdtree, sweep, voronoi
from finetsp.algorithms.pyramidal.logarithmic import solve_with
from finetsp.algorithms.pyramidal.table import Table
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import fits_in_memory
from finetsp.algorithms.structures.voronoi import BYTES_PER_SITE

# Steps of the kd-tree, per bit of the level's size, that take as long as one operation on a diagram.
_STEPS_PER_INSERT = 64
_STEPS_PER_QUERY = 16


def _search(table: Table, sites: Array, rows: Array) -> tuple[Array, Array]:
    budget = (_STEPS_PER_INSERT * len(sites) + _STEPS_PER_QUERY * len(rows)) * len(sites).bit_length()
    if not fits_in_memory(BYTES_PER_SITE * len(sites)):
        budget = 2**62
    answers = kdtree.try_search(table, sites, rows, budget)
    return voronoi.search(table, sites, rows) if answers is None else (answers, sites)


def solve(plane: Plane) -> Array:
    if sweep.is_by_x(plane):
        return sweep.solve(plane)
    return solve_with(plane, _search, kdtree.BUFFER)
