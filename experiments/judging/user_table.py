"""Judging any table of sizes and times."""

from typing import Any

import numpy as np
import pandas as pd

from finetsp.experiments.judging.fit import fitted_overhead, judge
from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.planning.claims import Claim
from finetsp.files.sweeps import SERIES_KEYS

_FAILED = ["timeout", "skipped", "error", "wrong"]


def fit_table(table: pd.DataFrame, claim: Claim) -> tuple[list[dict[str, Any]], pd.DataFrame]:
    """A fit per series, and the rows that they rest on, with the overhead that was subtracted."""
    fits, used = [], []
    for key, given in table.groupby(list(SERIES_KEYS), sort=False):
        rows = given[(given.n > 0) & ~given.n.isin(given.n[given.status.isin(_FAILED)])].assign(status="ok")
        usable = rows[(rows.seconds > 0) & np.isfinite(rows.seconds)]
        values = size_values(usable, "seconds")
        n, y, measured = values.index.to_numpy(float), values.to_numpy(float), overhead_of(usable, "seconds")
        overhead, doubt = (measured, 0.0) if measured else fitted_overhead(n, y)
        fit = judge(n, y, claim, "seconds", overhead, doubt)
        notes = [f"a fixed overhead of {overhead:.2g} s was found"] if overhead and not measured else []
        notes += ["n = 0 is left out"] if (given.n == 0).any() else []
        notes += ["some sizes failed or timed out"] if given.status.isin(["timeout", "error"]).any() else []
        if len(usable) < len(rows):  # Nobody knows whether those were the fastest calls or the slowest.
            fit.verdict = "inconclusive"
            notes.append(f"{len(rows) - len(usable)} times are zero or missing; remove those rows for a verdict")
        if (given.status == "wrong").any():
            fit.verdict = "inconclusive"
            notes.append("the method gave wrong answers")
        fit.note = "; ".join(filter(None, [*notes, fit.note]))
        identity = dict(zip(SERIES_KEYS, key, strict=True))
        fits.append(identity | {"metric": "seconds", "role": "claim", "claim": claim.text} | fit.columns())
        used.append(usable.assign(overhead_seconds=overhead))
    return fits, pd.concat(used)
