"""The tally of elementary steps, which kernels count as they run and their callers hand in here."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Tally:
    steps: int = 0


_current: ContextVar[Tally | None] = ContextVar("tally", default=None)


def count(steps: int) -> None:
    """Add steps to the tally, if one is being kept."""
    tally = _current.get()
    if tally is not None:
        tally.steps += int(steps)


@contextmanager
def counting() -> Iterator[Tally]:
    """Keep a tally of the steps taken inside the block."""
    tally = Tally()
    token = _current.set(tally)
    try:
        yield tally
    finally:
        _current.reset(token)
