"""The weights in the order of a tour, laid out so that a search reads rows from left to right."""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import discounted
from finetsp.algorithms.model.weights import Weights, fill_rows, reordered
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.layout import odd_stride
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slices
from finetsp.algorithms.runtime.simd import padded

_ADVICE = "method 'pruned' needs none"


class TourMatrix(NamedTuple):
    """Edge p joins positions p and p + 1, and position n is position 0 again."""

    cells: Array  # The weight between positions p and q is at p stride + q.
    removed: Array  # What removing edge p counts for.
    n: int
    stride: int

    @property
    def square(self) -> Array:
        """The weights between positions 0 to n - 1, as a view."""
        return self.cells[: self.n * self.stride].reshape(self.n, -1)[:, : self.n]


def along_tour(instance: Instance, order: Array) -> tuple[Weights, Array]:
    """The weights by position, and what removing each edge counts for; both in linear space."""
    removed = padded(instance.n, instance.weights.matrix.dtype)
    removed[: instance.n] = discounted(instance.edge_weights(order))
    return reordered(instance.weights, np.append(order, order[0])), removed


def matrix_bytes(instance: Instance) -> int:
    return (instance.n + 1) ** 2 * instance.weights.matrix.itemsize


def tour_matrix(instance: Instance, order: Array, advice: str = _ADVICE) -> TourMatrix:
    side = instance.n + 1
    require_memory(matrix_bytes(instance), f"a matrix of {instance.n:,} vertices", advice)
    weights, removed = along_tour(instance, order)
    stride = odd_stride(side, removed.dtype)
    cells = padded(side * stride, removed.dtype)
    for start, stop in slices(side, 4 * side):
        fill_rows(weights, start, stop, cells[: side * stride].reshape(side, stride))
    count(side * side)
    return TourMatrix(cells, removed, instance.n, stride)
