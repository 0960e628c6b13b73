"""Holding a function to a claim, in a test."""

import math
from collections.abc import Callable, Iterable
from time import perf_counter
from typing import Any

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.fitting.claims import Claim, parse_claim
from finetsp.experiments.fitting.fit import BORDERLINE, PASSING, Fit
from finetsp.experiments.measuring.functions import time_function, visit
from finetsp.experiments.tables.words import slope_text
from finetsp.experiments.user_timings.series import ONE_JUMP, fit_claim

_FIRST_SIZE, _LARGEST_SIZE = 4, 1 << 21
_SHORTEST_CALL = 2e-5  # Seconds. A shorter call is mostly the cost of calling.
_LONGEST_CALL = 0.02  # Longer ones add little but the effect of the caches.
_LONGEST_INPUT = 0.15
_FEWEST_SIZES, _MOST_SIZES = 8, 16
_SEARCH_SECONDS, _PATIENCE = 4.0, 8.0


def _find_sizes(function: Callable[[Any], object], make_input: Callable[[int], Any], claim: Claim) -> list[int]:
    """Growing sizes, until a call takes long enough. Only the step between them depends on the claim."""
    began, times, n = perf_counter(), dict[int, float](), _FIRST_SIZE
    function(make_input(n))  # A first call may import or compile.
    while n <= _LARGEST_SIZE:
        before = perf_counter()
        times[n] = visit(function, make_input, n)
        is_long = times[n] > _LONGEST_CALL or perf_counter() - before - times[n] > _LONGEST_INPUT
        if (is_long and len(times) >= _FEWEST_SIZES) or perf_counter() - began > _SEARCH_SECONDS:
            break
        n = round(n * math.sqrt(2)) if claim.is_polynomial else n + 1 + n // 32
    too_short = sum(seconds < _SHORTEST_CALL for seconds in times.values())
    return list(times)[-min(max(len(times) - too_short, _FEWEST_SIZES), _MOST_SIZES) :]


def _message(fit: Fit, claim: str, sizes: Iterable[int], seconds: Iterable[float]) -> str:
    slope = slope_text(fit.slope, fit.slope_low, fit.slope_high)
    lines = [f"the time does not pass as {claim}: the verdict is {fit.verdict}"]
    lines.append(f"its slope is {slope}, and that of the claim {slope_text(fit.expected_slope)}")
    lines += filter(None, [fit.note])
    lines += [f"  n = {n:>9,}  {value:.3g} s" for n, value in zip(sizes, seconds, strict=True)]
    return "\n".join(lines)


def assert_growth(
    function: Callable[[Any], object], make_input: Callable[[int], Any], claim: str, sizes: Iterable[int] | None = None
) -> Fit:
    """Raise AssertionError unless the time of `function(make_input(n))` keeps to the claim.

    Only the verdicts "tight" and "holds" pass, so too few sizes or too much noise fail too.

    Parameters
    ----------
    function, make_input
        As for `time_function`.
    claim
        Such as "n log n".
    sizes
        At least five. Without them, it takes sizes from 4 on, until a call takes about 20 ms.
    """
    __tracebackhide__ = True  # For pytest.
    if not callable(function) or not callable(make_input):
        raise InputError("function and make_input must both be callable")
    parsed = parse_claim(str(claim))
    n, seconds = time_function(
        function, make_input, _find_sizes(function, make_input, parsed) if sizes is None else sizes
    )
    began, fit = perf_counter(), fit_claim(n, seconds, claim)
    while fit.reason in (BORDERLINE, ONE_JUMP) and perf_counter() - began < _PATIENCE:  # Noise only adds time.
        seconds = np.minimum(seconds, time_function(function, make_input, n.tolist())[1])
        fit = fit_claim(n, seconds, claim)
    if fit.verdict not in PASSING:
        raise AssertionError(_message(fit, claim, n.tolist(), seconds.tolist()))
    return fit
