"""One step of a local search."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array


class Step(NamedTuple):
    move: Move
    order: Array  # The tour after it.


Steps = Iterator[Step]


def steps_by(instance: Instance, order: Array, find: Callable[[Array], Best]) -> Steps:
    """Each move's exact gain is positive, so no tour comes twice and the search ends."""
    while move := (best := find(order)).move(instance, order):
        order = best.applied_to(order)
        yield Step(move, order)
