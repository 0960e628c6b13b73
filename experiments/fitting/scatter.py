"""How a series' times scatter around a smooth curve. A smooth bend does not count: no round would mend it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from finetsp.experiments.fitting.thresholds import MIN_SIZES

_PRECISE = 0.012  # A standard error of the slope that gives an interval of about ±0.03.


class Scatter(NamedTuple):
    curve: Polynomial  # The logarithm of the time, by that of the size.
    slope_error: float

    @property
    def is_precise(self) -> bool:
        return self.slope_error <= _PRECISE

    def lies_above(self, n: int, seconds: float) -> bool:
        """Noise only adds time. A slow spell of the machine can last for rounds, which then confirm each other."""
        return bool(math.log(seconds) > self.curve(math.log(n)))


def scatter_of(times: Sequence[tuple[int, float]]) -> Scatter | None:
    """For pairs of a size and a time. None if there are too few sizes."""
    by_size = defaultdict(list)
    for n, seconds in times:
        by_size[n].append(seconds)
    if len(by_size) < MIN_SIZES:
        return None
    x = np.log(list(by_size))
    y = np.log([median(values) for values in by_size.values()])
    curve = Polynomial.fit(x, y, 2)
    residuals = y - curve(x)
    variance = residuals @ residuals / (len(x) - 3)
    return Scatter(curve, slope_error=math.sqrt(variance / (len(x) * x.var())))
