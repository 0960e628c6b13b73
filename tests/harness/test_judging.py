"""Verdicts: calibrated on simulated series, and never confident on bad data."""

import json
import math

import numpy as np
import pandas as pd
import pytest
from running import finetsp, refusal

from finetsp import InputError
from finetsp.experiments.judging.crossovers import crossover
from finetsp.experiments.judging.fit import fitted_overhead, judge
from finetsp.experiments.judging.user_table import fit_table, read_timings
from finetsp.experiments.planning.claims import parse_claim

SIZES = 2.0 ** np.arange(10, 18)
SERIES = 400


def simulated(exponent, noise, overhead, claim):
    rng, n = np.random.default_rng(0), 2.0 ** np.arange(7 if overhead else 10, 18)
    for _ in range(SERIES):
        y = (n**exponent + overhead * n[0] ** exponent) * np.exp(rng.normal(scale=noise, size=len(n)))
        yield judge(n, y, parse_claim(claim), "seconds", fitted_overhead(n, y))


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
    assert judge(SIZES, y, parse_claim("n^2"), "seconds").verdict == verdict


def test_fewer_than_five_sizes_cannot_tell():
    assert judge(SIZES[:4], SIZES[:4] ** 3, parse_claim("n"), "seconds").verdict == "inconclusive"


def test_expected_slope_log_power_and_held_out_error():
    n = 2.0 ** np.arange(12, 19)
    fit = judge(n, n * np.log(n) ** 2, parse_claim("n log^2 n"), "work")
    assert (round(fit.expected_slope, 2), round(fit.log_power, 6)) == (1.19, 2)
    assert judge(n, n * [1, 1, 1, 1, 1, 1, 2], parse_claim("n"), "work").holdout_error == pytest.approx(-0.5)


def test_sizes_near_the_overhead_are_left_out():
    assert judge(SIZES, SIZES, parse_claim("n"), "seconds", overhead=100).n_min == 4096


def test_crossovers_are_measured_or_marked_as_extrapolated():
    assert crossover(pd.Series(SIZES / 3000, SIZES))["crossover_n"] == 3000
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
        ("comb(n, 4)", math.comb(16, 4)),
    ],
)
def test_claims_as_people_write_them(text, at_16):
    assert parse_claim(text)(16) == pytest.approx(at_16)


@pytest.mark.parametrize("text", ["", "m^2", "n^", "(n", "0", "2^n", "__import__('os')", "9^9^9^9"])
def test_other_claims_are_refused(text):
    with pytest.raises(InputError, match="cannot read the claim"):
        parse_claim(text)


def test_fit_splits_series_and_is_strict_on_request(tmp_path):
    rows = [f"{name};{n:.0f};{1e-6 * n**power:.6f}" for name, power in (("a", 1), ("b", 2)) for n in SIZES]
    (tmp_path / "t.csv").write_text("\r\n".join(["Algorithm;N;Seconds", *rows]).replace(".", ","), "utf-16")
    fits = json.loads(finetsp("fit", tmp_path / "t.csv", "--claim", "n", "--json", "--strict", status=1).stdout)
    assert [(fit["algorithm"], round(fit["slope"], 2), fit["verdict"]) for fit in fits] == [
        ("a", 1, "tight"),
        ("b", 2, "exceeds"),
    ]
    assert "holds" in finetsp("fit", tmp_path / "t.csv", "--claim", "n^2", "--strict").stdout


@pytest.mark.parametrize("rows", ["8,1\n8,2", *(f"1,{bad}\n2,2\n4,4\n8,8\n16,16\n32,32" for bad in ("0", "", "NaN"))])
def test_one_size_or_a_zero_or_missing_time_is_inconclusive(tmp_path, rows):
    (tmp_path / "t.csv").write_text(f"n,seconds\n{rows}\n")
    (fit,) = fit_table(read_timings(tmp_path / "t.csv"), parse_claim("n"))
    assert fit["verdict"] == "inconclusive"
    assert fit["note"]


@pytest.mark.parametrize(
    ("text", "cause"), [("n,seconds\n1,1\n2,-1", "line 3: the time is negative"), ("a,b\n1,2", "'seconds'")]
)
def test_bad_tables_get_a_message(tmp_path, text, cause):
    (tmp_path / "t.csv").write_text(text)
    assert cause in refusal("fit", tmp_path / "t.csv", "--claim", "n")
