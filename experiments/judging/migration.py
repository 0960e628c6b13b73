"""What later formats added, worked out for the tables of earlier ones. Their verdicts stay as they were stored."""

from dataclasses import replace

import pandas as pd

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.fitting.fit import LARGE_END, TOO_FAST, TOO_FEW, TOO_NOISY, WRONG_ANSWERS
from finetsp.experiments.judging.answers import answer_table, fit_of, growth_columns
from finetsp.experiments.judging.crossovers import crossover
from finetsp.experiments.judging.series import size_values
from finetsp.experiments.planning.config_file import built_in_config
from finetsp.experiments.planning.questions import Question, question_of
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.tables.storage import make_table

_SPLIT_FROM = {"triangle_reduction_large": "triangle_reduction"}  # Formats 1 to 3 had only the second experiment.
_NOT_IN_THE_PAPER = "not in the paper"  # In formats 1 and 2, the departure of each method of ours began so.


def _origins(fits: pd.DataFrame) -> pd.Series:
    origins = pd.Series("user", fits.index)
    origins[(fits.theorem != "") | (fits.departure != "")] = "paper"
    origins[fits.departure.str.startswith(_NOT_IN_THE_PAPER)] = "ours"
    has_controls = fits.experiment.isin(fits.experiment[fits.role == "control"])  # Programs have no baseline.
    origins[(fits.algorithm == fits.baseline) & has_controls] = "classic"
    return origins


def with_exponents(fits: pd.DataFrame) -> pd.DataFrame:
    if fits.empty or (fits.origin != "").any():
        return fits
    fits = fits.assign(origin=_origins(fits))
    degrees = fits.claim.map(lambda claim: parse_claim(claim).degree if claim else 0.0)
    shift = degrees - fits.expected_slope.fillna(0.0)
    own_bounds = fits[(fits.origin == "classic") & (fits.role == "claim") & (fits.metric == "seconds")]
    bounds = dict(zip(own_bounds.experiment, own_bounds.claim, strict=True))
    return fits.assign(
        exponent=fits.slope + shift,
        exponent_low=fits.slope_low + shift,
        exponent_high=fits.slope_high + shift,
        baseline_claim=[bounds.get(experiment, "") for experiment in fits.experiment],
    )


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


def with_labels(fits: pd.DataFrame) -> pd.DataFrame:
    """Built-in methods get today's labels. Formats 1 and 2 do not name the problem, but our experiments' names do."""
    blocks = built_in_config()["experiments"]
    problems, labels = [], []
    for fit in fits.itertuples():
        problem = fit.problem
        if not problem and fit.theorem and fit.experiment in blocks:
            problem = blocks[fit.experiment]["problem"]
        methods = PROBLEMS[problem].methods if problem in PROBLEMS and fit.origin != "user" else {}
        problems.append(problem)
        labels.append(methods[fit.algorithm].label if fit.algorithm in methods else "")
    return fits.assign(problem=pd.Series(problems, fits.index, str), label=pd.Series(labels, fits.index, str))


def with_slopes(stored: pd.DataFrame, fits: pd.DataFrame, crossovers: pd.DataFrame) -> pd.DataFrame:
    """The stored answers, each with all the figures of its own fit."""
    rows = []
    for _, answer in stored.iterrows():
        fit = fit_of(answer, fits)
        rows.append(dict(answer) | ({} if fit is None else growth_columns(fit, fits, crossovers)))
    return make_table("answers", rows)


def _as_it_was_posed(question: Question) -> Question:
    return replace(question, experiments=tuple(_SPLIT_FROM.get(name, name) for name in question.experiments))


def migrated_answers(
    stored: pd.DataFrame, fits: pd.DataFrame, crossovers: pd.DataFrame, claims: pd.DataFrame
) -> pd.DataFrame:
    """A run of our own experiments is asked today's questions, since format 3 mixed two methods in some rows.

    A user's own questions are known only from the stored rows, which gain the new columns.
    """
    questions = [_as_it_was_posed(question_of(block)) for block in built_in_config()["answers"]]
    asked = {(question.theorem, name) for question in questions for name in question.experiments}
    if asked.issuperset(zip(stored.theorem, stored.experiment, strict=True)):
        return answer_table(questions, fits, crossovers, claims)
    return with_slopes(stored, fits, crossovers)
