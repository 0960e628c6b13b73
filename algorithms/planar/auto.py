"""Detection by what is fastest on ordinary tours, under a linear budget that hands over to `detour`."""

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.planar import detour, nearby, radius
from finetsp.algorithms.planar.exchanges import NO_MOVE, found_move, new_route
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.structures.edge_boxes import edge_boxes

_STEPS_PER_POINT = {2: 100, 3: 600}  # About the time that `detour` takes.


def search(instance: Instance, order: Array, k: int) -> Best:
    route = new_route(instance, order)
    tour = edge_boxes(route.plane)
    if not nearby.finishes(route, tour, _STEPS_PER_POINT[2] * instance.n):
        detour.find(route, tour, 2)
    if k == 3 and route.move["kind"] == NO_MOVE:
        disks = radius.new_disks(route.plane, alternate=False)
        if not radius.finishes(route, disks, 3, _STEPS_PER_POINT[3] * instance.n):
            detour.find(route, tour, 3)
    return found_move(route)
