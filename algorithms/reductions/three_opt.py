"""The O(n²) reduction from 3-opt to negative triangles (Theorem 5).

Each of the four types of 3-move gets a component with vertices x_i, y_j and z_k for every tour edge. Its
triangle x_i y_j z_k weighs what the move of that type on the edges i < j < k adds to the tour.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import TYPES, type_signature
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.checks import as_order
from finetsp.algorithms.model.instance import Instance, as_instance
from finetsp.algorithms.model.move import Move, make_move, move_at
from finetsp.algorithms.reductions.triangles import Triangle, magnitude, new_matrix
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array, kernel
from finetsp.algorithms.runtime.meter import count


@kernel
def _find_shift(matrix: TourMatrix) -> tuple[int, int, int]:
    """A vertex and an edge to move it into with a gain, or -1; and the steps taken."""
    n, cells, removed, steps = matrix.n, matrix.cells, matrix.removed, 0
    for vertex in range(n):
        before, row = (vertex - 1) % n, vertex * matrix.stride
        saved = removed[before] + removed[vertex] - cells[before * matrix.stride + vertex + 1]
        for edge in range(n):
            steps += 1
            if cells[row + edge] + cells[row + edge + 1] - removed[edge] < saved and edge not in (
                before,
                vertex,
            ):
                return vertex, edge, steps
    return -1, -1, steps


def _easy_move(instance: Instance, order: Array, matrix: TourMatrix) -> Move | None:
    """An improving 2-move, or 3-move whose removed edges share an endpoint. There are only O(n²) of them."""
    best: Best = scan_two_moves(instance, order, first=True)
    if best.cuts:
        return best.move(instance, order)
    vertex, edge, steps = _find_shift(matrix)
    count(steps)
    if vertex < 0:
        return None
    u, v, w, a, b = order[np.array([vertex - 1, vertex, vertex + 1, edge, edge + 1]) % len(order)].tolist()
    return make_move(instance, [(u, v), (v, w), (a, b)], [(u, w), (a, v), (v, b)])


@kernel
def _fill(matrix: TourMatrix, filler: Any, out: Array) -> int:
    n, steps = matrix.n, 0
    for row in range(len(out)):
        out[row, :] = filler
        out[row, row] = 0
        steps += len(out)
        kind, part, own = row // (3 * n), row // n % 3, row % n
        for pair in range(3):
            a, b = TYPES[kind][pair]
            if part not in (a // 2, b // 2):
                continue
            leads = part == a // 2
            mine, theirs = (a, b) if leads else (b, a)
            pays = leads != (pair == 1)  # x y pays for edge i, y z for j, and x z for k.
            for other in range(own + 2, n) if leads else range(own - 1):
                added = matrix.cells[(own + mine % 2) * matrix.stride + other + theirs % 2]
                out[row, (3 * kind + theirs // 2) * n + other] = added - matrix.removed[own if pays else other]
                steps += 1
    return steps


def three_opt_to_triangle(instance: Instance, tour: ArrayLike) -> Array:
    """A symmetric matrix that has a negative triangle exactly if the tour has an improving 3-move.

    It has 12n vertices, or just 3 if the tour is too short for any move or has an easy one.
    """
    order = as_order(tour, as_instance(instance).n)
    if instance.n <= 3:
        return np.zeros((3, 3), np.int32)
    matrix = tour_matrix(instance, order, "")
    if _easy_move(instance, order, matrix):
        return np.eye(3, dtype=np.int32) - 1
    filler = 5 * magnitude(matrix.cells)  # More than 4M: two other edges can each weigh -2M.
    out = new_matrix(12 * instance.n, matrix.cells, filler)
    count(_fill(matrix, float(filler) if out.dtype.kind == "f" else filler, out))
    return out


def triangle_to_move(instance: Instance, tour: ArrayLike, triangle: Triangle) -> Move:
    """The improving move behind a negative triangle in the output of `three_opt_to_triangle`."""
    n, order = as_instance(instance).n, as_order(tour, instance.n)
    move = _easy_move(instance, order, tour_matrix(instance, order, "")) if n > 3 else None
    parts, cuts = zip(*(divmod(int(vertex), n) for vertex in sorted(triangle)), strict=True)
    if move is None and parts in [(3 * kind, 3 * kind + 1, 3 * kind + 2) for kind in range(len(TYPES))]:
        move = move_at(instance, order, cuts, type_signature(parts[0] // 3)) if cuts[0] < cuts[1] < cuts[2] else None
    if move is None:
        raise InputError(f"{tuple(triangle)} is no negative triangle in the output of three_opt_to_triangle")
    return move
