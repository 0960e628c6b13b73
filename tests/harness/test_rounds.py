"""What the rounds give on a machine of two speeds."""

import numpy as np
import pandas as pd
import pytest

from finetsp import fit_claim
from finetsp.experiments.judging.rounds import steady_seconds

SIZES = [*range(10, 21), 22, 24, 26, 28, 32, 36]


def on_two_speeds(rng, power, fast_share):
    """Six shuffled rounds. The speed is drawn anew after about five calls."""
    rows, slowness = [], 2.0
    for number in range(6):
        for n in rng.permutation(SIZES):
            if rng.random() < 0.2:
                slowness = 1.0 if rng.random() < fast_share else 2.0
            rows.append({"n": n, "seed": 0, "round": number, "seconds": n**power * slowness * rng.uniform(1, 1.08)})
    return steady_seconds(pd.DataFrame(rows))


@pytest.mark.parametrize("fast_share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize(("power", "verdict"), [(4.0, "tight"), (4.4, "exceeds")])
def test_spells_of_another_speed_leave_the_verdict_right_and_the_interval_true(power, verdict, fast_share):
    rng = np.random.default_rng(0)
    series = [on_two_speeds(rng, power, fast_share) for _ in range(60)]
    fits = [fit_claim(values.index, values.to_numpy(), "n^4") for values in series]
    assert np.mean([fit.verdict == verdict for fit in fits]) >= 0.9
    assert np.mean([fit.slope_low <= power <= fit.slope_high for fit in fits]) >= 0.9
