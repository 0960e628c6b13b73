"""The one-row form of the classic table, and the way back from it to a tour.

Row i holds a site for each k < i: point k, weighted by the cheapest partial tour whose two paths end at i and
k. The next row adds |p_i p_(i+1)| to all of them, so that sum is left out (the paper's footnote). Site i then
weighs

    min over k < i of (weight[k] + |p_k p_(i+1)|)  -  |p_i p_(i+1)|,

which is one nearest-site query. The last row asks at the last point, and closes the tour.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import Plane
from finetsp.algorithms.runtime.jit import Array, inline, kernel


class Table(NamedTuple):
    plane: Plane
    weight: Array  # Of site i; until row i is finished, the best answer to its query so far.
    choice: Array  # The site that answers row i's query.


def new_table(plane: Plane) -> Table:
    n = len(plane.x)
    weight = np.full(n, np.inf)
    weight[0] = 0.0
    return Table(plane, weight, np.zeros(n, np.int64))


@inline
def query_point(plane: Plane, row: int) -> int:
    return min(row + 1, len(plane.x) - 1)


def query_coordinates(plane: Plane, rows: Array) -> tuple[Array, Array]:
    points = np.minimum(rows + 1, len(plane.x) - 1)
    return plane.x[points], plane.y[points]


@kernel
def _mark_return_path(choice: Array, returning: Array) -> None:
    last, side = len(choice) - 1, False
    while last > 0:
        returning[choice[last] + 1 : last + 1] = side
        last, side = choice[last], not side


def tour_from_choices(choice: Array) -> Array:
    """Each chosen edge skips a run of consecutive points, and the runs alternate between the two paths."""
    returning = np.zeros(len(choice), np.bool_)
    _mark_return_path(choice, returning)
    return np.concatenate([np.flatnonzero(~returning), np.flatnonzero(returning)[::-1]])
