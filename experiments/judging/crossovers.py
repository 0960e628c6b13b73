"""crossovers.csv: from which size each method beats the baseline, and by how much."""

import math
from typing import Any

import numpy as np
import pandas as pd

from finetsp.experiments.judging.fit import clear_of, regress
from finetsp.experiments.judging.series import claim_key, overhead_of, size_values
from finetsp.experiments.judging.thresholds import MIN_SIZES
from finetsp.experiments.planning.claims import parse_claim
from finetsp.experiments.planning.plan import Experiment

_TREND_SIZES = 5  # The largest common sizes, on which an extrapolation rests.
_FARTHEST = math.log(1e12)


def crossover(speedup: pd.Series) -> dict[str, Any]:
    """From the baseline's time over the method's, by size."""
    if speedup.empty:
        return {"extrapolated": False, "note": "no size that both reached"}
    x, y = np.log(speedup.index.to_numpy(float)), np.log(speedup.to_numpy(float))
    row = {"speedup": speedup.iloc[-1], "speedup_n": speedup.index[-1], "extrapolated": False}
    if (y > 0).all():
        return row | {"crossover_n": speedup.index[0], "note": "ahead from the smallest size"}
    if y[-1] > 0:
        last = np.flatnonzero(y <= 0)[-1]
        return row | {"crossover_n": round(math.exp(np.interp(0.0, y[last : last + 2], x[last : last + 2])))}
    if len(x) >= 3:
        slope, _, half_width = regress(x[-_TREND_SIZES:], y[-_TREND_SIZES:])
        if slope > half_width and x[-1] - y[-1] / slope < _FARTHEST:
            return row | {"crossover_n": round(math.exp(x[-1] - y[-1] / slope)), "extrapolated": True}
    return row | {"note": "behind, and not clearly catching up"}


def _net(rows: pd.DataFrame) -> pd.Series:
    values, overhead = size_values(rows, "seconds"), overhead_of(rows, "seconds")
    return values[clear_of(overhead, values.to_numpy())] - overhead


def speedup_slope(speedup: pd.Series, baseline_claim: str | None, claim: str | None) -> dict[str, float]:
    """How fast the speed-up grows, and should. The ratio cancels costs that both methods pay."""
    if len(speedup) < MIN_SIZES:
        return {}
    n = speedup.index.to_numpy(float)
    slope, _, spread = regress(np.log(n), np.log(speedup.to_numpy(float)))
    row = {"speedup_slope": slope, "speedup_slope_low": slope - spread, "speedup_slope_high": slope + spread}
    if baseline_claim and claim:
        expected = [parse_claim(baseline_claim)(size) / parse_claim(claim)(size) for size in n]
        row["expected_speedup_slope"] = regress(np.log(n), np.log(expected))[0]
    return row


def crossover_rows(experiment: Experiment, timings: pd.DataFrame) -> list[dict[str, Any]]:
    series = dict(iter(timings.groupby(["algorithm", "family", "phase"], sort=False)))
    seconds = {key: size_values(rows, "seconds") for key, rows in series.items()}
    baseline, claims, rows = experiment.algorithms[0].name, {a.name: a.claims for a in experiment.algorithms}, []
    for (name, family, phase), own in seconds.items():
        if name == baseline or phase == "setup":
            continue
        theirs, key = seconds[baseline, family, phase], claim_key("seconds", phase)
        row: dict[str, Any] = {"experiment": experiment.name, "algorithm": name, "baseline": baseline}
        row |= {"family": family, "phase": phase} | crossover((theirs / own).dropna())
        net = _net(series[baseline, family, phase]) / _net(series[name, family, phase])
        row |= speedup_slope(net.dropna(), claims[baseline].get(key), claims[name].get(key))
        if phase == "move" and row.get("speedup", 0) > 1:
            n, extra = row["speedup_n"], seconds[name, family, "setup"] - seconds[baseline, family, "setup"]
            row["payoff_moves"] = np.ceil(np.maximum(extra.get(n, math.nan), 0.0) / (theirs[n] - own[n]))
        rows.append(row)
    return rows
