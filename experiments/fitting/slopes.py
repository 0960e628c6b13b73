"""The slope of a series in log-log space, and an interval that stays true where the series bends."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from finetsp.experiments.fitting.thresholds import MIN_SIZES

Floats = NDArray[np.float64]

CONFIDENCE = 0.95


class Line(NamedTuple):
    slope: float
    intercept: float
    spread: float  # The half-width of the slope's 95% t-interval; NaN for two points.


class Interval(NamedTuple):
    low: float
    high: float


class _Curve(NamedTuple):
    """A line plus one bending term, which is flat at the largest size."""

    end_slope: float
    end_error: float
    bend_score: float  # The bending term's coefficient, in standard errors.
    misfit: float  # The sum of squared residuals.


def t_quantile(freedom: int, share: float = (1 + CONFIDENCE) / 2) -> float:
    return float(special.stdtrit(freedom, share))


def regress(x: Floats, y: Floats) -> Line:
    dx = x - x.mean()
    slope = float(dx @ (y - y.mean()) / (dx @ dx))
    intercept = float(y.mean() - slope * x.mean())
    freedom = len(x) - 2
    if freedom < 1:
        return Line(slope, intercept, math.nan)
    residuals = y - intercept - slope * x
    error = math.sqrt(residuals @ residuals / freedom / (dx @ dx))
    return Line(slope, intercept, t_quantile(freedom) * error)


def upper_half(sizes: int) -> int:
    """Where the upper half of a series starts. It keeps enough sizes to be fitted."""
    return min(sizes // 2, sizes - MIN_SIZES)


def _fit_curve(x: Floats, y: Floats, bend: Floats) -> _Curve:
    design = np.column_stack([np.ones_like(x), x, bend])
    coefficients = np.linalg.lstsq(design, y)[0]
    residuals = y - design @ coefficients
    misfit = float(residuals @ residuals)
    variances = misfit / (len(x) - 3) * np.diag(np.linalg.pinv(design.T @ design))
    errors = np.sqrt(np.maximum(variances, 1e-30))
    return _Curve(float(coefficients[1]), float(errors[1]), float(coefficients[2] / errors[2]), misfit)


def bends_upward(x: Floats, y: Floats, knot: int) -> bool:
    """Whether a line that may bend at x[knot] is significantly steeper after it."""
    from_knot = x - x[knot]
    return _fit_curve(from_knot, y, np.maximum(from_knot, 0)).bend_score > t_quantile(len(x) - 3)


def _end_slopes(x: Floats, y: Floats) -> list[Interval]:
    """The slope at the largest size: by a parabola, and by a curve that bends late if the series clearly does."""
    to_end, freedom = x - x[-1], len(x) - 3
    parabola = _fit_curve(to_end, y, to_end**2)
    spread = t_quantile(freedom, CONFIDENCE) * parabola.end_error  # One-sided: the plain slope covers the other side.
    intervals = [Interval(parabola.end_slope - spread, parabola.end_slope + spread)]
    late = _fit_curve(to_end, y, np.expm1(to_end / 2) - to_end / 2)
    if late.misfit < parabola.misfit and abs(late.bend_score) > t_quantile(freedom):
        spread = t_quantile(freedom) * late.end_error
        intervals.append(Interval(late.end_slope - spread, late.end_slope + spread))
    return intervals


def large_end(x: Floats, y: Floats) -> Interval:
    """Where the slope lies at the large end of a series that may bend smoothly.

    A line's own t-interval takes residuals to be independent. In a bending series they are not, and it is far too
    narrow. So this one contains the t-interval of the upper half, and those of the end slopes of curves through the
    series. On a straight series it is about three times as wide as the line's own.
    """
    knot = upper_half(len(x))
    upper = regress(x[knot:], y[knot:])
    return hull(Interval(upper.slope - upper.spread, upper.slope + upper.spread), *_end_slopes(x, y))


def hull(*intervals: Interval) -> Interval:
    return Interval(min(interval.low for interval in intervals), max(interval.high for interval in intervals))


def honest_interval(x: Floats, y: Floats) -> Interval:
    """Covers the slope over all sizes and the slope at the large end."""
    line = regress(x, y)
    return hull(Interval(line.slope - line.spread, line.slope + line.spread), large_end(x, y))
