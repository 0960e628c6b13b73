"""Judging one series against one claim: regress log(y / claim) on log n, over the median at each size."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from finetsp.experiments.planning.claims import Claim

Floats = NDArray[np.float64]

MARGIN = {"seconds": 0.15, "work": 0.10, "peak_bytes": 0.10}  # δ: growth beyond the claim that still passes.
VERDICTS = ("exceeds", "inconclusive", "tight", "holds")  # From worst to best.
MIN_SIZES = 5
OVERHEAD_FACTOR = 30  # A size is fitted only if it costs this many times the overhead.
_CONFIDENCE = 0.95
_SIGNIFICANCE = 0.01  # For a fitted overhead. A false alarm throws away good sizes.


@dataclass
class Fit:
    verdict: str = "inconclusive"
    sizes: int = 0
    n_min: float = math.nan
    n_max: float = math.nan
    slope: float = math.nan
    slope_low: float = math.nan
    slope_high: float = math.nan
    expected_slope: float = math.nan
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


def judge(n: Floats, y: Floats, claim: Claim | None, metric: str, overhead: float = 0.0) -> Fit:
    """Fit positive medians y at increasing sizes n."""
    claimed = np.array([claim(size) if claim else 1.0 for size in n])
    # Once a size clears the overhead, all larger ones count: dropping their low values would bias the slope.
    kept = np.logical_or.accumulate(y >= OVERHEAD_FACTOR * overhead) & np.isfinite(claimed)
    n, y, claimed, dropped = n[kept], y[kept], claimed[kept], int((~kept).sum())
    fit = Fit(sizes=len(n))
    notes = [f"{dropped} sizes left out as too near the overhead"] if dropped else []
    if len(n) >= 2:
        x, ratio = np.log(n), np.log(y / claimed)
        excess, _, half_width = regress(x, ratio)
        fit.n_min, fit.n_max, fit.slope = float(n[0]), float(n[-1]), regress(x, np.log(y))[0]
        fit.slope_low, fit.slope_high = fit.slope - half_width, fit.slope + half_width
        if len(n) >= 3:
            slope, intercept, _ = regress(x[:-1], ratio[:-1])
            fit.holdout_error = math.expm1(min(intercept + slope * x[-1] - ratio[-1], 700.0))
        if claim:
            fit.expected_slope = fit.slope - excess
            if metric == "work" and n[0] > 2 and "comb" not in claim.text:
                fit.log_power = regress(np.log(x), np.log(y) - claim.degree * x)[0]
            if len(n) >= MIN_SIZES:
                fit.verdict = verdict_of(excess - half_width, excess + half_width, MARGIN[metric])
    if claim is None:
        notes.append("no claim to judge")
    elif len(n) < MIN_SIZES:
        notes.append(f"fewer than {MIN_SIZES} usable sizes")
    fit.note = "; ".join(notes)
    return fit


def fitted_overhead(n: Floats, y: Floats) -> float:
    """The constant c of y = c + a n^b, fitted in logarithms; 0 unless an F-test finds it significant."""
    from scipy import optimize

    if len(n) < MIN_SIZES:
        return 0.0
    x, logs = np.log(n / n[-1]), np.log(y / y.min())
    slope, intercept, _ = regress(x, logs)
    without = float(np.sum((logs - intercept - slope * x) ** 2))
    if slope <= 0 or without < 1e-18:
        return 0.0
    result = optimize.least_squares(
        lambda p: np.logaddexp(p[0], p[1] + p[2] * x) - logs,
        [math.log(0.5), logs[-1], min(slope + 0.1, 19.0)],
        bounds=([-30.0, -np.inf, 0.0], [30.0, np.inf, 20.0]),
    )
    remaining, freedom = max(2 * result.cost, 1e-20), len(n) - 3
    significant = special.fdtrc(1, freedom, max(0.0, without - remaining) / (remaining / freedom)) < 2 * _SIGNIFICANCE
    return float(math.exp(result.x[0]) * y.min()) if significant else 0.0
