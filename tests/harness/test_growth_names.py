"""Naming a growth and predicting from it, calibrated on simulated series."""

import math
import time

import numpy as np
import pytest

from finetsp import InputError, fit_claim, time_function

DOUBLING, NARROW = 2.0 ** np.arange(8, 19), np.arange(8.0, 21)
CURVES = {
    "1": (DOUBLING, lambda n: 1 + 0 * n),
    "log n": (DOUBLING, np.log),
    "n": (DOUBLING, lambda n: n),
    "n log n": (DOUBLING, lambda n: n * np.log(n)),
    "n^2": (DOUBLING, lambda n: n**2),
    "n^3": (DOUBLING, lambda n: n**3),
    "2^n": (NARROW, lambda n: 2**n),
    "n^2 2^n": (NARROW, lambda n: n**2 * 2**n),
    "n!": (np.arange(5.0, 13), np.vectorize(lambda n: math.gamma(n + 1))),
}
SERIES = 40


def simulated(sizes, curve, noise, overhead=0.0):
    rng = np.random.default_rng(0)
    for _ in range(SERIES):
        yield fit_claim(sizes, (curve(sizes) + overhead * curve(sizes)[0]) * rng.lognormal(0, noise, len(sizes)))


@pytest.mark.parametrize("name", CURVES)
def test_the_true_growth_is_named_and_hardly_ever_excluded(name):
    assert np.mean([fit.growth == name for fit in simulated(*CURVES[name], 0.04)]) >= 0.9
    for noise, overhead in ((0.15, 0), (0.05, 2)):
        fits = list(simulated(*CURVES[name], noise, overhead))
        assert np.mean([name in (fit.growth, *fit.also) for fit in fits]) >= 0.9
        assert np.mean([len(fit.also) for fit in fits]) <= 3


@pytest.mark.parametrize(
    ("sizes", "values", "name"),
    [
        (DOUBLING, DOUBLING ** math.log2(3), "n^1.58"),
        (DOUBLING, DOUBLING**0.5, "n^0.5"),
        (DOUBLING, DOUBLING * np.log(DOUBLING) ** 2, "n log^2 n"),
        (DOUBLING, DOUBLING + DOUBLING**2 / 300, "n^2"),
        (NARROW, 1.618**NARROW, "1.62^n"),
        (NARROW, NARROW**4, "n^4"),
    ],
)
def test_other_growths_are_spelt_as_claims(sizes, values, name):
    assert fit_claim(sizes, values).growth == name
    assert fit_claim(sizes, values, name).verdict in ("tight", "holds")


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("metric", ["seconds", "work"])
def test_a_prediction_covers_a_later_measurement(name, metric):
    (sizes, curve), rng = CURVES[name], np.random.default_rng(1)
    target = 16 * sizes[-1] if sizes is DOUBLING else sizes[-1] + 4
    covered, widths = [], []
    for _ in range(SERIES):
        noise = rng.lognormal(0, 0.05, len(sizes) + 1)
        value, low, high = fit_claim(sizes, curve(sizes) * noise[1:], metric=metric).predict(target)
        covered.append(low <= curve(target) * noise[0] <= high and low < value < high)
        widths.append(high / low)
    assert np.mean(covered) >= 0.9
    assert np.median(widths) < 4


@pytest.mark.parametrize(
    ("values", "claim", "verdict"),
    [
        (2**NARROW + 300, "2^n", "tight"),
        (NARROW * 2**NARROW, "2^n", "exceeds"),
        (2**NARROW, "n^2 2^n", "holds"),
        (2**NARROW, "n^3", "exceeds"),
    ],
)
def test_exponential_claims(values, claim, verdict):
    assert fit_claim(NARROW, values, claim).verdict == verdict


def test_an_exponential_claim_holds_for_a_power_at_sizes_where_no_float_holds_it():
    assert fit_claim(DOUBLING, DOUBLING**2, "2^n").verdict == "holds"


def test_too_few_sizes_or_falling_values_name_nothing():
    for fit in (fit_claim([1, 2, 4], [1, 2, 4]), fit_claim(DOUBLING, 1 / DOUBLING, "n")):
        assert (fit.growth, fit.also) == ("", [])
        assert fit.verdict not in ("tight", "holds")
        with pytest.raises(InputError, match="nothing can be predicted"):
            fit.predict(10**6)


def test_time_function_times_only_the_call_on_a_new_input_in_shuffled_rounds(monkeypatch):
    clock, made = [0.0], []

    def make_input(n):
        clock[0] += 0.004
        made.append(n)
        return [n]

    def function(items):
        clock[0] += 1e-3 * items.pop() ** 2

    monkeypatch.setattr(f"{time_function.__module__}.perf_counter", lambda: clock[0])
    sizes, seconds = time_function(function, make_input, range(2, 9))
    assert (sizes.tolist(), seconds) == (list(range(2, 9)), pytest.approx(1e-3 * sizes**2))
    assert len({tuple(made[at : at + 7]) for at in range(1, len(made), 7)}) > 3
    with pytest.raises(InputError, match="whole numbers"):
        time_function(time.sleep, float, [1.5])
