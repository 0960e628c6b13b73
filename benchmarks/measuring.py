"""What the benchmarks share: instances, a stopwatch, and the row that each comparison gives."""

import signal
import tracemalloc
from collections.abc import Callable
from time import perf_counter
from typing import Any, NamedTuple, TypeVar

from finetsp.experiments.measuring.calls import with_loaded_kernels
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.problems.generating import load_problem, make_instance

T = TypeVar("T")

STOPPED = "theirs was stopped at this time"
OURS_STOPPED = "ours was stopped unfinished"
_MOST_CALLS = 9
_PATIENCE = 1.0  # Seconds of repeats. A call that takes longer is timed once.


class _StoppedError(Exception):
    """A call has passed its limit."""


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


def fastest(timed_call: Callable[[], tuple[float, T]]) -> tuple[float, T]:
    """The seconds and the result of the fastest of up to nine calls. Ours and theirs are repeated alike."""
    calls: list[tuple[float, T]] = []
    while len(calls) < _MOST_CALLS and sum(spent for spent, _ in calls) < _PATIENCE:
        calls.append(timed_call())
    return min(calls, key=lambda call: call[0])


def least(timed_call: Callable[[], float]) -> float:
    """Noise only adds time."""
    return fastest(lambda: (timed_call(), None))[0]


def seconds(function: Callable[..., Any], *values: Any) -> float:
    """A call that compiles or loads a kernel is made again."""

    def once() -> float:
        began = perf_counter()
        function(*values)
        return perf_counter() - began

    return least(lambda: with_loaded_kernels(once))


def seconds_up_to(limit: float, function: Callable[..., Any], *values: Any) -> tuple[float, str]:
    """`seconds`, unless the first call passes the limit. The note then says so, and the ratio is a lower bound."""

    def stop(*_: object) -> None:
        raise _StoppedError

    signal.signal(signal.SIGALRM, stop)
    began = perf_counter()
    try:
        signal.setitimer(signal.ITIMER_REAL, limit)
        function(*values)
        signal.setitimer(signal.ITIMER_REAL, 0)
    except _StoppedError:
        return limit, STOPPED
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    spent = perf_counter() - began
    return spent if spent > _PATIENCE else seconds(function, *values), ""


def peak_bytes(function: Callable[..., Any], *values: Any) -> int:
    tracemalloc.start()
    try:
        function(*values)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
