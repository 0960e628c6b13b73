"""One value per size, from several rounds of several instances.

Noise only adds time, so an instance's value is that of its fastest round. That fails on a machine that is mostly slow:
a short fast spell then lowers some sizes and not others. So every size may take its second fastest round, or its third,
and so on, if that gives a clearly smoother curve. No claim has a say in this.
"""

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from finetsp.experiments.fitting.thresholds import MIN_SIZES

AGREEING = 1.1  # Rounds agree if the second fastest takes at most this many times as long as the fastest.
_CLEARLY_SMOOTHER = 1.5


def least_values(rows: pd.DataFrame, metric: str) -> pd.Series:
    return rows.groupby(["n", "seed"], dropna=False)[metric].min().groupby("n").median()


def _scatter(values: pd.Series) -> float:
    """Around a parabola on the log-log plot, since a smooth bend is no noise."""
    x, y = np.log(values.index.to_numpy(float)), np.log(values.to_numpy())
    return float(np.std(y - Polynomial.fit(x, y, 2)(x)))


def steady_seconds(rows: pd.DataFrame) -> pd.Series:
    """The least times; or those of the smoothest rank of rounds, scaled down to their level."""
    least = least_values(rows, "seconds")
    times = rows.groupby(["n", "seed", "round"], dropna=False).seconds.min().unstack("round").dropna(axis="columns")
    if len(least) < MIN_SIZES or len(times.columns) < 2:
        return least
    by_rank = pd.DataFrame(np.sort(times, axis=1), times.index).groupby("n").median()
    smoothest = min((by_rank[rank] for rank in by_rank), key=_scatter)
    if _CLEARLY_SMOOTHER * _scatter(smoothest) < _scatter(least):
        return (smoothest * (least / smoothest).median()).rename("seconds")
    return least


def disagreement(rows: pd.DataFrame) -> float:
    """The second fastest round of an instance over its fastest, where that is largest. It is 1 without rounds."""
    rounds = rows.groupby(["n", "seed", "round"]).seconds.min()
    two_fastest = rounds.sort_values().groupby(["n", "seed"]).head(2).groupby(["n", "seed"])
    return float(max(two_fastest.max() / two_fastest.min(), default=1.0))
