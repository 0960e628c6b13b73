"""The tables of seconds side by side, at the largest size that an experiment's methods share."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from finetsp.experiments.judging.results import Results
from finetsp.experiments.judging.series import size_values
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import count_text, factor_text, seconds_text

_INTRODUCTION = (
    "Seconds for one instance, at the largest size that the methods share. Each experiment is shown on its first "
    "input. If its first rival gains less on another input, the worst one follows."
)
_CLOCKS = "Unless the config names a clock, yours are wall-clock times, with any start-up. The others are CPU times."
_COLUMNS = {"classic": "Classic", "paper": "The paper's", "ours": "Ours"}


class _Race(NamedTuple):
    family: str
    n: float
    seconds: pd.Series  # By method, with the baseline first.


def _race(family: str, timings: pd.DataFrame) -> _Race | None:
    """Among the methods that have a time at all, be their results right or wrong."""
    timings = timings.assign(status=timings.status.replace("wrong", "ok"))
    by_method = {name: size_values(rows, "seconds") for name, rows in timings.groupby("algorithm", sort=False)}
    shared = pd.DataFrame(by_method).dropna(axis="columns", how="all").dropna()
    if shared.empty or timings.algorithm.nunique() < 2:
        return None
    return _Race(family, shared.index.max(), shared.loc[shared.index.max()])


def _shown_races(timings: pd.DataFrame) -> list[_Race]:
    """Where there is a set-up, they are the times of a move."""
    by_family = timings[timings.phase != "setup"].groupby("family", sort=False)
    races = [race for family, rows in by_family if (race := _race(family, rows)) and len(race.seconds) > 1]
    worst = min(races, key=lambda race: race.seconds.iloc[0] / race.seconds.iloc[1], default=None)
    return [race for race in races if race is races[0] or race is worst]


def _users_experiments(results: Results) -> list[str]:
    return list(results.fits.experiment[results.fits.origin == "user"].unique())


def _placings(race: _Race, methods: Sequence[str], wrong: set[str]) -> list[list[str]]:
    """From the fastest on. A method that was wrong anywhere cannot win."""
    right = race.seconds.drop(list(wrong), errors="ignore").sort_values()
    rows: list[list[str]] = []
    for name, seconds in right.items():
        placing = f"{factor_text(seconds / right.iloc[0])} as long" if rows else "fastest"
        rows.append([name, seconds_text(seconds), placing])
    for name in methods:
        if name not in right:
            seconds = seconds_text(race.seconds[name]) if name in race.seconds else "-"
            rows.append([name, seconds, "wrong" if name in wrong else "no time"])
    return rows


def winners_table(results: Results) -> SmallTable:
    """For the experiments with a method of the user's."""
    introduction = "Seconds for one instance, at the largest size that the methods share."
    table = SmallTable("winners", "Who won?", introduction, ["Problem", "Method", "Seconds", "Result"])
    for experiment in _users_experiments(results):
        own = results.of(experiment)
        wrong = set(own.timings.algorithm[own.timings.status == "wrong"])
        for family, timings in own.timings[own.timings.phase != "setup"].groupby("family", sort=False):
            if race := _race(family, timings):
                title = f"{own.fits.title.iloc[0]}, on {family} at n = {count_text(race.n)}"
                rows = _placings(race, timings.algorithm.unique(), wrong)
                table.rows += [[title if row is rows[0] else "", *row] for row in rows]
    if results.of(_users_experiments(results)).timings.clock.replace("", None).nunique() > 1:
        table.notes.append(_CLOCKS)
    return table


def races_table(results: Results) -> SmallTable:
    """For the experiments with built-in methods alone."""
    results = results.of(set(results.fits.experiment) - set(_users_experiments(results)))
    origins = [origin for origin in _COLUMNS if origin in set(results.fits.origin)]
    header = ["Problem", "n", "Input", *(_COLUMNS[origin] for origin in origins)]
    table = SmallTable("races", "How much time do they save?", _INTRODUCTION, header)
    for experiment, fits in results.fits.groupby("experiment", sort=False):
        title, origin_of = fits.title.iloc[0], dict(zip(fits.algorithm, fits.origin, strict=True))
        timings = results.timings[results.timings.experiment == experiment]
        wrong = set(timings.algorithm[timings.status == "wrong"])
        for race in _shown_races(timings):
            cells: dict[str, list[str]] = {origin: [] for origin in origins}
            for name, seconds in race.seconds.items():
                cells[origin_of[name]].append(f"{'wrong' if name in wrong else seconds_text(seconds)} ({name})")
            table.rows.append(
                [title, count_text(race.n), race.family, *(", ".join(each) or "-" for each in cells.values())]
            )
            title = ""
    return table
