"""Whether a pyramidal tour keeps within a bound on its edges (Theorem 3), and the union of disks (Theorem 2)."""

import numbers
from functools import partial

from numpy.typing import ArrayLike

from finetsp.algorithms.bottleneck import decision
from finetsp.algorithms.bottleneck.coverage import covered
from finetsp.algorithms.model.checks import as_points
from finetsp.algorithms.model.method import Method, by_name
from finetsp.algorithms.model.plane import scaled_plane, squared_limit
from finetsp.algorithms.runtime.errors import InputError, require_known

_EXPECTED = "The grid of cells is a hash table, so the bound holds in expectation."

METHODS = by_name(
    Method("quadratic", partial(decision.decide, scan=True), "classic"),
    Method(
        "disks",
        partial(decision.decide, scan=False),
        "paper",
        f"{_EXPECTED} A disk enters a tree only when a query needs it there.",
    ),
)
COVERAGE_METHODS = by_name(
    Method("scan", partial(covered, scan=True), "classic"),
    Method("disks", partial(covered, scan=False), "paper", _EXPECTED),
)


def bottleneck_feasible(points: ArrayLike, bound: float, method: str = "disks") -> bool:
    """Whether some tour that is pyramidal in the given order has no edge longer than the bound.

    Parameters
    ----------
    points
        Anything that converts to an n x 2 array.
    bound
        From 0 to infinity.
    method
        "quadratic" or "disks" (Theorem 3). Both give the same answer, even where the bound is an edge's length.
    """
    require_known("method", method, METHODS)
    is_number = isinstance(bound, numbers.Real)
    if not is_number or not bound >= 0:
        raise InputError(f"the bound must be a number of at least 0, not {bound!r}")
    plane = scaled_plane(as_points(points))
    choices, _ = METHODS[method].function(plane, squared_limit(plane, bound))
    return choices is not None
