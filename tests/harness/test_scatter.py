"""Which times get another round, and what the rounds give on a machine of two speeds."""

import numpy as np
import pandas as pd
import pytest

from finetsp import fit_claim
from finetsp.experiments.fitting.scatter import scatter_of
from finetsp.experiments.judging.rounds import steady_seconds

SIZES = [2**power for power in range(5, 13)]
NARROW = [18, 19, 21, 22, 24, 25, 27]


def test_a_series_that_bends_smoothly_needs_no_more_rounds():
    assert scatter_of([(n, n**2 + 100 * n) for n in SIZES]).is_precise


def test_the_sizes_that_a_slow_spell_hit_lie_above_the_curve():
    times = [(n, n**2 * (1.8 if n in (128, 1024) else 1)) for n in SIZES]
    scatter = scatter_of(times)
    assert not scatter.is_precise
    assert {128, 1024} <= {n for n, seconds in times if scatter.lies_above(n, seconds)}
    assert not scatter.lies_above(256, 256**2)


def test_four_sizes_are_too_few_however_many_seeds_they_have():
    assert scatter_of([(n, n) for n in SIZES[:4]] * 3) is None


def on_two_speeds(rng, power, fast_share):
    """Eight shuffled rounds. The speed is drawn anew after about two rounds' calls."""
    rows, slowness = [], 1.8
    for number in range(8):
        for n in rng.permutation(NARROW):
            if rng.random() < 0.07:
                slowness = 1.0 if rng.random() < fast_share else 1.8
            rows.append({"n": n, "seed": 0, "round": number, "seconds": n**power * slowness * rng.uniform(1, 1.03)})
    return steady_seconds(pd.DataFrame(rows))


@pytest.mark.parametrize("fast_share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(("power", "verdict"), [(5.0, "tight"), (5.4, "exceeds")])
def test_spells_of_another_speed_leave_the_verdict_right(power, verdict, fast_share):
    rng = np.random.default_rng(0)
    series = [on_two_speeds(rng, power, fast_share) for _ in range(30)]
    verdicts = [fit_claim(values.index, values.to_numpy(), "n^5").verdict for values in series]
    assert verdicts.count(verdict) >= 27
