"""The table of seconds side by side, at sizes that the config fixes beforehand."""

import pandas as pd

from finetsp.experiments.judging.results import Results
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.words import count_text, seconds_text

_INTRODUCTION = (
    "Seconds that the tuned programs take for one instance, at a size that was fixed before the run. Each problem is "
    "shown on a random input. If the paper's method gains less on another input, the worst one follows. "
    "Where the paper has no method, it is the worst input for ours."
)
_CLOCKS = "Unless the config names a clock, yours are wall-clock times, with any start-up. The others are CPU times."
_COLUMNS = {"classic": "Classic", "paper": "The paper's", "ours": "Ours", "user": "Yours"}


def _shown_races(results: Results) -> pd.DataFrame:
    """Those of the baselines, and of the methods that answer for the experiment or for its theorem."""
    experiments = results.fits.drop_duplicates("experiment").set_index("experiment")
    rows = []
    for race in results.races.to_dict("records"):
        experiment, answers = experiments.loc[race["experiment"]], results.answers
        related = answers.experiment == race["experiment"]
        if experiment.theorem:
            related |= answers.theorem == experiment.theorem
        if race["algorithm"] in set(answers.algorithm[related]) or race["algorithm"] == experiment.baseline:
            posed = f"{experiment.problem} {experiment.k}" if experiment.theorem else race["experiment"]
            rows.append(race | {"posed": posed, "title": experiment.title})
    return pd.DataFrame(rows)


def _inputs(races: pd.DataFrame) -> list[tuple[str, str]]:
    """The first family, and the one that is least favourable to the first rival; each with its experiment."""
    inputs = [(races.experiment.iloc[0], races.family.iloc[0])]
    rivals = races[races.origin != "classic"].sort_values("origin", key=lambda origins: origins != "paper")
    classic = races[races.origin == "classic"]
    if len(rivals) and len(classic):
        seconds = races.pivot_table("seconds", ["experiment", "family"], "algorithm")
        gains = (seconds[classic.algorithm.iloc[0]] / seconds[rivals.algorithm.iloc[0]]).dropna()
        if len(gains) and gains.idxmin() not in inputs:
            inputs.append(gains.idxmin())
    return inputs


def races_table(results: Results) -> SmallTable:
    table = SmallTable("races", "How much time do they save?", _INTRODUCTION, ["Problem", "n", "Input"])
    shown = _shown_races(results)
    if shown.empty:
        return table
    origins = [origin for origin in _COLUMNS if origin in set(shown.origin)]
    table.header += [_COLUMNS[origin] for origin in origins]
    if "user" in origins:
        table.header = ["finetsp's" if head == "Ours" else head for head in table.header]
        table.notes.append(_CLOCKS)
    for (_, n), races in shown.groupby(["posed", "n"], sort=False):
        title = races.title.iloc[0]
        for experiment, family in _inputs(races):
            row = [title, count_text(n), family]
            title = ""
            timed = races[(races.experiment == experiment) & (races.family == family)]
            for origin in origins:
                own = timed[timed.origin == origin]
                cells = [f"{seconds_text(race.seconds)} ({race.algorithm})" for race in own.itertuples()]
                row.append(", ".join(cells) or "-")
            table.rows.append(row)
    return table
