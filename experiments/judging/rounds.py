"""One time per size, from several rounds of several instances.

Noise only adds time, so an instance's value is its least. That fails on a machine that is mostly slow: a short fast
spell then lowers some sizes and not others. But a round is short too, and its sizes share the machine's pace.
"""

import numpy as np
import pandas as pd

from finetsp.experiments.fitting.scatter import scatter_of

_ROUNDS_FOR_A_MEDIAN = 5
_POLISHES = 3
_CLEARLY_SMOOTHER = 2


def _by_size(instances: pd.Series) -> pd.Series:
    return instances.groupby("n").median()


def _paced_medians(times: pd.DataFrame) -> pd.Series:
    """Tukey's median polish of the logarithms: each instance's median, once each round's pace is taken out."""
    logs = np.log(times)
    levels = logs.median(axis="columns")
    for _ in range(_POLISHES):
        paces = logs.sub(levels, axis="index").median()
        levels = (logs - paces).median(axis="columns")
    return np.exp(levels)


def least_values(rows: pd.DataFrame, metric: str) -> pd.Series:
    return _by_size(rows.groupby(["n", "seed"], dropna=False)[metric].min())


def steady_seconds(rows: pd.DataFrame) -> pd.Series:
    """The least values; or the paced medians, brought to their level, if those are clearly smoother."""
    least = least_values(rows, "seconds")
    times = rows.groupby(["n", "seed", "round"], dropna=False).seconds.min().unstack("round")
    if times.empty or times.count(axis="columns").min() < _ROUNDS_FOR_A_MEDIAN:
        return least
    paced = _by_size(_paced_medians(times))
    paced *= (least / paced).median()
    rough, smooth = scatter_of(list(least.items())), scatter_of(list(paced.items()))
    if rough and smooth and _CLEARLY_SMOOTHER * smooth.slope_error < rough.slope_error:
        return paced.rename("seconds")
    return least
