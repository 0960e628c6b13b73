"""Long work runs in slices, because Ctrl-C and the progress bar must wait for a running kernel."""

import sys
from collections.abc import Iterator
from contextvars import ContextVar
from time import perf_counter
from typing import Any

SLICE_STEPS = 1 << 24  # Between a few milliseconds and a few tenths of a second.
_QUIET_SECONDS = 2.0
_SLICE_SECONDS = 0.1

_outermost: ContextVar["Progress | None"] = ContextVar("progress", default=None)


class Progress:
    """A bar that appears on a terminal after two seconds. Of nested bars, only the outermost is drawn."""

    def __init__(self, label: str, total: float | None) -> None:
        self.label, self.total = label, total
        self._done = 0.0
        self._started = perf_counter()
        self._bar: Any = None

    def __enter__(self) -> "Progress":
        self._shown = _outermost.get() or self
        self._token = _outermost.set(self._shown)
        return self

    def __exit__(self, *error: object) -> None:
        _outermost.reset(self._token)
        if self._bar is not None:
            self._bar.close()

    def reach(self, done: float) -> None:
        """Record how much is done in all."""
        self._done = done if self.total is None else min(done, self.total)
        self._shown._draw()

    def _draw(self) -> None:
        if self._bar is None:
            if perf_counter() - self._started < _QUIET_SECONDS or not (sys.stderr and sys.stderr.isatty()):
                return
            from tqdm import tqdm

            layout = "{desc}: {n:.0f} [{elapsed}]" if self.total is None else "{l_bar}{bar}| {remaining} left"
            self._bar = tqdm(
                desc=self.label,
                total=self.total,
                initial=self._done,
                bar_format=layout,
                leave=False,
                miniters=0,
            )
        self._bar.update(self._done - self._bar.n)


def slices(total: int, steps_each: int) -> Iterator[tuple[int, int]]:
    """Cut range(total) into (start, stop) pairs that each take about a tenth of a second."""
    start, size = 0, max(1, SLICE_STEPS // max(1, steps_each))
    while start < total:
        stop, began = min(total, start + size), perf_counter()
        yield start, stop
        spent = perf_counter() - began
        start, size = stop, size * 2 if spent < _SLICE_SECONDS else max(1, size // 2)
