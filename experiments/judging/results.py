"""A run's tables, read back."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.judging.migration import (
    with_brackets,
    with_every_claim,
    with_exponents,
    with_reasons,
    with_slopes,
    with_whole_titles,
)
from finetsp.experiments.judging.scaling import scaling_table
from finetsp.experiments.tables.storage import format_of, make_table, read_tables


@dataclass(frozen=True)
class Results:
    timings: pd.DataFrame
    fits: pd.DataFrame
    crossovers: pd.DataFrame = field(default_factory=lambda: make_table("crossovers", []))
    claims: pd.DataFrame = field(default_factory=lambda: make_table("claims", []))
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


def _optional(folders: Collection[Path], name: str) -> pd.DataFrame:
    return read_tables([folder for folder in folders if (folder / f"{name}.csv").exists()], name)


def read_experiments(folders: Collection[Path]) -> Results:
    """The tables in these folders, joined, and without answers."""
    for folder in folders:
        if not (folder / "timings.csv").is_file():
            raise InputError(f"{folder}: no timings.csv here; give a folder such as results/quick")
    timings = read_tables(list(folders), "timings")
    fits = with_exponents(read_tables(list(folders), "fits"))
    crossovers = with_brackets(_optional(folders, "crossovers"), timings)
    return Results(timings, fits, crossovers, _optional(folders, "claims"))


def read_results(folder: Path) -> Results:
    """A whole run. For one of an earlier format, what the answers lack is worked out from its fits."""
    run = read_experiments([folder])
    answers, version = _optional([folder], "answers"), format_of(folder, "fits")
    if version < 5:
        run = replace(run, fits=with_reasons(run.fits))
    if version < 4 or not (folder / "answers.csv").exists():
        answers = with_every_claim(answers, run.fits, run.crossovers, run.claims)
    elif version < 5:
        answers = with_slopes(answers, run.fits, run.crossovers)
    if version < 6:
        answers = with_whole_titles(answers, run.fits)
    others = {name: _optional([folder], name) for name in ("levels", "degrees", "scaling")}
    return replace(run, answers=answers, **others)
