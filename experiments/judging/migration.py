"""What later formats added, worked out for the tables of earlier ones. Their verdicts stay as they were stored.

Nothing here reads the config or the registry, so that changing an experiment cannot change an old run.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from finetsp.experiments.fitting.fit import LARGE_END, TOO_FAST, TOO_FEW, TOO_NOISY, WRONG_ANSWERS
from finetsp.experiments.judging.answers import answer_table, fit_of, growth_columns
from finetsp.experiments.judging.crossovers import crossover, worst_speedup
from finetsp.experiments.judging.series import size_values
from finetsp.experiments.tables.storage import make_table, read_cells
from finetsp.files.text import naming

_NOT_IN_THE_PAPER = "not in the paper"  # In formats 1 and 2, the departure of each method of ours began so.
_ONE_SIGNATURE = ("plain_move", "hardest_move")  # Problems of formats 3 to 5.
_TUNED = ("best_move", "hardest_move")
_TUNED_CAVEAT = "Vector instructions hide one factor of n from the clock, so a tuned program confirms no exponent."


def _origins(fits: pd.DataFrame) -> pd.Series:
    origins = pd.Series("user", fits.index)
    origins[(fits.theorem != "") | (fits.departure != "")] = "paper"
    origins[fits.departure.str.startswith(_NOT_IN_THE_PAPER)] = "ours"
    has_controls = fits.experiment.isin(fits.experiment[fits.role == "control"])  # Programs have no baseline.
    origins[(fits.algorithm == fits.baseline) & has_controls] = "classic"
    return origins


def with_origins(fits: pd.DataFrame) -> pd.DataFrame:
    if fits.empty or (fits.origin != "").any():
        return fits
    fits = fits.assign(origin=_origins(fits))
    own_bounds = fits[(fits.origin == "classic") & (fits.role == "claim") & (fits.metric == "seconds")]
    bounds = dict(zip(own_bounds.experiment, own_bounds.claim, strict=True))
    return fits.assign(baseline_claim=[bounds.get(experiment, "") for experiment in fits.experiment])


def with_claimants(fits: pd.DataFrame, claims_file: Path) -> pd.DataFrame:
    """Up to format 5, a table listed the methods that had a claim of their own."""
    with naming(claims_file):
        claims = read_cells(claims_file).reindex(columns=["experiment", "algorithm"])
    claimants = set(claims.itertuples(index=False, name=None))
    return fits.assign(has_claim=[pair in claimants for pair in zip(fits.experiment, fits.algorithm, strict=True)])


def with_reasons(fits: pd.DataFrame) -> pd.DataFrame:
    """Before format 5, only the verdict and the words of the note told why."""
    reasons = pd.Series("", fits.index)
    reasons[fits.verdict == "inconclusive"] = TOO_NOISY
    reasons[fits.note.str.contains("the largest sizes alone do not confirm")] = LARGE_END
    reasons[fits.slope.isna()] = TOO_FEW
    reasons[(fits.verdict == "exceeds") | fits.note.str.contains("the curve bends upward")] = TOO_FAST
    reasons[fits.note == "the method gave wrong answers"] = WRONG_ANSWERS
    return fits.assign(reason=reasons)


def with_brackets(crossovers: pd.DataFrame, timings: pd.DataFrame) -> pd.DataFrame:
    if crossovers.empty or crossovers[["crossover_low", "crossover_high"]].notna().any(axis=None):
        return crossovers
    series = timings.groupby(["experiment", "family", "phase", "algorithm"])
    seconds = {key: size_values(rows, "seconds") for key, rows in series}
    nothing, brackets = pd.Series(dtype=float), []
    for row in crossovers.itertuples():
        theirs = seconds.get((row.experiment, row.family, row.phase, row.baseline), nothing)
        own = seconds.get((row.experiment, row.family, row.phase, row.algorithm), nothing)
        brackets.append(crossover((theirs / own).dropna()))
    found = pd.DataFrame(brackets, crossovers.index, ["crossover_low", "crossover_high"])
    return crossovers.assign(crossover_low=found.crossover_low, crossover_high=found.crossover_high)


def with_slopes(stored: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    """The stored answers, each with all the figures of its own fit."""
    rows = []
    for _, answer in stored.iterrows():
        fit = fit_of(answer, fits)
        rows.append(dict(answer) | ({} if fit is None else growth_columns(fit, fits)))
    return make_table("answers", rows)


def _with_own_speedups(answers: pd.DataFrame, crossovers: pd.DataFrame) -> pd.DataFrame:
    """In format 3, a row could have the speed-up of another method."""
    rows = []
    for answer in answers.to_dict("records"):
        is_own = (crossovers.experiment == answer["experiment"]) & (crossovers.algorithm == answer["algorithm"])
        rows.append(answer | worst_speedup(crossovers[is_own]))
    return make_table("answers", rows)


def with_every_claim(stored: pd.DataFrame, fits: pd.DataFrame, crossovers: pd.DataFrame) -> pd.DataFrame:
    """Formats 1 and 2 stored no answers, and format 3 only some. The others follow from the stored verdicts."""
    answered = set(zip(stored.experiment, stored.algorithm, strict=True))
    is_left = [pair not in answered for pair in zip(fits.experiment, fits.algorithm, strict=True)]
    others = answer_table((), fits.assign(has_claim=fits.has_claim & np.array(is_left, bool)), crossovers)
    if stored.empty:
        return others
    own = _with_own_speedups(with_slopes(stored, fits), crossovers)
    return pd.concat([own, others.assign(headline="")], ignore_index=True)


def with_whole_titles(answers: pd.DataFrame, fits: pd.DataFrame) -> pd.DataFrame:
    """Up to format 5, a title did not say which k it meant, or whether its programs were plain or tuned."""
    problems = dict(zip(fits.experiment, fits.problem, strict=True))
    rows = []
    for answer in answers.to_dict("records"):
        problem = problems.get(answer["experiment"])
        if problem in _ONE_SIGNATURE:
            answer["title"] = f"Best {answer['k']:.0f}-move, one signature"
        if problem == "plain_best_move" and "plain" not in answer["title"]:
            answer["title"] += ", plain"
        if problem in _TUNED and answer["k"] > 2 and answer["origin"] != "user":
            answer |= {"title": f"{answer['title']}, tuned", "caveat": _TUNED_CAVEAT, "headline": ""}
        if answer["headline"] == "exponents":  # No figure has this kind of panel any more.
            answer["headline"] = "table"
        rows.append(answer | {"first_experiment": answer["experiment"]})
    return make_table("answers", rows)
