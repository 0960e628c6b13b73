"""The paper's reductions, each with the map from its witness back to the original problem."""

from finetsp.algorithms.reductions.disjointness import disjointness_to_bottleneck
from finetsp.algorithms.reductions.subdividing import subdivide, undivided_move
from finetsp.algorithms.reductions.three_opt import three_opt_to_triangle, triangle_to_move
from finetsp.algorithms.reductions.triangles import move_to_triangle, negative_triangle, triangle_to_3opt

__all__ = [
    "disjointness_to_bottleneck",
    "move_to_triangle",
    "negative_triangle",
    "subdivide",
    "three_opt_to_triangle",
    "triangle_to_3opt",
    "triangle_to_move",
    "undivided_move",
]
