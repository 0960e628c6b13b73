"""crossovers.csv: from which size each method beats the baseline, and by how much."""

import math
from typing import Any

import numpy as np
import pandas as pd

from finetsp.experiments.judging.fit import regress
from finetsp.experiments.judging.series import medians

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


def crossover_rows(experiment: str, baseline: str, timings: pd.DataFrame) -> list[dict[str, Any]]:
    seconds = {
        key: medians(rows, "seconds") for key, rows in timings.groupby(["algorithm", "family", "phase"], sort=False)
    }
    rows = []
    for (algorithm, family, phase), own in seconds.items():
        if algorithm == baseline or phase == "setup":
            continue
        theirs = seconds[baseline, family, phase]
        row = {
            "experiment": experiment,
            "algorithm": algorithm,
            "baseline": baseline,
            "family": family,
            "phase": phase,
        }
        row |= crossover((theirs / own).dropna())
        if phase == "move" and row.get("speedup", 0) > 1:
            n = row["speedup_n"]
            extra = seconds[algorithm, family, "setup"].get(n, math.nan) - seconds[baseline, family, "setup"].get(
                n, math.nan
            )
            row["payoff_moves"] = np.ceil(np.maximum(extra, 0.0) / (theirs[n] - own[n]))
        rows.append(row)
    return rows
