"""A run's tables, read back."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.judging.migration import (
    with_brackets,
    with_claimants,
    with_every_claim,
    with_origins,
    with_reasons,
    with_slopes,
    with_whole_titles,
)
from finetsp.experiments.judging.scaling import scaling_table
from finetsp.experiments.tables.storage import format_of, make_table, read_table, read_tables


@dataclass(frozen=True)
class Results:
    timings: pd.DataFrame
    fits: pd.DataFrame
    crossovers: pd.DataFrame = field(default_factory=lambda: make_table("crossovers", []))
    answers: pd.DataFrame = field(default_factory=lambda: make_table("answers", []))
    levels: pd.DataFrame = field(default_factory=lambda: make_table("levels", []))
    degrees: pd.DataFrame = field(default_factory=lambda: make_table("degrees", []))
    scaling: pd.DataFrame = field(default_factory=lambda: make_table("scaling", []))

    @property
    def figures(self) -> dict[str, list[str]]:
        """Each figure's experiments."""
        names = self.fits.figure.where(self.fits.figure != "", self.fits.experiment)
        return {name: list(rows.unique()) for name, rows in self.fits.experiment.groupby(names, sort=False)}

    def where(self, **wanted: str | Collection[str]) -> "Results":
        """The rows with these values, in each table that has the column."""
        tables = [getattr(self, table.name) for table in fields(self)]
        for column, values in wanted.items():
            values = [values] if isinstance(values, str) else values
            tables = [table[table[column].isin(values)] if column in table else table for table in tables]
        return Results(*tables)

    def of(self, experiment: str | Collection[str]) -> "Results":
        return self.where(experiment=experiment)

    def fitted_points(self, fit: Any) -> pd.Series:
        """By size, for a row of fits.csv. Before format 5 they were not stored, and are worked out again."""
        own = self.where(**{key: getattr(fit, key) for key in ("experiment", "algorithm", "family", "phase", "metric")})
        table = own.scaling if len(self.scaling) else scaling_table(own.timings, own.fits)
        return table.set_index("n").value


def _fits(folder: Path) -> pd.DataFrame:
    for name in ("timings.csv", "fits.csv"):
        if not (folder / name).is_file():
            raise InputError(f"{folder}: no {name} here; give a folder such as results/quick, or first run `snakemake`")
    fits = with_origins(read_table(folder, "fits"))
    return with_claimants(fits, folder / "claims.csv") if (folder / "claims.csv").exists() else fits


def read_experiments(folders: Collection[Path]) -> Results:
    """The tables in these folders, joined, and without answers."""
    fits = pd.concat([_fits(folder) for folder in folders], ignore_index=True)
    timings = read_tables(folders, "timings")
    crossovers = with_brackets(read_tables(folders, "crossovers"), timings)
    others = {name: read_tables(folders, name) for name in ("levels", "degrees", "scaling")}
    return Results(timings, fits, crossovers, **others)


def _folders_with_tables(folder: Path) -> list[Path]:
    """A run that made only some figures has no tables of its own yet, but those of some experiments."""
    if (folder / "fits.csv").exists():
        return [folder]
    return sorted(fits.parent for fits in folder.glob("tables/*/fits.csv")) or [folder]


def read_results(folder: Path) -> Results:
    """A run, or what there is of it. For an earlier format, what the answers lack is worked out from the fits."""
    folders = _folders_with_tables(folder)
    run = read_experiments(folders)
    answers, version = read_table(folder, "answers"), format_of(folders[0], "fits")
    if version < 5:
        run = replace(run, fits=with_reasons(run.fits))
    if version < 4 or not (folder / "answers.csv").exists():
        answers = with_every_claim(answers, run.fits, run.crossovers)
    elif version < 5:
        answers = with_slopes(answers, run.fits)
    if version < 6:
        answers = with_whole_titles(answers, run.fits)
    return replace(run, answers=answers)
