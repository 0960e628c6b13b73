"""The two logarithms of Theorem 1, from levels.csv. Each should be a straight line in the logarithm of a size."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from finetsp.experiments.fitting.slopes import regress


class Logarithms(NamedTuple):
    family: str
    diagrams_per_point: pd.Series  # By n.
    steps_per_site: pd.Series  # By the size of the diagram, at the largest n.


def per_doubling(values: pd.Series) -> float:
    """How much the values rise each time the size doubles, by least squares over the upper half of the sizes."""
    values = values.iloc[len(values) // 2 :]
    if len(values) < 2:
        return np.nan
    return regress(np.log2(values.index.to_numpy(float)), values.to_numpy(float)).slope


def logarithms(levels: pd.DataFrame) -> list[Logarithms]:
    found = []
    for (_, family), rows in levels.groupby(["experiment", "family"], sort=False):
        sites = rows.groupby("n").sites.sum()
        largest = rows[rows.n == rows.n.max()].set_index("level_size")
        found.append(Logarithms(family, sites / sites.index, largest.steps_per_site))
    return found
