"""races.csv: every method's time at the size that the config fixes for comparing them."""

from typing import Any

import pandas as pd

from finetsp.experiments.judging.series import size_values
from finetsp.experiments.planning.experiment import Experiment


def race_rows(experiment: Experiment, timings: pd.DataFrame) -> list[dict[str, Any]]:
    """These are whole calls, so no overhead is subtracted. Where there is a set-up, they are the times of a move."""
    origins = {algorithm.name: algorithm.origin for algorithm in experiment.algorithms}
    raced = timings[(timings.n == experiment.race_at) & (timings.phase != "setup")]
    rows = []
    for (family, algorithm), calls in raced.groupby(["family", "algorithm"], sort=False):
        for n, seconds in size_values(calls, "seconds").items():
            row = {"experiment": experiment.name, "family": family, "n": n, "algorithm": algorithm}
            rows.append(row | {"origin": origins[algorithm], "seconds": seconds})
    return rows
