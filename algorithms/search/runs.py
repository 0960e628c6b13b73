"""Shortening the runs of a tour that stay at one place, such as many deliveries to one address.

The pruned search lists every near vertex, and would try each of a run's edges in turn, though they are all alike.
A move of k edges takes at most k of them. So a tour with k edges left of each run has all the same moves.
"""

from dataclasses import dataclass, replace

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance, restricted
from finetsp.algorithms.model.metrics import EXPLICIT
from finetsp.algorithms.model.move import positions
from finetsp.algorithms.runtime.jit import Array

_FEWEST_VERTICES = 4  # A search needs so many.


@dataclass(frozen=True)
class Shortened:
    """A smaller instance, whose tour is 0, 1, 2 and so on."""

    instance: Instance
    kept: Array  # Each vertex's position in the whole tour.
    whole: Array

    @property
    def order(self) -> Array:
        return np.arange(self.instance.n)

    def on_the_whole_tour(self, best: Best) -> Best:
        return replace(best, cuts=tuple(self.kept[list(best.cuts)].tolist()))

    def lengthened(self, order: Array) -> Array:
        """A tour of all vertices. Those that were left out stay with the vertex that they followed."""
        sizes = np.diff(self.kept, append=len(self.whole))[order]
        is_reversed = np.roll(order, 1) == order + 1
        within = np.arange(len(self.whole)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        within = np.where(np.repeat(is_reversed, sizes), np.repeat(sizes, sizes) - 1 - within, within)
        places = np.repeat(self.kept[order], sizes) + within
        return self.whole[np.roll(places, -positions(places)[0])]


def shortened(instance: Instance, order: Array, k: int) -> Shortened | None:
    """None if no run is long enough to be shortened. A run keeps its first vertices, and its last."""
    weights, first = instance.weights, max(k, _FEWEST_VERTICES)
    if weights.rule == EXPLICIT:
        return None
    x = weights.x[order]
    if not (x[first:] == x[:-first]).any():
        return None
    starts_a_run = np.zeros(instance.n, bool)
    starts_a_run[0] = True
    for values in (x, weights.y[order], weights.z[order]):
        starts_a_run[1:] |= values[1:] != values[:-1]
    places = np.arange(instance.n)
    in_its_run = places - np.maximum.accumulate(np.where(starts_a_run, places, 0))
    kept = np.flatnonzero((in_its_run < first) | np.roll(starts_a_run, -1))
    if len(kept) == instance.n:
        return None
    return Shortened(restricted(instance, order[kept]), kept, order)
