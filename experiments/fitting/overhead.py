"""A fixed cost per call, which hides the growth at small sizes.

A user's table has no measured one. There we fit a constant plus a power of n, and subtract the constant if an F-test
finds it significant. Its error then widens the interval of the slope.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from finetsp.experiments.fitting.claims import Claim
from finetsp.experiments.fitting.slopes import Floats, regress, t_quantile
from finetsp.experiments.fitting.thresholds import MIN_SIZES, OVERHEAD_FACTOR

_SIGNIFICANCE = 0.01  # A false alarm throws away good sizes.
_STEEPEST = 20.0


class Overhead(NamedTuple):
    value: float = 0.0
    doubt: float = 0.0  # How far it may be off: the half-width of its 95% interval.


class Curve(NamedTuple):
    """y = overhead + a e^(slope x), fitted in logarithms."""

    overhead: Overhead  # 0 unless it is significant.
    slope: float
    misfit: float  # The sum of squared residuals.


def clear_of(overhead: float, y: Floats) -> NDArray[np.bool_]:
    """Once a size clears the overhead, all larger ones count: dropping their low values would bias the slope."""
    return np.logical_or.accumulate(y >= OVERHEAD_FACTOR * overhead) & (y > overhead)


def fit_curve(x: Floats, y: Floats) -> Curve:
    from scipy import optimize

    x, logs = x - x[-1], np.log(y / y.min())
    slope, intercept, _ = regress(x, logs)
    line = Curve(Overhead(), slope, float(np.sum((logs - intercept - slope * x) ** 2)))
    if slope <= 0 or line.misfit < 1e-18:
        return line
    result = optimize.least_squares(
        lambda p: np.logaddexp(p[0], p[1] + p[2] * x) - logs,
        [math.log(0.5), logs[-1], min(slope + 0.1, _STEEPEST - 1)],
        bounds=([-30.0, -np.inf, 0.0], [30.0, np.inf, _STEEPEST]),
    )
    misfit, freedom = max(2 * result.cost, 1e-20), len(x) - 3
    if special.fdtrc(1, freedom, max(0.0, line.misfit - misfit) / (misfit / freedom)) >= 2 * _SIGNIFICANCE:
        return line
    overhead = float(math.exp(result.x[0]) * y.min())
    error = math.sqrt(misfit / freedom * abs(np.linalg.pinv(result.jac.T @ result.jac)[0, 0]))
    return Curve(Overhead(overhead, overhead * min(1.0, t_quantile(freedom) * error)), float(result.x[2]), misfit)


def fitted_overhead(n: Floats, y: Floats, claim: Claim | None = None) -> Overhead:
    """The constant c of y = c + a n^b; or of y = c + a claim(n)^b, if the claim outgrows every power."""
    x = np.log(n)
    if claim and not claim.is_polynomial:
        x = np.array([claim.log_at(size) for size in n])
    if len(n) < MIN_SIZES or not np.isfinite(x).all():
        return Overhead()
    return fit_curve(x, y).overhead
