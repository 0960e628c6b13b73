"""A run's tables, read back for drawing."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from finetsp.algorithms.model.errors import InputError
from finetsp.experiments.tables import make_table, read_table


@dataclass(frozen=True)
class Results:
    timings: pd.DataFrame
    fits: pd.DataFrame
    crossovers: pd.DataFrame
    claims: pd.DataFrame

    @property
    def experiments(self) -> list[str]:
        return list(dict.fromkeys(self.fits.experiment))

    def of(self, experiment: str) -> "Results":
        tables = self.timings, self.fits, self.crossovers, self.claims
        return Results(*(table[table.experiment == experiment] for table in tables))


def read_results(folder: Path) -> Results:
    if not (folder / "timings.csv").is_file():
        raise InputError(f"{folder}: no timings.csv here; give a folder such as results/quick")
    optional = (
        read_table(folder, name) if (folder / f"{name}.csv").exists() else make_table(name, [])
        for name in ("crossovers", "claims")
    )
    return Results(read_table(folder, "timings"), read_table(folder, "fits"), *optional)
