"""Verdicts: calibrated on simulated series, and never confident on bad data."""

import json
import math
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from plans import make_plan
from running import finetsp, refusal

from finetsp import InputError, fit_claim
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.fit import judge
from finetsp.experiments.fitting.overhead import fitted_overhead
from finetsp.experiments.judging.crossovers import crossover, speedup_slope
from finetsp.experiments.judging.series import fit_experiment, size_values
from finetsp.experiments.tables.storage import make_table
from finetsp.experiments.user_timings.table import fit_table
from finetsp.files.timings.reading import read_timings

SIZES = 2.0 ** np.arange(10, 18)
SERIES = 400


def simulated(exponent, noise, overhead, claim):
    rng, n = np.random.default_rng(0), 2.0 ** np.arange(7 if overhead else 10, 18)
    for _ in range(SERIES):
        y = (n**exponent + overhead * n[0] ** exponent) * np.exp(rng.normal(scale=noise, size=len(n)))
        yield judge(n, y, parse_claim(claim), "seconds", *fitted_overhead(n, y))


@pytest.mark.parametrize("exponent", [1.0, 1.6, 3.0])
@pytest.mark.parametrize(("noise", "overhead"), [(0.05, 0), (0.15, 0), (0.05, 1)])
def test_calibration(exponent, noise, overhead):
    true = list(simulated(exponent, noise, overhead, f"n^{exponent}"))
    assert np.mean([fit.slope_low <= exponent <= fit.slope_high for fit in true]) >= 0.9
    assert np.mean([fit.verdict == "exceeds" for fit in true]) <= 0.05
    assert (
        np.mean([fit.verdict == "exceeds" for fit in simulated(exponent + 0.4, noise, overhead, f"n^{exponent}")])
        >= 0.9
    )


def measured(curve, claim, overhead):
    """As the workflow measures: three rounds whose noise only adds time, and an overhead that is timed as noisily."""
    rng, n = np.random.default_rng(0), 2.0 ** np.arange(7, 17, 0.5)
    for _ in range(SERIES):
        noise = 1 + rng.exponential(0.1, (len(n) + 1, 3)) + 2 * (rng.random((len(n) + 1, 3)) < 0.05)
        trivial, *y = (np.append(0, curve(n)) + overhead * curve(n)[0]) * noise.min(axis=1)
        yield judge(n, np.array(y), parse_claim(claim), "seconds", trivial)


def share(fits, *verdicts):
    return np.mean([fit.verdict in verdicts for fit in fits])


@pytest.mark.parametrize("overhead", [0, 1, 30])
def test_calibration_under_one_sided_noise_and_subtracted_overhead(overhead):
    true = list(measured(lambda n: n**1.6, "n^1.6", overhead))
    assert np.mean([fit.slope_low <= 1.6 <= fit.slope_high for fit in true]) >= 0.9
    assert share(true, "exceeds") <= 0.05
    assert share(true, "tight") >= 0.9
    assert share(measured(lambda n: n**2, "n^1.6", overhead), "exceeds") >= 0.9


@pytest.mark.parametrize("overhead", [0, 1])
def test_calibration_on_series_that_bend(overhead):
    """Both start at slope 1.1 and bend in the middle: one to beyond the claim, and one only up to it."""
    assert share(measured(lambda n: np.maximum(n**1.1, n**2 / 4096**0.9), "n^1.6", overhead), "exceeds") >= 0.9
    true = list(measured(lambda n: np.maximum(n**1.1, n**1.6 / 4096**0.5), "n^1.6", overhead))
    assert share(true, "exceeds") <= 0.05
    assert share(true, "holds", "tight") >= 0.9
    assert share(measured(lambda n: n**1.1 + n**2 / 2048**0.9, "n^1.6", overhead), "holds", "tight") <= 0.05


BENDING = {
    "a linear term fades": lambda n: n**2 + 2000 * n,
    "a quadratic term takes over": lambda n: n + n**2 / 8000,
    "a logarithm flattens": lambda n: n * np.log(n / 32) ** 2,
    "steps get steadily dearer": lambda n: n ** (1 + 0.02 * np.log(n)),
}


@pytest.mark.parametrize("curve", BENDING.values(), ids=BENDING)
def test_the_interval_covers_the_slope_at_the_large_end_of_a_series_that_bends(curve):
    fits = list(measured(curve, "n^2", 0))
    largest = fits[0].n_max
    slope = math.log2(curve(largest) / curve(largest / 2))  # Over the last doubling.
    assert np.mean([fit.tail_slope_low <= slope <= fit.tail_slope_high for fit in fits]) >= 0.9
    assert np.median([fit.tail_slope_high - fit.tail_slope_low for fit in fits]) < 2 * abs(slope - fits[0].slope) + 0.2


@pytest.mark.parametrize("curve", BENDING.values(), ids=BENDING)
@pytest.mark.parametrize("claim", ["n log^2 n", "n^1.6", "comb(n, 2)"])
def test_a_verdict_agrees_with_the_interval_beside_it_and_says_if_the_large_end_does_not(curve, claim):
    for fit in islice(measured(curve, claim, 0), 50):
        low, high = fit.slope_low - fit.expected_slope, fit.slope_high - fit.expected_slope
        assert fit.exponent_high - fit.exponent_low == pytest.approx(high - low)
        if fit.verdict in ("tight", "holds"):
            assert high <= 0.15
            assert (fit.verdict == "tight") == (low >= -0.15)
            if claim == "n^1.6":
                assert ("largest sizes alone do not confirm" in fit.note) == (fit.tail_slope_high > 1.75)
        elif fit.verdict == "exceeds":
            assert low > 0.15 or fit.note.startswith("from n = ")


def test_a_pass_that_the_large_end_cannot_back_says_so():
    n = 2.0 ** np.arange(7, 17, 0.5)
    fit = fit_claim(n, n ** (0.7 + 0.03 * np.log(n)), "n^1.2", "seconds")
    assert fit.verdict in ("tight", "holds")
    assert "the largest sizes alone do not confirm this" in fit.note


def test_an_exponent_is_on_the_scale_of_the_printed_bound():
    n = np.arange(14.0, 27, 2)
    fit = judge(n, np.array([math.comb(int(size) - 2, 7) for size in n]), parse_claim("comb(n - 2, 7)"), "seconds")
    assert fit.slope > 8.5
    assert (fit.exponent, fit.exponent_low, fit.exponent_high) == pytest.approx((7, 7, 7))


def test_a_size_gets_the_median_over_seeds_of_the_least_over_rounds():
    rows = [
        {"n": 8, "status": "ok", "seed": s, "round": r, "seconds": 1 + s * s + 10 * r}
        for s in range(3)
        for r in range(3)
    ]
    assert size_values(make_table("timings", rows), "seconds").tolist() == [2]


@pytest.mark.parametrize(
    ("y", "verdict"),
    [
        (SIZES**2, "tight"),
        (SIZES**1.5, "holds"),
        (SIZES**2.2, "exceeds"),
        (SIZES**2 * np.array([1, 9, 1, 1, 9, 1, 1, 9]), "inconclusive"),
    ],
)
def test_the_four_verdicts(y, verdict):
    fit = fit_claim(SIZES, y, "n^2")
    assert (fit.verdict, "too uncertain to tell" in fit.note) == (verdict, verdict == "inconclusive")


def test_fewer_than_five_sizes_cannot_tell():
    fit = fit_claim(SIZES[:4], SIZES[:4] ** 3, "n")
    assert (fit.verdict, fit.growth) == ("inconclusive", "")
    assert fit.note == "fewer than 5 usable sizes give a slope, but no verdict and no name"
    assert [fit.slope, fit.slope_low, fit.slope_high] == pytest.approx([3, 3, 3])
    assert np.isnan([fit.exponent, fit.tail_slope]).all()


@pytest.mark.parametrize(("sizes", "values"), [([1, 2], [1]), ([1, 2], [1, 0]), ([0, 2], [1, 1]), ([1], ["a"])])
def test_fit_claim_refuses_what_is_no_series(sizes, values):
    with pytest.raises(InputError, match="must be"):
        fit_claim(sizes, values, "n")


def test_the_speed_up_has_a_slope_and_an_expected_one():
    row = speedup_slope(pd.Series(SIZES**0.5, SIZES), "n^2", "n^(8/5)")
    assert (row["speedup_slope"], row["expected_speedup_slope"]) == pytest.approx((0.5, 0.4))
    assert speedup_slope(pd.Series(SIZES, SIZES).iloc[:4], "n^2", "n") == {}


@pytest.mark.parametrize(("uncounted", "flag"), [(0, ""), (1, "instructions per step drift")])
def test_a_loop_that_the_counter_misses_shows_as_drift(uncounted, flag):
    shared = {"algorithm": "dp", "family": "f", "phase": "total", "status": "ok", "seed": 0, "round": 0}
    rows = [shared | {"n": n, "work": n**2, "instructions": 130 * n**2 + uncounted * n**3 / 100} for n in SIZES]
    fits = fit_experiment(make_plan("smoke", ["plain_best_4_move"]).experiments[0], make_table("timings", rows))
    assert [fit["flag"] for fit in fits if fit["metric"] == "instructions"] == [flag]


def test_expected_slope_and_held_out_error():
    n = 2.0 ** np.arange(12, 19)
    fit = judge(n, n * np.log(n) ** 2, parse_claim("n log^2 n"), "work")
    assert round(fit.expected_slope, 2) == 1.19
    assert judge(n, n * [1, 1, 1, 1, 1, 1, 2], parse_claim("n"), "work").holdout_error == pytest.approx(-0.5)


def test_sizes_near_the_overhead_are_left_out():
    assert judge(SIZES, SIZES, parse_claim("n"), "seconds", overhead=1000).n_min == 4096


def test_crossovers_are_measured_or_marked_as_extrapolated():
    near = crossover(pd.Series(SIZES / 3000, SIZES))
    assert (near["crossover_low"], near["crossover_high"], near["extrapolated"]) == (2048, 4096, False)
    sawtooth = crossover(pd.Series([0.5, 1.1, 0.9, 1.2, 0.8, 2, 3, 4], SIZES))
    assert (sawtooth["crossover_low"], sawtooth["crossover_high"]) == (SIZES[4], SIZES[5])
    far = crossover(pd.Series(SIZES / 1e6, SIZES))
    assert (far["crossover_n"], far["extrapolated"]) == (10**6, True)
    assert "crossover_n" not in crossover(pd.Series(1 / SIZES, SIZES))


@pytest.mark.parametrize(
    ("text", "at_16"),
    [
        *((text, 256) for text in ("n^2", "n**2", "n²", "n log^2 n", "n*log(n)^2")),
        *((text, 16**1.6) for text in ("n^(8/5)", "O(n^1.6)")),
        ("n log n", 64),
        ("sqrt(n)", 4),
        *((text, 2**24) for text in ("n^2 2^n", "O(n²·2ⁿ)")),
        ("(n-1)!", math.factorial(15)),
        ("comb(n, 4)", math.comb(16, 4)),
    ],
)
def test_claims_as_people_write_them(text, at_16):
    assert parse_claim(text)(16) == pytest.approx(at_16)


@pytest.mark.parametrize("text", ["", "m^2", "n^", "(n", "0", "2^2^n", "n^40", "__import__('os')", "9^9^9^9"])
def test_other_claims_are_refused(text):
    with pytest.raises(InputError, match="cannot read the claim"):
        parse_claim(text)


def test_fit_splits_series_and_fails_on_a_false_claim(tmp_path):
    rows = [f"{name};{n:.0f};{1e-6 * n**power:.6f}" for name, power in (("a", 1), ("b", 2)) for n in SIZES]
    (tmp_path / "t.csv").write_text("\r\n".join(["Algorithm;N;Seconds", *rows]).replace(".", ","), "utf-16")
    fits = json.loads(finetsp("fit", tmp_path / "t.csv", "--claim", "n", "--json", status=1).stdout)
    assert [(fit["algorithm"], round(fit["slope"], 2), fit["verdict"]) for fit in fits] == [
        ("a", 1, "tight"),
        ("b", 2, "exceeds"),
    ]
    assert "holds" in finetsp("fit", tmp_path / "t.csv", "--claim", "n^2").stdout


def test_a_zero_among_large_times_is_inconclusive(tmp_path):
    (tmp_path / "t.csv").write_text("n,seconds\n1,1\n2,2\n4,4\n8,8\n16,16\n32,0\n64,64\n")
    (fit,), _ = fit_table(read_timings(tmp_path / "t.csv"), parse_claim("n"))
    assert fit["verdict"] == "inconclusive"
    assert fit["note"]


@pytest.mark.parametrize(
    ("text", "cause"), [("n,seconds\n1,1\n2,-2", "line 3: the time is negative"), ("a,b\n1,2", "'seconds'")]
)
def test_bad_tables_get_a_message(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text)
    assert cause in refusal("fit", tmp_path / "t.csv", "--claim", "n")
