"""Detection by what is fastest on ordinary tours, under a linear budget that hands over to `lifted`."""

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.planar import lifted, nearby, radius
from finetsp.algorithms.planar.exchanges import NO_MOVE, found_move, new_route
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.structures.edge_boxes import edge_boxes

_STEPS_PER_POINT = {2: 70, 3: 600}  # About the time that `lifted` takes.
_EDGES_PER_SCALE = 8


def _has_too_many_scales(lengths: Array) -> bool:
    """Whether every few edges have a scale of their own. The bound of `radius`, n² steps a scale, is then cubic."""
    positive = lengths[lengths > 0]
    return len(positive) > 0 and np.log2(positive.max()) - np.log2(positive.min()) > len(lengths) / _EDGES_PER_SCALE


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    tour = edge_boxes(route.plane)
    if k == 3 and _has_too_many_scales(tour.lengths):
        return lifted.search(instance, order, k)
    is_settled = nearby.finishes(route, tour, _STEPS_PER_POINT[2] * instance.n)
    if is_settled and k == 3 and route.move["kind"] == NO_MOVE:
        disks = radius.new_disks(route.plane, alternate=False)
        is_settled = radius.finishes(route, disks, 3, _STEPS_PER_POINT[3] * instance.n)
    if is_settled:
        return found_move(route)
    return lifted.search(instance, order, k)
