"""Shortest pyramidal tour by additively weighted Voronoi diagrams (Theorem 1).

Each row of the table is one nearest-site query and one insertion. Static diagrams under the logarithmic
method do both in O(log² n) amortised time: O(n log² n) in all, in O(n) space.
"""

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.pyramidal.logarithmic import solve_with
from finetsp.algorithms.pyramidal.small_levels import BLOCK, SmallLevels
from finetsp.algorithms.pyramidal.table import Table, query_coordinates
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.algorithms.structures.voronoi import BYTES_PER_SITE, VoronoiDiagram


def search(table: Table, sites: Array, rows: Array) -> tuple[Array, Array]:
    diagram = VoronoiDiagram(table.plane.x, table.plane.y, table.weight, sites)
    return diagram.nearest(*query_coordinates(table.plane, rows)), diagram.visible()


def solve(plane: Plane) -> Array:
    largest_level = 1 << max(0, (len(plane.x) - 1).bit_length() - 1)
    require_memory(BYTES_PER_SITE * largest_level, "method 'voronoi'", "'kdtree' needs less")
    return solve_with(plane, search, BLOCK, lambda table: SmallLevels(table).finish)
