"""A pass is earned by all the data. So there is none where a larger size failed, or was stopped at a limit."""

import math
from collections.abc import Collection

import numpy as np

from finetsp.experiments.fitting.fit import Fit
from finetsp.experiments.fitting.slopes import Floats, regress

FAILED, CAPPED = "larger sizes failed", "times are capped"  # Reasons.
_LEVEL = 1.02  # Times that a limit has cut off are within this factor of each other.
_WIDE = 1.4  # They span at least this factor in the size.
_RISING = 0.5  # And before them, the series has at least this slope.
_NAMED_SIZES = 3


def sizes_below_the_cap(n: Floats, y: Floats) -> int:
    """How many sizes come before a rising series turns level for good. It is all of them if it does not."""
    if len(n) < 3:
        return len(n)
    start = int(max(np.flatnonzero(abs(np.log(y / y[-1])) > math.log(_LEVEL)), default=-1)) + 1
    if not start or n[-1] < _WIDE * n[start] or y[start - 1] > y[-1]:
        return len(n)
    before = slice(max(0, start - 3), start + 1)
    return start if regress(np.log(n[before]), np.log(y[before])).slope > _RISING else len(n)


def withhold_pass(fit: Fit, reason: str, note: str) -> None:
    """A rejection stands: the smaller sizes have shown it."""
    if fit.verdict not in ("exceeds", "no claim", ""):
        fit.verdict, fit.reason = "inconclusive", reason
    fit.note = f"{note}; {fit.note}" if fit.note else note
    fit._trend = None


def heed_cap(fit: Fit, n: Floats, y: Floats, kept: int) -> None:
    if kept < len(n):
        withhold_pass(fit, CAPPED, f"from n = {n[kept]:,.0f} on, the values stay at {y[-1]:.3g}, as if capped there")


def heed_failures(fit: Fit, failed: Collection[float], largest_good: float) -> None:
    """`failed` has the sizes that crashed or timed out."""
    sizes = sorted(failed)
    if not sizes:
        return
    more = " and more" if len(sizes) > _NAMED_SIZES else ""
    note = f"n = {' and '.join(f'{n:,.0f}' for n in sizes[:_NAMED_SIZES])}{more} failed or timed out"
    if sizes[-1] > largest_good:
        withhold_pass(fit, FAILED, note)
    else:
        fit.add_note(note)
