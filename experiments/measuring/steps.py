"""The steps that a user's function counts as it works."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from finetsp.algorithms.runtime.errors import InputError


@dataclass
class UsersTally:
    steps: float = 0
    is_used: bool = False


_open: list[UsersTally] = []  # The last is being kept. It is shared by all threads.


def count_steps(steps: float = 1) -> None:
    """Say that your function has just taken so many steps. Outside a measurement, this does nothing.

    A step is whatever takes constant time, such as a comparison. Count in every loop, since work that is not counted
    is not judged. Child processes are not counted.
    """
    if _open:
        if not 0 <= steps < 1e300:
            raise InputError(f"steps must be a finite number of at least 0, not {steps!r}")
        tally = _open[-1]
        tally.steps += float(steps)
        tally.is_used = True


@contextmanager
def users_counting() -> Iterator[UsersTally]:
    _open.append(UsersTally())
    try:
        yield _open[-1]
    finally:
        _open.pop()
