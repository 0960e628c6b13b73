"""Judging one series against one claim: regress log(y / claim) on log n, over one value at each size."""

import math
import numbers
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.fitting.claims import Claim
from finetsp.experiments.fitting.growth import Growth
from finetsp.experiments.fitting.overhead import clear_of
from finetsp.experiments.fitting.prediction import Prediction, predict
from finetsp.experiments.fitting.slopes import Floats, large_end, regress, upper_half
from finetsp.experiments.fitting.thresholds import MIN_SIZES

# δ: growth beyond the claim that still passes.
MARGIN = {"seconds": 0.15, "work": 0.10, "peak_bytes": 0.10, "instructions": 0.10}
VERDICTS = ("exceeds", "inconclusive", "tight", "holds")  # From worst to best.
PASSING = ("tight", "holds")
# A fit's `reason`: why it is no plain pass.
TOO_FAST, TOO_NOISY, TOO_FEW = "grew too fast", "too noisy", "too few sizes"
BORDERLINE = "borderline slope"  # Its interval lies across the margin. It is TOO_NOISY only if rounds disagree.
LARGE_END, WRONG_ANSWERS = "large end unconfirmed", "wrong answers"
UNBACKED = "the largest sizes alone do not confirm this"
_EXPONENTIAL_MARGIN = 0.5  # Sizes then span a factor of two or so. A further factor of n is still rejected.
_NO_COLUMNS = ("growth", "also", "_trend", "_drift")


@dataclass
class Fit:
    """A verdict, and the growth that it rests on.

    `slope` is the plain log-log slope, and `expected_slope` the claim's on the same sizes. `exponent` is on the scale
    of the claim: its power of n, plus the growth beyond it. Their intervals are the one that the verdict
    used. `tail_slope` is the slope over the upper half of the sizes, and its interval also covers the slope at the
    largest size, where the series bends.

    `growth` is the simplest claim that fits, or "" if none can be named. `also` has the simple claims that the data
    cannot tell from it. `reason` names in a few fixed words what `note` explains, and is "" for a plain pass.
    """

    verdict: str = "inconclusive"
    sizes: int = 0
    n_min: float = math.nan
    n_max: float = math.nan
    slope: float = math.nan
    slope_low: float = math.nan
    slope_high: float = math.nan
    expected_slope: float = math.nan
    exponent: float = math.nan
    exponent_low: float = math.nan
    exponent_high: float = math.nan
    tail_slope: float = math.nan
    tail_slope_low: float = math.nan
    tail_slope_high: float = math.nan
    holdout_error: float = math.nan
    note: str = ""
    reason: str = ""
    growth: str = ""
    also: list[str] = field(default_factory=list)
    _trend: Growth | None = field(default=None, repr=False, compare=False)
    _drift: float = field(default=0.0, repr=False, compare=False)

    def predict(self, n: float) -> Prediction:
        """The value at size n, and the ends of a 95% interval for one measurement there, if the growth goes on."""
        if not (isinstance(n, numbers.Real) and 2 <= n < math.inf):
            raise InputError(f"a size to predict must be a number of at least 2, not {n!r}")
        if self._trend is None:
            raise InputError(f"nothing can be predicted: {self.note}")
        return predict(self._trend, float(n), self._drift)

    def add_note(self, note: str) -> None:
        self.note = f"{self.note}; {note}" if self.note else note

    def columns(self) -> dict[str, Any]:
        """Those of fits.csv."""
        return {each.name: getattr(self, each.name) for each in fields(self) if each.name not in _NO_COLUMNS}


def verdict_of(low: float, high: float, margin: float) -> str:
    if low > margin:
        return "exceeds"
    if high <= margin:
        return "tight" if low >= -margin else "holds"
    return "inconclusive"


class _Ruling(NamedTuple):
    verdict: str
    reason: str = ""
    note: str = ""


def _verdict(x: Floats, ratio: Floats, knot: int, spread: float, margin: float) -> _Ruling:
    """A bound speaks of large n, so the sizes from `knot` on can only make the verdict worse."""
    excess = regress(x, ratio).slope
    verdict = verdict_of(excess - spread, excess + spread, margin)
    if verdict == "exceeds":
        return _Ruling(verdict, TOO_FAST)
    tail = regress(x[knot:], ratio[knot:])
    above = f"above the bound's, and we allow {margin:g}"
    if tail.slope - tail.spread > margin:
        note = f"from n = {math.exp(x[knot]):,.0f} on, the slope is {tail.slope:.2f} ± {tail.spread:.2f} {above}"
        return _Ruling("exceeds", TOO_FAST, note)
    if verdict == "inconclusive":
        return _Ruling(verdict, BORDERLINE, f"too uncertain to tell: the slope is {excess:.2f} ± {spread:.2f} {above}")
    at_the_end = large_end(x, ratio).high
    if at_the_end > margin:
        return _Ruling(
            verdict, LARGE_END, f"{UNBACKED}: there the slope could be up to {at_the_end:.2f} above the bound's"
        )
    return _Ruling(verdict)


def _holdout_error(x: Floats, ratio: Floats) -> float:
    """The relative error at the largest size, of a line through the others."""
    line = regress(x[:-1], ratio[:-1])
    return math.expm1(min(line.intercept + line.slope * x[-1] - ratio[-1], 700.0))


def _measure_growth(n: Floats, y: Floats, claimed: Floats, claim: Claim | None, metric: str, doubt: float) -> Fit:
    """`claimed` has the logarithms of the claim."""
    x, logs = np.log(n), np.log(y)
    ratio = logs - claimed
    knot = upper_half(len(n))
    slope_doubt = regress(x, doubt / y).slope
    excess = regress(x, ratio)
    degree = claim.degree if claim else 0.0
    fit = Fit(note="no claim to judge")
    fit.slope = regress(x, logs).slope
    spread = math.hypot(excess.spread, slope_doubt)
    fit.slope_low, fit.slope_high = fit.slope - spread, fit.slope + spread
    fit.exponent = degree + excess.slope
    fit.exponent_low, fit.exponent_high = fit.exponent - spread, fit.exponent + spread
    fit.tail_slope = regress(x[knot:], logs[knot:]).slope
    fit.tail_slope_low, fit.tail_slope_high = large_end(x, logs)
    fit.holdout_error = _holdout_error(x, ratio)
    if claim:
        fit.expected_slope = fit.slope - excess.slope
        margin = MARGIN[metric] if claim.is_polynomial else _EXPONENTIAL_MARGIN
        fit.verdict, fit.reason, fit.note = _verdict(x, ratio, knot, spread, margin)
    return fit


def judge(n: Floats, y: Floats, claim: Claim | None, metric: str, overhead: float = 0.0, doubt: float = 0.0) -> Fit:
    """Fit positive values y, less the overhead, at increasing sizes n. `doubt` is how far the overhead may be off."""
    claimed = np.array([claim.log_at(size) if claim else 0.0 for size in n])
    kept = clear_of(overhead, y) & np.isfinite(claimed)
    if kept.sum() >= MIN_SIZES:
        fit = _measure_growth(n[kept], y[kept] - overhead, claimed[kept], claim, metric, doubt)
    else:
        fit = Fit(note=f"fewer than {MIN_SIZES} usable sizes", reason=TOO_FEW)
    fit.sizes = int(kept.sum())
    if fit.sizes:
        fit.n_min, fit.n_max = float(n[kept][0]), float(n[kept][-1])
    if not kept.all():
        fit.add_note(f"sizes left out because the fixed cost of a call hides their growth: {(~kept).sum()}")
    return fit
