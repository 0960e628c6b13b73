"""The table of seconds side by side, at the largest size that an experiment's methods share."""

from typing import NamedTuple

import pandas as pd

from finetsp.experiments.judging.results import Results
from finetsp.experiments.judging.series import size_values
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import count_text, seconds_text

_INTRODUCTION = (
    "Seconds for one instance, at the largest size that the methods share. Each experiment is shown on its first "
    "input. If its first rival gains less on another input, the worst one follows."
)
_CLOCKS = "Unless the config names a clock, yours are wall-clock times, with any start-up. The others are CPU times."
_COLUMNS = {"classic": "Classic", "paper": "The paper's", "ours": "Ours", "user": "Yours"}


class _Race(NamedTuple):
    family: str
    n: float
    seconds: pd.Series  # By method, with the baseline first.


def _race(family: str, timings: pd.DataFrame) -> _Race | None:
    """Among the methods that have a time at all."""
    by_method = {name: size_values(rows, "seconds") for name, rows in timings.groupby("algorithm", sort=False)}
    shared = pd.DataFrame(by_method).dropna(axis="columns", how="all").dropna()
    if shared.empty or len(shared.columns) < 2:
        return None
    return _Race(family, shared.index.max(), shared.loc[shared.index.max()])


def _shown_races(timings: pd.DataFrame) -> list[_Race]:
    """Where there is a set-up, they are the times of a move."""
    by_family = timings[timings.phase != "setup"].groupby("family", sort=False)
    races = [race for family, rows in by_family if (race := _race(family, rows))]
    worst = min(races, key=lambda race: race.seconds.iloc[0] / race.seconds.iloc[1], default=None)
    return [race for race in races if race is races[0] or race is worst]


def races_table(results: Results) -> SmallTable:
    origins = [origin for origin in _COLUMNS if origin in set(results.fits.origin)]
    header = ["Problem", "n", "Input", *(_COLUMNS[origin] for origin in origins)]
    table = SmallTable("races", "How much time do they save?", _INTRODUCTION, header)
    if "user" in origins:
        table.header = ["finetsp's" if head == "Ours" else head for head in header]
        table.notes.append(_CLOCKS)
    for experiment, fits in results.fits.groupby("experiment", sort=False):
        title, origin_of = fits.title.iloc[0], dict(zip(fits.algorithm, fits.origin, strict=True))
        for race in _shown_races(results.timings[results.timings.experiment == experiment]):
            cells: dict[str, list[str]] = {origin: [] for origin in origins}
            for name, seconds in race.seconds.items():
                cells[origin_of[name]].append(f"{seconds_text(seconds)} ({name})")
            table.rows.append(
                [title, count_text(race.n), race.family, *(", ".join(each) or "-" for each in cells.values())]
            )
            title = ""
    return table
