"""Naming the growth of a series, when nobody has made a claim.

The name is the first listed growth that leaves no significant slope unexplained. A rare one needs a precise slope.
Failing that, it is the nearest common one within the margin, and failing that, a power. A series that bends by more
than the margin is named by its upper half. A steep series that an exponential fits better than a power gets a fast one.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.overhead import clear_of, fit_curve, fitted_overhead
from finetsp.experiments.fitting.slopes import Floats, bends_upward, regress, t_quantile, upper_half
from finetsp.experiments.fitting.thresholds import MIN_SIZES

# Each list has its simplest first.
_COMMON = ("1", "n", "n^2", "n^3", "log n", "n log n", "n^4", "n^5", "n^6")
_RARE = ("log^2 n", "n log^2 n", "n^2 log n", "n^3 log n")  # Caches alone can add as much as their last logarithm.
_FAST = ("2^n", "3^n", "n!", "n 2^n", "n^2 2^n", "4^n", "(n - 1)!", "n n!")
_PRECISE = 0.025  # A slope that is known this well can name a rare growth.
_STEEP, _TOO_STEEP = 3.5, 7.0  # Slopes from which an exponential is tried, and from which a power must fit far better.
_ROUNDING = 1e-6
_CLOSE = 0.1  # An exponential that is off by this factor, in the mean, is not excluded.


class Growth(NamedTuple):
    name: str
    also: tuple[str, ...]
    n: Floats  # The sizes that it rests on.
    y: Floats  # Their values, less the overhead.
    overhead: float


@lru_cache(maxsize=1 << 12)
def _log_at(name: str, size: float) -> float:
    """The series of one table mostly share their sizes."""
    return parse_claim(name).log_at(size)


def log_curve(name: str, n: Floats) -> Floats:
    return np.array([_log_at(name, size) for size in n.tolist()])


def _is_faster_than_a_power(n: Floats, y: Floats) -> bool:
    knot = upper_half(len(n))
    slope = regress(np.log(n[knot:]), np.log(y[knot:])).slope
    if slope < _STEEP:
        return False
    as_power = fit_curve(np.log(n), y).misfit
    as_exponential = min(fit_curve(n / n[-1] * slope, y).misfit, fit_curve(log_curve("n!", n), y).misfit)
    return as_exponential < as_power * (2.0 if slope > _TOO_STEEP else 0.5)


def _misfit_of(name: str, n: Floats, y: Floats) -> float:
    """Of y = c + a name(n), in logarithms."""
    from scipy import optimize

    curve, logs = log_curve(name, n), np.log(y / y.min())
    curve -= curve[-1]
    result = optimize.least_squares(lambda p: np.logaddexp(p[0], p[1] + curve) - logs, [-1.0, logs[-1]])
    return min(2 * float(result.cost), len(n) * float(np.var(logs - curve)))


def _fast_names(n: Floats, y: Floats) -> list[str]:
    """The best first. A base such as 1.62 is fitted only if no listed growth fits about as well."""
    free = fit_curve(n / n[-1] * math.log(y[-1] / y[0]), y)
    base = math.exp(free.slope / n[-1] * math.log(y[-1] / y[0]))
    misfits = {name: _misfit_of(name, n, y) for name in _FAST}
    least = min(free.misfit, *misfits.values())
    as_good = least * (1 + t_quantile(len(n) - 3) ** 2 / (len(n) - 3)) + _ROUNDING
    close = [name for name in sorted(_FAST, key=misfits.__getitem__) if misfits[name] <= least + len(n) * _CLOSE**2]
    fitting = [name for name in _FAST if misfits[name] <= as_good]
    return list(dict.fromkeys(fitting + close)) or [f"{base:.{max(2, 1 - math.floor(math.log10(base - 1)))}f}^n"]


def _power_names(n: Floats, y: Floats, margin: float) -> list[str]:
    """The best first, and then those that the data do not exclude."""
    x, logs = np.log(n), np.log(y)
    line = regress(x, logs)
    excess = {name: regress(x, logs - log_curve(name, n)) for name in (*_COMMON, *_RARE)}
    gaps = {name: abs(fit.slope) for name, fit in excess.items()}
    noise = min(fit.spread for fit in excess.values())  # A wrong name's own spread grows with its misfit.
    within_noise = [name for name in excess if gaps[name] <= noise + _ROUNDING]
    fitting = [name for name in within_noise if name in _COMMON or excess[name].spread <= _PRECISE]
    nearest = min(_COMMON, key=gaps.__getitem__)
    if fitting and gaps[fitting[0]] <= margin:
        best = fitting[0]
    elif gaps[nearest] <= margin or nearest in within_noise:
        best = nearest
    else:
        best = f"n^{round(line.slope, 2):g}"
    also = [name for name in sorted(gaps, key=gaps.__getitem__) if gaps[name] <= margin + excess[name].spread]
    return list(dict.fromkeys([best, *also]))


def _large_end(n: Floats, y: Floats, margin: float) -> int:
    """Where the sizes that count begin: in the middle, if the series clearly bends there."""
    x, logs, knot = np.log(n), np.log(y), upper_half(len(n))
    change = regress(x[knot:], logs[knot:]).slope - regress(x, logs).slope
    if knot > 1 and abs(change) > margin and bends_upward(x, np.sign(change) * logs, knot):
        return knot
    return 0


def name_growth(n: Floats, y: Floats, margin: float, overhead: float | None) -> Growth | None:
    """None if too few sizes rise above the overhead, or if the values fall. Without an overhead, one is fitted."""
    n, y = n[n >= 2], y[n >= 2]  # Below that, a logarithm is no cost.
    if len(n) < MIN_SIZES or regress(np.log(n), np.log(y)).slope < -margin:
        return None
    names = _fast_names(n, y) if y[-1] > y[0] and _is_faster_than_a_power(n, y) else []
    if overhead is None:
        overhead = fitted_overhead(n, y, parse_claim(names[0]) if names else None).value
    kept = clear_of(overhead, y)
    if kept.sum() < MIN_SIZES:  # The sizes near the overhead are then needed too, though they are less sure.
        kept = y > 1.5 * overhead
    if kept.sum() < MIN_SIZES:
        return None
    n, y = n[kept], y[kept] - overhead
    if not names:
        start = _large_end(n, y, margin)
        n, y = n[start:], y[start:]
        if not -margin < regress(np.log(n), np.log(y)).slope < 16:
            return None
        names = _power_names(n, y, margin)
    return Growth(names[0], tuple(names[1:]), n, y, overhead)
