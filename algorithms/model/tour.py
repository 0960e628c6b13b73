"""The result of a tour algorithm."""

from dataclasses import dataclass

from finetsp.algorithms.runtime.jit import Array


@dataclass(frozen=True, eq=False)
class Tour:
    """A closed tour.

    Attributes
    ----------
    order
        Each vertex once; the start is not repeated.
    cost
        What was minimised: the tour's length, or its longest edge.
    """

    order: Array
    cost: float
