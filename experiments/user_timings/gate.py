"""Holding a function to a claim, in a test."""

import math
from collections.abc import Callable, Iterable
from time import perf_counter
from typing import Any

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.meter import counting
from finetsp.experiments.fitting.claims import Claim, parse_claim
from finetsp.experiments.fitting.fit import BORDERLINE, PASSING, Fit
from finetsp.experiments.measuring.functions import as_sizes, time_function, visit
from finetsp.experiments.measuring.steps import users_counting
from finetsp.experiments.tables.words import slope_text
from finetsp.experiments.user_timings.series import ONE_JUMP, fit_claim

_FIRST_SIZE, _LARGEST_SIZE = 4, 1 << 21
_SHORTEST_CALL = 2e-5  # Seconds. A shorter call is mostly the cost of calling.
_LONGEST_CALL = 0.02  # Longer ones add little but the effect of the caches.
_LONGEST_INPUT = 0.15
_FEWEST_SIZES, _MOST_SIZES = 8, 16
_ENOUGH_STEPS, _COUNTED_SIZES, _LARGEST_COUNTED, _MOST_COUNTS = 200_000, 11, 1 << 17, 30
_SEARCH_SECONDS, _PATIENCE = 4.0, 8.0


def _next_size(n: int, claim: Claim) -> int:
    return round(n * math.sqrt(2)) if claim.is_polynomial else n + 1 + n // 32


def _steps(function: Callable[[Any], object], argument: Any) -> float:
    """0 unless the function counts steps itself. Those that it has the library take then count too."""
    with counting() as library, users_counting() as own:
        function(argument)
    return own.steps + library.steps if own.is_used else 0


def _sizes_to_count(function: Callable[[Any], object], make_input: Callable[[int], Any], claim: Claim) -> list[int]:
    """Growing sizes, until a call takes enough steps. The clock only ends a search that drags on."""
    began, sizes = perf_counter(), [_FIRST_SIZE]
    while sizes[-1] < _LARGEST_COUNTED and perf_counter() - began < _PATIENCE:
        if _steps(function, make_input(sizes[-1])) > _ENOUGH_STEPS and len(sizes) >= _FEWEST_SIZES:
            break
        sizes.append(_next_size(sizes[-1], claim))
    return sizes[-_COUNTED_SIZES:]


def _fit_of_steps(
    function: Callable[[Any], object], make_input: Callable[[int], Any], claim: str, sizes: list[int]
) -> tuple[Fit, dict[int, float]]:
    """Random inputs give varying counts, so more of them are averaged while the slope is borderline."""
    totals = dict.fromkeys(sizes, 0.0)
    for rounds in range(1, _MOST_COUNTS + 1):
        for n in totals:
            totals[n] += _steps(function, make_input(n))
        means = {n: total / rounds for n, total in totals.items() if total}
        fit = fit_claim(list(means), list(means.values()), claim, "work")
        if fit.reason != BORDERLINE:
            break
    return fit, means


def _fit_of_times(
    function: Callable[[Any], object], make_input: Callable[[int], Any], claim: str, sizes: list[int]
) -> tuple[Fit, dict[int, float]]:
    n, seconds = time_function(function, make_input, sizes)
    began, fit = perf_counter(), fit_claim(n, seconds, claim)
    while fit.reason in (BORDERLINE, ONE_JUMP) and perf_counter() - began < _PATIENCE:  # Noise only adds time.
        seconds = np.minimum(seconds, time_function(function, make_input, sizes)[1])
        fit = fit_claim(n, seconds, claim)
    return fit, dict(zip(sizes, seconds.tolist(), strict=True))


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
        n = _next_size(n, claim)
    too_short = sum(seconds < _SHORTEST_CALL for seconds in times.values())
    return list(times)[-min(max(len(times) - too_short, _FEWEST_SIZES), _MOST_SIZES) :]


def _message(fit: Fit, claim: str, values: dict[int, float], counts: bool) -> str:
    slope = slope_text(fit.slope, fit.slope_low, fit.slope_high)
    what, unit = ("count of steps", "steps") if counts else ("time", "s")
    lines = [f"the {what} does not pass as {claim}: the verdict is {fit.verdict}"]
    lines.append(f"its slope is {slope}, and that of the claim {slope_text(fit.expected_slope)}")
    lines += filter(None, [fit.note])
    lines += [f"  n = {n:>9,}  {value:.3g} {unit}" for n, value in values.items()]
    return "\n".join(lines)


def assert_growth(
    function: Callable[[Any], object], make_input: Callable[[int], Any], claim: str, sizes: Iterable[int] | None = None
) -> Fit:
    """Raise AssertionError unless the time of `function(make_input(n))` keeps to the claim.

    If the function calls `count_steps`, its steps are judged instead, which no busy machine can disturb.
    Only the verdicts "tight" and "holds" pass, so too few sizes or too much noise fail too.

    Parameters
    ----------
    function, make_input
        As for `time_function`.
    claim
        Such as "n log n".
    sizes
        At least five. Without them, it takes sizes from 4 on, until a call takes about 20 ms or 200,000 steps.
    """
    __tracebackhide__ = True  # For pytest.
    if not callable(function) or not callable(make_input):
        raise InputError("function and make_input must both be callable")
    parsed = parse_claim(str(claim))
    given = None if sizes is None else as_sizes(sizes)
    chosen = given or _find_sizes(function, make_input, parsed)
    counts = _steps(function, make_input(max(chosen))) > 0  # A small input may take no step.
    if counts:
        fit, values = _fit_of_steps(function, make_input, claim, given or _sizes_to_count(function, make_input, parsed))
    else:
        fit, values = _fit_of_times(function, make_input, claim, chosen)
    if fit.verdict not in PASSING:
        raise AssertionError(_message(fit, claim, values, counts))
    return fit
