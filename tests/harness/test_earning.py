"""A pass is earned by all the data, a slowed machine refutes nothing, and a name agrees with its slope."""

import numpy as np
import pytest
from running import finetsp

from finetsp import InputError, fit_claim
from finetsp.experiments.fitting.claims import parse_claim

DOUBLING, DENSE = 2.0 ** np.arange(10, 20), np.arange(1, 41) * 5000.0


def noisy(n, curve, noise):
    rng = np.random.default_rng(0)
    return [(rng, curve(n) * rng.lognormal(0, noise, len(n))) for _ in range(100)]


def share(fits, *verdicts):
    return np.mean([fit.verdict in verdicts for fit in fits])


@pytest.mark.parametrize("n", [DOUBLING, DENSE], ids=["doubling", "dense"])
@pytest.mark.parametrize(("power", "low", "high"), [(1.0, 0.0, 0.05), (1.6, 0.9, 1.0)])
def test_a_stretch_at_half_speed_refutes_no_true_claim_and_hides_no_false_one(n, power, low, high):
    fits = []
    for rng, y in noisy(n, lambda n: n**power, 0.02):
        start = rng.integers(len(n) // 2, len(n))
        y[start : start + rng.integers(1, len(n) // 3)] *= 2
        fits.append(fit_claim(n, y, "n"))
    assert low <= share(fits, "exceeds") <= high


@pytest.mark.parametrize("capped", [2, 4, 7])
def test_quadratic_times_that_stop_at_a_limit_never_pass_as_linear(capped):
    for rng, y in noisy(DOUBLING, np.square, 0.05):
        y[-capped:] = 0.7 * DOUBLING[-capped] ** 2 * rng.uniform(1, 1.01, capped)
        fit = fit_claim(DOUBLING, y, "n")
        assert fit.verdict in ("exceeds", "inconclusive")
        assert "as if capped" in fit.note
    with pytest.raises(InputError, match="nothing can be predicted"):
        fit.predict(10**7)


@pytest.mark.parametrize("claim", ["1", "log n", "n"])
def test_a_level_or_slowly_rising_series_is_not_taken_for_a_capped_one(claim):
    series = noisy(DOUBLING, np.vectorize(parse_claim(claim)), 0.03)
    assert share([fit_claim(DOUBLING, y, claim) for _, y in series], "tight", "holds") >= 0.95


@pytest.mark.parametrize("name", ["n", "n^2", "log n"])
def test_a_few_small_sizes_get_their_own_name(name):
    n = np.arange(2.0, 8)
    assert np.mean([fit_claim(n, y).growth == name for _, y in noisy(n, np.vectorize(parse_claim(name)), 0.003)]) >= 0.9


@pytest.mark.parametrize("claim", [None, "n^3"])
def test_the_name_of_a_series_that_bends_never_contradicts_the_slope_beside_it(claim):
    fit = fit_claim(DOUBLING, np.minimum(DOUBLING**2.5, DOUBLING * 2**21), claim)
    assert "bends" in fit.note
    assert not fit.growth or parse_claim(fit.growth).degree == pytest.approx(fit.slope, abs=0.15)


def test_a_program_that_hangs_at_the_largest_size_gets_no_yes_and_the_terminal_names_it(tmp_path):
    (tmp_path / "cliff.sh").write_text('[ "$1" -gt 3200 ] && exec sleep 1000; sleep "$1"e-4')
    (tmp_path / "c.yaml").write_text(
        "{rounds: 2, timeout_seconds: 2, experiments: {nap: {sizes: [200, 400, 800, 1600, 2400, 3200, 6400],\n"
        "  algorithms: {cliff: {command: [sh, cliff.sh, '{n}'], claim: n}}}}}"
    )
    printed = finetsp("reproduce", "--config", "c.yaml", cwd=tmp_path).stdout
    assert "open; larger sizes failed" in printed
    assert "timeout: nap, cliff on input at n = 6400" in printed
