"""The table of exact degrees, for the best k-move."""

from typing import Any

import pandas as pd

from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import WHOLE, method_label

_INTRODUCTION = (
    "A plain program's count of steps is a polynomial in n. We count it at consecutive sizes and take differences "
    "until they vanish, which gives its exact degree without any fit."
)


def _cell(row: Any) -> str:
    if row.degree == row.claimed_degree:
        return f"{row.degree:.0f}"
    return f"{row.degree:.0f}, not {row.claimed_degree:.0f}"


def degrees_table(degrees: pd.DataFrame) -> SmallTable:
    cases = sorted(set(degrees.k))
    header = ["Method", *(f"k={k:.0f}" for k in cases)]
    table = SmallTable("degrees", "The exact exponents of the best k-move", _INTRODUCTION, header)
    for (algorithm, origin), rows in degrees.groupby(["algorithm", "origin"], sort=False):
        cells = {row.k: _cell(row) for row in rows.itertuples()}
        table.rows.append([method_label(algorithm, origin), *(cells.get(k, "-") for k in cases)])
    if (degrees.degree == degrees.claimed_degree).all():
        table.introduction += " Each is the degree that the method's bound claims."
    partial = degrees.k[degrees.scope != WHOLE]
    if len(partial):
        hardest = "the hardest way to reconnect the tour, which sets the bound"
        table.notes.append(f"From k = {partial.min():.0f} on we count only {hardest}.")
    return table
