"""crossovers.csv: from which size each method beats the baseline, and by how much."""

import math
from typing import Any

import numpy as np
import pandas as pd

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.fit import clear_of
from finetsp.experiments.fitting.slopes import honest_interval, regress
from finetsp.experiments.fitting.thresholds import MIN_SIZES
from finetsp.experiments.judging.series import claim_key, overhead_of, size_values
from finetsp.experiments.planning.experiment import Experiment

_TREND_SIZES = 5  # The largest common sizes, on which an extrapolation rests.
_FARTHEST = math.log(1e12)


def crossover(speedup: pd.Series) -> dict[str, Any]:
    """From the baseline's time over the method's, by size.

    The method is behind at `crossover_low`, and ahead at every measured size from `crossover_high` on. Nothing is
    interpolated between the two: a method's time need not be smooth there.
    """
    if speedup.empty:
        return {"extrapolated": False, "note": "no size that both reached"}
    sizes = speedup.index
    row = {"speedup": speedup.iloc[-1], "speedup_n": sizes[-1], "extrapolated": False}
    behind = np.flatnonzero(speedup.to_numpy() <= 1)
    if len(behind) == 0:
        return row | {"crossover_n": sizes[0], "crossover_high": sizes[0], "note": "ahead from the smallest size"}
    row["crossover_low"] = sizes[behind[-1]]
    if behind[-1] + 1 < len(sizes):
        ahead = sizes[behind[-1] + 1]
        return row | {"crossover_n": ahead, "crossover_high": ahead}
    x, y = np.log(sizes.to_numpy(float)), np.log(speedup.to_numpy(float))
    if len(x) >= 3:
        trend = regress(x[-_TREND_SIZES:], y[-_TREND_SIZES:])
        if trend.slope > trend.spread and x[-1] - y[-1] / trend.slope < _FARTHEST:
            return row | {"crossover_n": round(math.exp(x[-1] - y[-1] / trend.slope)), "extrapolated": True}
    return row | {"note": "behind, and not clearly catching up"}


def worst_speedup(crossovers: pd.DataFrame) -> dict[str, Any]:
    """The columns that stand for several families: the least speed-up, and where it was measured."""
    measured = crossovers.dropna(subset="speedup")
    if measured.empty:
        return {}
    worst = measured.sort_values("speedup").iloc[0]
    return {"speedup": worst.speedup, "speedup_n": worst.speedup_n, "speedup_family": worst.family}


def _net(rows: pd.DataFrame) -> pd.Series:
    values, overhead = size_values(rows, "seconds"), overhead_of(rows, "seconds")
    return values[clear_of(overhead, values.to_numpy())] - overhead


def speedup_slope(speedup: pd.Series, baseline_claim: str | None, claim: str | None) -> dict[str, float]:
    """How fast the speed-up grows, and should. The ratio cancels costs that both methods pay."""
    if len(speedup) < MIN_SIZES:
        return {}
    n = speedup.index.to_numpy(float)
    x, y = np.log(n), np.log(speedup.to_numpy(float))
    low, high = honest_interval(x, y)
    row = {"speedup_slope": regress(x, y).slope, "speedup_slope_low": low, "speedup_slope_high": high}
    if baseline_claim and claim:
        expected = [parse_claim(baseline_claim)(size) / parse_claim(claim)(size) for size in n]
        row["expected_speedup_slope"] = regress(x, np.log(expected)).slope
    return row


def _tightest(claims: dict[str, str], key: str) -> str | None:
    first, second = claims.get(key), claims.get("second_claim")
    if first and second and parse_claim(first).outgrows(parse_claim(second)):
        return second
    return first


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
        row |= speedup_slope(net.dropna(), claims[baseline].get(key), _tightest(claims[name], key))
        if phase == "move" and row.get("speedup", 0) > 1:
            n, extra = row["speedup_n"], seconds[name, family, "setup"] - seconds[baseline, family, "setup"]
            row["payoff_moves"] = np.ceil(np.maximum(extra.get(n, math.nan), 0.0) / (theirs[n] - own[n]))
        rows.append(row)
    return rows
