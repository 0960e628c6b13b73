"""Judging one series against one claim: regress log(y / claim) on log n, over one value at each size."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from finetsp.algorithms.model.errors import InputError, require_known
from finetsp.experiments.judging.thresholds import MIN_SIZES, OVERHEAD_FACTOR
from finetsp.experiments.planning.claims import Claim, parse_claim

Floats = NDArray[np.float64]

# δ: growth beyond the claim that still passes.
MARGIN = {"seconds": 0.15, "work": 0.10, "peak_bytes": 0.10, "instructions": 0.10}
VERDICTS = ("exceeds", "inconclusive", "tight", "holds")  # From worst to best.
_CONFIDENCE = 0.95
_SIGNIFICANCE = 0.01  # For a fitted overhead. A false alarm throws away good sizes.


@dataclass
class Fit:
    """A verdict, and the log-log slope with its 95% interval beside the slope that the claim has on those sizes."""

    verdict: str = "inconclusive"
    sizes: int = 0
    n_min: float = math.nan
    n_max: float = math.nan
    slope: float = math.nan
    slope_low: float = math.nan
    slope_high: float = math.nan
    expected_slope: float = math.nan
    tail_slope: float = math.nan
    log_power: float = math.nan
    holdout_error: float = math.nan
    note: str = ""

    def columns(self) -> dict[str, Any]:
        return asdict(self)


def regress(x: Floats, y: Floats) -> tuple[float, float, float]:
    """Slope, intercept, and the half-width of the slope's 95% t-interval (NaN for two points)."""
    dx = x - x.mean()
    slope = float(dx @ (y - y.mean()) / (dx @ dx))
    intercept, freedom = float(y.mean() - slope * x.mean()), len(x) - 2
    if freedom < 1:
        return slope, intercept, math.nan
    residuals = y - intercept - slope * x
    error = math.sqrt(residuals @ residuals / freedom / (dx @ dx))
    return slope, intercept, float(special.stdtrit(freedom, (1 + _CONFIDENCE) / 2)) * error


def verdict_of(low: float, high: float, margin: float) -> str:
    if low > margin:
        return "exceeds"
    if high <= margin:
        return "tight" if low >= -margin else "holds"
    return "inconclusive"


def _bends_upward(x: Floats, y: Floats, knot: int) -> bool:
    """Whether a line that may bend at x[knot] is significantly steeper after it."""
    design = np.column_stack([np.ones_like(x), x - x[knot], np.maximum(x - x[knot], 0)])
    coefficients = np.linalg.lstsq(design, y)[0]
    residuals, freedom = y - design @ coefficients, len(x) - 3
    error = math.sqrt(residuals @ residuals / freedom * np.linalg.inv(design.T @ design)[2, 2])
    return bool(coefficients[2] > special.stdtrit(freedom, (1 + _CONFIDENCE) / 2) * error)


def _verdict(x: Floats, ratio: Floats, knot: int, spread: float, margin: float) -> tuple[str, str]:
    """The verdict and its reason. A bound speaks of large n, so the sizes from `knot` on can only make it worse."""
    excess, (tail, _, tail_spread) = regress(x, ratio)[0], regress(x[knot:], ratio[knot:])
    verdict = verdict_of(excess - spread, excess + spread, margin)
    upper = f"from n = {math.exp(x[knot]):.0f} on, growth beyond the claim is {tail:+.2f} ± {tail_spread:.2f}"
    if verdict != "exceeds" and tail - tail_spread > margin:
        return "exceeds", upper
    if verdict == "inconclusive":
        return verdict, f"too wide an interval: growth beyond the claim, {excess:+.2f} ± {spread:.2f}, spans {margin:g}"
    if verdict != "exceeds" and knot and tail > margin and _bends_upward(x, ratio, knot):
        return "inconclusive", f"the series bends upward: {upper}"
    return verdict, ""


def clear_of(overhead: float, y: Floats) -> NDArray[np.bool_]:
    """Once a size clears the overhead, all larger ones count: dropping their low values would bias the slope."""
    return np.logical_or.accumulate(y >= OVERHEAD_FACTOR * overhead) & (y > overhead)


def judge(n: Floats, y: Floats, claim: Claim | None, metric: str, overhead: float = 0.0, doubt: float = 0.0) -> Fit:
    """Fit positive values y, less the overhead, at increasing sizes n. `doubt` is how far the overhead may be off."""
    claimed = np.array([claim(size) if claim else 1.0 for size in n])
    kept = clear_of(overhead, y) & np.isfinite(claimed)
    n, y, claimed, dropped = n[kept], y[kept] - overhead, claimed[kept], int((~kept).sum())
    fit, reason = Fit(sizes=len(n)), f"fewer than {MIN_SIZES} usable sizes"
    if len(n):
        fit.n_min, fit.n_max = float(n[0]), float(n[-1])
    if len(n) >= MIN_SIZES:
        x, logs, ratio, knot = np.log(n), np.log(y), np.log(y / claimed), min(len(n) // 2, len(n) - MIN_SIZES)
        excess, _, spread = regress(x, ratio)
        spread = math.hypot(spread, regress(x, doubt / y)[0])
        fit.slope, fit.tail_slope = regress(x, logs)[0], regress(x[knot:], logs[knot:])[0]
        fit.slope_low, fit.slope_high = fit.slope - spread, fit.slope + spread
        slope, intercept, _ = regress(x[:-1], ratio[:-1])
        fit.holdout_error, reason = math.expm1(min(intercept + slope * x[-1] - ratio[-1], 700.0)), "no claim to judge"
        if claim:
            fit.expected_slope = fit.slope - excess
            fit.verdict, reason = _verdict(x, ratio, knot, spread, MARGIN[metric])
            if metric == "work" and n[0] > 2 and "comb" not in claim.text:
                fit.log_power = regress(np.log(x), logs - claim.degree * x)[0]
    left_out = f"sizes left out as too near the overhead: {dropped}" if dropped else ""
    fit.note = "; ".join(filter(None, [reason, left_out]))
    return fit


def fitted_overhead(n: Floats, y: Floats) -> tuple[float, float]:
    """The constant c of y = c + a n^b, fitted in logarithms, and its 95% half-width; 0 unless it is significant."""
    from scipy import optimize

    if len(n) < MIN_SIZES:
        return 0.0, 0.0
    x, logs = np.log(n / n[-1]), np.log(y / y.min())
    slope, intercept, _ = regress(x, logs)
    without = float(np.sum((logs - intercept - slope * x) ** 2))
    if slope <= 0 or without < 1e-18:
        return 0.0, 0.0
    result = optimize.least_squares(
        lambda p: np.logaddexp(p[0], p[1] + p[2] * x) - logs,
        [math.log(0.5), logs[-1], min(slope + 0.1, 19.0)],
        bounds=([-30.0, -np.inf, 0.0], [30.0, np.inf, 20.0]),
    )
    remaining, freedom = max(2 * result.cost, 1e-20), len(n) - 3
    significant = special.fdtrc(1, freedom, max(0.0, without - remaining) / (remaining / freedom)) < 2 * _SIGNIFICANCE
    overhead = float(math.exp(result.x[0]) * y.min()) if significant else 0.0
    error = math.sqrt(remaining / freedom * abs(np.linalg.pinv(result.jac.T @ result.jac)[0, 0]))
    return overhead, overhead * min(1.0, float(special.stdtrit(freedom, (1 + _CONFIDENCE) / 2)) * error)


def fit_claim(sizes: ArrayLike, values: ArrayLike, claim: str, metric: str = "seconds") -> Fit:
    """Judge how measured values grow against a claim.

    Parameters
    ----------
    sizes, values
        Positive numbers, in any order. Where a size is repeated, its median counts.
    claim
        Such as "n^2", "n log n" or "comb(n, 4)".
    metric
        "seconds", or one of the counts "work", "instructions" and "peak_bytes", which get a narrower margin.
        A fixed overhead is estimated and subtracted, except from work.
    """
    from finetsp.algorithms.model.checks import as_numbers  # It loads Numba, which the workflow's judge does not need.

    require_known("metric", metric, MARGIN)
    parsed, n, y = parse_claim(str(claim)), as_numbers(sizes, "sizes"), as_numbers(values, "values")
    if n.ndim != 1 or n.shape != y.shape:
        raise InputError(f"sizes and values must be two lists of one length, not of shapes {n.shape} and {y.shape}")
    for name, array in (("sizes", n), ("values", y)):
        if not (good := (array > 0) & np.isfinite(array)).all():
            raise InputError(f"{name} must be positive and finite, not {array[~good][0]}")
    n, y = np.unique(n).astype(float), np.array([np.median(y[n == size]) for size in np.unique(n)], float)
    overhead, doubt = (0.0, 0.0) if metric == "work" else fitted_overhead(n, y)
    fit = judge(n, y, parsed, metric, overhead, doubt)
    fit.note = "; ".join(filter(None, [fit.note, f"a fixed overhead of {overhead:.2g} was found" if overhead else ""]))
    return fit
