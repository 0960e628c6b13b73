"""scaling.csv: the points that each slope was fitted to."""

import pandas as pd

from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.tables.storage import make_table

_SERIES = ["experiment", "algorithm", "family", "phase"]


def scaling_table(timings: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    measured = dict(iter(timings.groupby(_SERIES, sort=False)))
    rows = []
    for fit in fits.dropna(subset="slope").drop_duplicates([*_SERIES, "metric"]).to_dict("records"):
        series = {column: fit[column] for column in _SERIES}
        calls = measured.get(tuple(series.values()), timings[:0])
        values = size_values(calls, fit["metric"]) - overhead_of(calls, fit["metric"])
        for n, value in values[values > 0].loc[fit["n_min"] : fit["n_max"]].items():
            rows.append(series | {"metric": fit["metric"], "n": n, "value": value})
    return make_table("scaling", rows)
