"""Long work runs in slices, because Ctrl-C, a time limit and the progress bar must wait for a running kernel."""

import math
import numbers
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import perf_counter
from typing import Any

from finetsp.algorithms.runtime.errors import InputError

_SLICE_STEPS = 1 << 24  # Between a few milliseconds and a few tenths of a second.
_QUIET_SECONDS = 1.0
_SLICE_SECONDS = 0.1
_COUNTER = "{desc}: {n:.0f} [{elapsed}]"
_BAR = "{l_bar}{bar}| {elapsed}, {remaining} left"

_outermost: ContextVar["Progress | None"] = ContextVar("progress", default=None)
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class TimeIsUpError(Exception):
    """The time limit has passed. It is raised between two slices."""


@contextmanager
def time_limit(seconds: float | None) -> Iterator[None]:
    if seconds is not None and not (isinstance(seconds, numbers.Real) and seconds >= 0):
        raise InputError(f"the time limit must be a number of seconds, at least 0, not {seconds!r}")
    token = _deadline.set(math.inf if seconds is None else perf_counter() + seconds)
    try:
        yield
    finally:
        _deadline.reset(token)


def sign_of_life() -> None:
    """Work goes on: move the bar, or stop if the time is up."""
    if perf_counter() > _deadline.get():
        raise TimeIsUpError
    shown = _outermost.get()
    if shown:
        shown.draw()


class Progress:
    """A bar that appears on a terminal after a second. Of nested bars, only the outermost is drawn."""

    def __init__(self, label: str, total: float | None) -> None:
        self.label, self.total = label, total
        self._done = 0.0
        self._started = perf_counter()
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        self._token = _outermost.set(_outermost.get() or self)
        return self

    def __exit__(self, *error: object) -> None:
        _outermost.reset(self._token)
        if self._bar is not None:
            self._bar.close()

    def reach(self, done: float) -> None:
        """Record how much is done in all. Work that has just ended is not lost to the time limit."""
        self._done = done if self.total is None else min(done, self.total)
        if self._done != self.total:
            sign_of_life()

    def draw(self) -> None:
        if self._bar is None:
            if perf_counter() - self._started < _QUIET_SECONDS or not (sys.stderr and sys.stderr.isatty()):
                return
            from tqdm import tqdm

            layout = _COUNTER if self.total is None else _BAR
            self._bar = tqdm(
                desc=self.label,
                total=self.total,
                initial=self._done,
                bar_format=layout,
                leave=False,
                miniters=0,
            )
        self._bar.update(self._done - self._bar.n)


def slice_steps(cost_of_a_step: int = 1) -> int:
    """The steps of one slice. Kernels take it as an argument, so that tests can make them stop after any step."""
    return max(1, _SLICE_STEPS // cost_of_a_step)


def slices(total: int, steps_each: int) -> Iterator[tuple[int, int]]:
    """Cut range(total) into (start, stop) pairs that each take about a tenth of a second."""
    start, size = 0, slice_steps(max(1, steps_each))
    while start < total:
        stop, began = min(total, start + size), perf_counter()
        yield start, stop
        spent = perf_counter() - began
        if stop < total:
            sign_of_life()
        start, size = stop, size * 2 if spent < _SLICE_SECONDS else max(1, size // 2)
