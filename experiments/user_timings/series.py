"""Judging one series of a user's: the verdict on a claim, if there is one, and the growth."""

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.fitting.claims import Claim, parse_claim
from finetsp.experiments.fitting.earning import heed_cap, sizes_below_the_cap, withhold_pass
from finetsp.experiments.fitting.fit import MARGIN, TOO_FEW, Fit, judge
from finetsp.experiments.fitting.growth import log_curve, name_growth
from finetsp.experiments.fitting.overhead import Overhead, fitted_overhead
from finetsp.experiments.fitting.slopes import Floats, regress
from finetsp.experiments.fitting.stretches import slowed, without_last_jump
from finetsp.experiments.fitting.thresholds import MIN_SIZES

NO_CLAIM = "no claim"
FALLING, ONE_JUMP = "times fall", "one jump"  # Reasons.
_FEWEST_FOR_A_SLOPE = 3


def _plain_slope(n: Floats, y: Floats, claim: Claim | None, usable: int) -> Fit:
    """For a series that cannot be judged: the slope over all its sizes, with no overhead taken off."""
    line = regress(np.log(n), np.log(y))
    fit = Fit(sizes=len(n), n_min=float(n[0]), n_max=float(n[-1]), slope=line.slope, reason=TOO_FEW)
    fit.slope_low = line.slope - line.spread
    fit.slope_high = line.slope + line.spread
    claimed = np.array([claim.log_at(size) if claim else np.nan for size in n])
    if np.isfinite(claimed).all():
        fit.expected_slope = regress(np.log(n), claimed).slope
    if usable == len(n):
        fit.note = f"fewer than {MIN_SIZES} usable sizes give a slope, but no verdict and no name"
    else:
        fit.note = f"fewer than {MIN_SIZES} usable sizes rise above the overhead, so the slope includes it"
    return fit


def _contradicts(name: str, fit: Fit, metric: str) -> bool:
    """Whether that growth's own slope lies beyond the margin around the fit's interval."""
    if np.isnan(fit.slope) or not parse_claim(name).is_polynomial:
        return False
    ends = np.array([max(fit.n_min, 2.0), fit.n_max])
    own = regress(np.log(ends), log_curve(name, ends)).slope
    return not fit.slope_low - MARGIN[metric] <= own <= fit.slope_high + MARGIN[metric]


def _fit_and_name(
    n: Floats, y: Floats, claim: Claim | None, metric: str, measured: float = 0.0, unit: str = "s"
) -> tuple[Fit, float]:
    known = measured if measured or metric == "work" else None
    growth = name_growth(n, y, MARGIN[metric], known)
    shape = claim
    if growth and (claim is None or not parse_claim(growth.name).is_polynomial):
        shape = parse_claim(growth.name)
    overhead = fitted_overhead(n, y, shape) if known is None else Overhead(known)
    fit = judge(n, y, claim, metric, *overhead)
    if claim is None and growth and _contradicts(growth.name, fit, metric):  # The series bends.
        fit = judge(growth.n, growth.y, None, metric)
        fit.add_note(f"the series bends, so only the sizes from {growth.n[0]:,.0f} on count")
    if fit.sizes < MIN_SIZES and len(n) >= _FEWEST_FOR_A_SLOPE:
        fit = _plain_slope(n, y, claim, fit.sizes)
    if claim is None:
        fit.verdict, fit.note = NO_CLAIM, fit.note.removeprefix("no claim to judge").removeprefix("; ")
    if growth:
        fit.growth, fit.also, fit._trend = growth.name, list(growth.also), growth
        fit._drift = MARGIN[metric] if metric == "seconds" else 0.0
        if _contradicts(growth.name, fit, metric):
            fit.growth = ""
            fit.add_note(f"the series bends, and from n = {growth.n[0]:,.0f} on it grows like {growth.name}")
    falls = metric == "seconds" and fit.slope < -MARGIN[metric] and not fit.expected_slope < 0
    if falls:
        fit.verdict, fit.reason = "inconclusive", FALLING
        fit.add_note("the times fall as n grows; for a rate, say --time 1/NAME, and for another size, --size NAME")
    if overhead.value and known is None:
        amount = f"{overhead.value:.2g} {unit if metric == 'seconds' else ''}"
        fit.add_note(f"a fixed overhead of {amount.strip()} was found")
    return fit, overhead.value


def fit_series(
    n: Floats, y: Floats, claim: Claim | None, metric: str, measured: float = 0.0, unit: str = "s"
) -> tuple[Fit, float]:
    """The fit, and the overhead that was subtracted. That is fitted, unless it was measured."""
    if metric != "seconds":
        return _fit_and_name(n, y, claim, metric, measured, unit)
    below_the_cap = sizes_below_the_cap(n, y)
    is_kept = ~slowed(n, y) & (np.arange(len(n)) < below_the_cap)
    fit, overhead = _fit_and_name(n[is_kept], y[is_kept], claim, metric, measured, unit)
    if left_out := below_the_cap - is_kept.sum():
        fit.add_note(f"sizes left out because they ran slowly, and larger ones did not: {left_out}")
    level = without_last_jump(n[is_kept], y[is_kept]) if fit.verdict == "exceeds" else None
    if level and _fit_and_name(n[is_kept], level[1], claim, metric, measured, unit)[0].verdict != "exceeds":
        fit.verdict, fit.growth = "inconclusive", ""
        withhold_pass(fit, ONE_JUMP, f"only one jump exceeds the claim, at n = {level[0]:,.0f}; time it again")
    heed_cap(fit, n, y, below_the_cap)
    return fit, overhead


def fit_claim(sizes: ArrayLike, values: ArrayLike, claim: str | None = None, metric: str = "seconds") -> Fit:
    """Name how measured values grow, and judge them against a claim if there is one.

    Parameters
    ----------
    sizes, values
        Positive numbers, in any order. Where a size is repeated, its median counts.
    claim
        Such as "n^2", "n log n", "comb(n, 4)" or "2^n".
    metric
        "seconds", or one of the counts "work", "instructions" and "peak_bytes", which get a narrower margin.
        A fixed overhead is estimated and subtracted, except from work.
    """
    from finetsp.algorithms.model.checks import as_numbers  # It loads Numba, which the workflow's judge does not need.

    require_known("metric", metric, MARGIN)
    parsed = None if claim is None else parse_claim(str(claim))
    n, y = as_numbers(sizes, "sizes"), as_numbers(values, "values")
    if n.ndim != 1 or n.shape != y.shape:
        raise InputError(f"sizes and values must be two lists of one length, not of shapes {n.shape} and {y.shape}")
    for name, array in (("sizes", n), ("values", y)):
        is_good = (array > 0) & np.isfinite(array)
        if not is_good.all():
            raise InputError(f"{name} must be positive and finite, not {array[~is_good][0]}")
    distinct = np.unique(n)
    medians = np.array([np.median(y[n == size]) for size in distinct], float)
    return fit_series(distinct.astype(float), medians, parsed, metric)[0]
