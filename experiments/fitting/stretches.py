"""Sizes that ran on a slowed machine. A user's tool times the sizes one after the other, so they lie side by side.

The times jump up where such a stretch begins, and back down where it ends.
"""

import math

import numpy as np
from numpy.typing import NDArray

from finetsp.experiments.fitting.slopes import Floats
from finetsp.experiments.fitting.thresholds import MIN_SIZES

_LEAST, _MOST = math.log(1.3), math.log(3.0)  # How much a busy machine slows a program.
_STANDS_OUT = 8  # A jump is this many times as large as the median change from one size to the next.


def _jumps(n: Floats, y: Floats) -> Floats:
    """From each size to the next: the logarithm of a jump beyond the series' usual growth, or else 0."""
    across, up = np.diff(np.log(n)), np.diff(np.log(y))
    changes = up - np.median(up / across) * across
    is_a_jump = (abs(changes) > max(_LEAST, _STANDS_OUT * np.median(abs(changes)))) & (abs(changes) < _MOST)
    return np.where(is_a_jump, changes, 0.0)


def slowed(n: Floats, y: Floats) -> NDArray[np.bool_]:
    """Which sizes lie between a jump up and the next jump down."""
    are_slowed, start = np.zeros(len(n), bool), None
    for at, jump in enumerate(_jumps(n, y) if len(n) > MIN_SIZES else (), start=1):
        if jump > 0:
            start = at
        elif jump < 0 and start is not None:
            are_slowed[start:at], start = True, None
    return are_slowed


def without_last_jump(n: Floats, y: Floats) -> tuple[float, Floats] | None:
    """If a series has just one jump, and that is up: the size after it, and the series as if there were none."""
    jumps = _jumps(n, y) if len(n) > MIN_SIZES else np.zeros(0)
    if np.count_nonzero(jumps) != 1 or jumps.max() <= 0:
        return None
    return float(n[1 + jumps.argmax()]), y / np.exp(np.append(0, np.cumsum(jumps)))
