"""What the benchmarks share: instances, a stopwatch, and the row that each comparison gives."""

import tracemalloc
from collections.abc import Callable
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

from finetsp.experiments.measuring.instances import load_problem, make_instance
from finetsp.experiments.plan import Named

_PATIENCE = 0.4  # Seconds of repeats. A call that takes longer is timed once.


class Row(NamedTuple):
    comparison: str
    case: str
    ours: float
    theirs: float  # NaN where there is no result, or nothing to compare with.
    unit: str
    at_least: float  # The target for theirs / ours; NaN for none.
    note: str = ""


def arguments(problem: str, k: int | None, family: str, n: int) -> tuple[Any, ...]:
    """The instance that the workflow times at seed 0."""
    return load_problem(problem, k).arguments(make_instance(problem, k, Named(family), n, 0))


def seconds(function: Callable[..., Any], *values: Any) -> float:
    """The median of up to nine calls. Kernels must have been loaded before."""
    times: list[float] = []
    while len(times) < 9 and sum(times) < _PATIENCE:
        began = perf_counter()
        function(*values)
        times.append(perf_counter() - began)
    return median(times)


def peak_bytes(function: Callable[..., Any], *values: Any) -> int:
    tracemalloc.start()
    try:
        function(*values)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
