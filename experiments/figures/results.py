"""A run's tables, read back for drawing."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from finetsp.algorithms.model.errors import InputError
from finetsp.experiments.tables import read_tables


@dataclass(frozen=True)
class Results:
    timings: pd.DataFrame
    fits: pd.DataFrame
    crossovers: pd.DataFrame
    claims: pd.DataFrame

    @property
    def figures(self) -> dict[str, list[str]]:
        """Each figure's experiments."""
        names = self.fits.figure.where(self.fits.figure != "", self.fits.experiment)
        return {name: list(rows.unique()) for name, rows in self.fits.experiment.groupby(names, sort=False)}

    def where(self, **wanted: str | Collection[str]) -> "Results":
        """The rows with these values, in each table that has the column."""
        tables = [self.timings, self.fits, self.crossovers, self.claims]
        for column, values in wanted.items():
            values = [values] if isinstance(values, str) else values
            tables = [table[table[column].isin(values)] if column in table else table for table in tables]
        return Results(*tables)

    def of(self, experiment: str | Collection[str]) -> "Results":
        return self.where(experiment=experiment)


def read_results(*folders: Path) -> Results:
    for folder in folders:
        if not (folder / "timings.csv").is_file():
            raise InputError(f"{folder}: no timings.csv here; give a folder such as results/quick")
    optional = ([f for f in folders if (f / f"{name}.csv").exists()] for name in ("crossovers", "claims"))
    needed = read_tables(folders, "timings"), read_tables(folders, "fits")
    return Results(*needed, *map(read_tables, optional, ("crossovers", "claims")))
