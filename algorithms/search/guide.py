"""A guide for a costly start: from each vertex, the least that the way home can cost with so many exchanges left.

After a long edge is removed, almost any edge can be paid for, and the bars prune nothing. The guide is the cheapest
way home if edges could be removed twice and sub-tours were allowed. No true cycle costs less, so a frame whose gain
does not cover it is dropped. That needs no triangle inequality, and takes Θ(n²) steps per exchange.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.weights import Weights, fill_row, pair_weights, reordered, weight
from finetsp.algorithms.runtime.jit import Array, as_index, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slices
from finetsp.algorithms.search.memo import Memo, new_memo, remember
from finetsp.algorithms.search.ring import Ring
from finetsp.algorithms.search.state import gain_type

_CELLS_PER_STEP = 8  # Weighing this many pairs in a row takes as long as one step of the search.
_LAST_EXCHANGES = 8  # Remembered per vertex.
_NO_WAY = {"f": np.inf, "i": 2**61}  # Any cost is a lower bound where there is no way; this one cannot overflow.


class Guide(NamedTuple):
    way_home: Array  # By exchanges left, and by vertex.
    last: Memo  # Per vertex: the neighbours over which one last exchange leads home most cheaply.


def new_guide(n: int, k: int, weight_type: Any) -> Guide:
    gain = gain_type(weight_type)
    return Guide(np.empty((k - 1, n), gain), new_memo(n, _LAST_EXCHANGES, gain))


def guide_effort(n: int, k: int) -> int:
    return (k - 2) * n * n // _CELLS_PER_STEP


@kernel
def _add_exchange(
    along: Weights, order: Array, onward: Array, rows: Array, costs: Array, last: Memo, least: Array, span: Array
) -> None:
    """For the positions in the span: the cheapest way home over one more exchange. All is by position.

    `onward` is what the way costs from entering each vertex on, and `costs` is scratch. Its last cell is no way.
    """
    n = len(onward)
    for at in range(span[0], span[1]):
        fill_row(along, at, 0, rows)
        for other in range(n):
            costs[other] = rows[other] + onward[other]
        costs[at] = costs[(at + 1) % n] = costs[(at + n - 1) % n] = costs[n]
        vertex = as_index(order[at])
        remember(last, vertex, costs[n], order[:n], costs[:n])
        least[at] = min(least[at], last.costs[vertex, 0])


def _onward(ring: Ring, least: Array, first_edge: int, no_way: Any) -> Array:
    """By position: the cheaper of the two ways on, each of which removes one of the vertex's edges."""
    forward, backward = np.roll(least, -1) - ring.removed, least - ring.removed  # By edge.
    forward[first_edge] = backward[first_edge] = no_way
    return np.minimum(forward, np.roll(backward, 1))


def fill_guide(guide: Guide, weights: Weights, ring: Ring, entry: int, k: int) -> None:
    """For the cycles of up to k exchanges that begin by entering the tour at this end."""
    order, n = ring.order[:-1], len(ring.position)
    home, no_way = (entry + 1) // 2 % n, _NO_WAY[guide.way_home.dtype.kind]
    least = pair_weights(weights, order, np.full(n, order[home])).astype(guide.way_home.dtype)
    least[[home - 1, home, (home + 1) % n]] = no_way
    guide.way_home[0, order] = least
    along, rows, costs = reordered(weights, order), np.empty(n, weights.matrix.dtype), np.full(n + 1, no_way)
    spare = new_memo(n, 1, costs.dtype)
    for left in range(1, k - 1):
        onward = _onward(ring, least, entry // 2, no_way)
        last = guide.last if left == 1 else spare
        for span in slices(n, 8 * n):
            _add_exchange(along, ring.order, onward, rows, costs, last, least, np.array(span))
        guide.way_home[left, order] = least
    count(guide_effort(n, k))


@inline
def last_neighbours(guide: Guide, weights: Weights, vertex: int, slack: Any, found: Array, values: Array) -> int:
    """List the neighbours over which one last exchange leads home for less than the slack. The guide must know all."""
    items, costs, size = guide.last.items[vertex], guide.last.costs[vertex], 0
    while size < guide.last.sizes[vertex] and costs[size] < slack:
        found[size] = items[size]
        values[size] = weight(weights, vertex, as_index(found[size]))
        size += 1
    return size
