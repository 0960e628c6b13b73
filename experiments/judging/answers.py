"""answers.csv: a row for each method that answers for a result. All of a row's figures are that method's."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.crossovers import worst_speedup
from finetsp.experiments.judging.findings import ANSWERS, NO_CONTROL, Finding, finding
from finetsp.experiments.planning.questions import Question
from finetsp.experiments.tables.storage import make_table
from finetsp.experiments.tables.words import checked_text

_DEFAULT_PANELS = 3


def _findings(question: Question, own: pd.DataFrame, fits: pd.DataFrame) -> list[tuple[pd.DataFrame, Finding]]:
    """One for the method's claim, and one for its set-up, each with its fits. The worst comes first."""
    printed = parse_claim(question.claim)
    found = []
    for (phase, claim), series in own.groupby(["phase", "claim"], sort=False):
        if phase == "setup" or parse_claim(claim).grows_like(printed):
            found.append((series, finding(series, fits)))
    return sorted(found, key=lambda part: ANSWERS.index(part[1].answer))


def fit_of(answer: Any, fits: pd.DataFrame) -> pd.Series | None:
    """The fit of the time that a row of answers.csv shows."""
    own = _same_input(fits, answer)
    own = own[(own.algorithm == answer.algorithm) & (own.metric == "seconds") & (own.role == "claim")]
    for _, fit in own[own.claim != ""].iterrows():
        if parse_claim(fit.claim).grows_like(parse_claim(answer.claim)):
            return fit
    return None


def baseline_fit_of(row: Any, fits: pd.DataFrame) -> pd.Series | None:
    """The fit of the classic method's time, on the input of this answer or fit."""
    others = _same_input(fits, row)
    baselines = others[(others.metric == "seconds") & (others.origin == "classic") & (others.role == "claim")]
    return baselines.iloc[0] if len(baselines) else None


def _same_input(table: pd.DataFrame, fit: Any) -> pd.DataFrame:
    return table[(table.experiment == fit.experiment) & (table.family == fit.family) & (table.phase == fit.phase)]


def growth_columns(fit: pd.Series, fits: pd.DataFrame) -> dict[str, Any]:
    """What one fit of the time says, beside the counted steps and the baseline on the same input."""
    names = ("experiment", "algorithm", "origin", "label", "phase", "k", "baseline", "family")
    figures = ("n_min", "n_max", "slope", "slope_low", "slope_high", "expected_slope")
    row = {column: fit[column] for column in (*names, *figures)}
    others = _same_input(fits, fit)
    slopes = others[others.role == "claim"].groupby(["algorithm", "metric"]).slope.first()
    row["work_slope"] = slopes.get((fit.algorithm, "work"))
    if fit.algorithm != fit.baseline:
        row["baseline_work_slope"] = slopes.get((fit.baseline, "work"))
        row["baseline_slope"] = slopes.get((fit.baseline, "seconds"))
    return row


def _notes(question: Question, parts: list[tuple[pd.DataFrame, Finding]], measured: set[str]) -> str:
    notes = []
    for series, found in parts:
        subject = "in the set-up, " if series.phase.iloc[0] == "setup" else ""
        if found.notes:
            notes.append(subject + "; ".join(found.notes))
    missing = [name for name in question.experiments if name not in measured]
    if missing:
        notes.append(f"this run leaves out {', '.join(missing)}")
    return "; ".join(notes)


def _reason(found: Finding, row: dict[str, Any]) -> str:
    """It names its input, or the set-up, where the row shows the figures of another series."""
    reason, fit = found.time.reason, found.time.fit
    if reason in ("", NO_CONTROL):
        return reason
    if fit["phase"] != row["phase"]:
        return f"{reason} on the set-up of {fit['family']}"
    if fit["family"] != row["family"]:
        return f"{reason} on {fit['family']}"
    if fit["experiment"] != row["experiment"]:
        return f"{reason} on {fit['experiment']}"
    return reason


def _steepest(series: pd.DataFrame) -> pd.Series:
    """The fit of the time on the family where the steps grow fastest, which is the same one on every machine.

    Where no steps are counted, the time itself decides.
    """
    series = series.assign(excess=series.slope - series.expected_slope)
    timed = series[series.metric == "seconds"]
    counted = series[series.metric == "work"].groupby(["experiment", "family"]).excess.first().rename("in_steps")
    ranked = timed.join(counted, on=["experiment", "family"])
    if ranked.slope.notna().any():
        ranked = ranked[ranked.slope.notna()]
    by = "in_steps" if ranked.in_steps.notna().any() else "excess"
    return ranked.sort_values(by, ascending=False, kind="stable").iloc[0]


def _row(question: Question, algorithm: str, fits: pd.DataFrame, crossovers: pd.DataFrame) -> dict[str, Any] | None:
    asked = fits.experiment.isin(question.experiments) & (fits.algorithm == algorithm)
    own = fits[asked & (fits.role == "claim") & (fits.claim != "") & (fits.metric != "peak_bytes")]
    parts = _findings(question, own, fits)
    if not parts:
        return None
    worst = parts[0][1]
    without_setup = [series for series, _ in parts if series.phase.iloc[0] != "setup"]
    shown = pd.concat(without_setup or [parts[0][0]])
    row = growth_columns(_steepest(shown), fits)
    row |= {"theorem": question.theorem, "title": question.title, "claim": question.claim}
    row["answer"] = worst.answer
    row |= {"reason": _reason(worst, row), "note": _notes(question, parts, set(own.experiment))}
    row["checked_n"] = own.checked_n.min()
    row["note"] = "; ".join(filter(None, [row["note"], checked_text(row["checked_n"])]))
    row |= {"headline": question.headline, "heading": question.heading, "caveat": question.caveat}
    row["first_experiment"] = own.experiment.iloc[0]
    raced = crossovers.experiment.isin(question.experiments)
    return row | worst_speedup(crossovers[raced & (crossovers.algorithm == algorithm)])


def answer_rows(questions: Sequence[Question], fits: pd.DataFrame, crossovers: pd.DataFrame) -> list[dict[str, Any]]:
    rows = []
    for question in questions:
        for algorithm in question.algorithms:
            row = _row(question, algorithm, fits, crossovers)
            if row:
                rows.append(row)
    return rows


def own_claims(fits: pd.DataFrame) -> pd.DataFrame:
    """The fits of each method against the claims that it answers for."""
    return fits[fits.has_claim & (fits.role == "claim") & (fits.claim != "")]


def _own_questions(fits: pd.DataFrame) -> list[Question]:
    """A question for each claim. A set-up belongs to the question of its method's moves, where there is one."""
    claims = own_claims(fits[fits.metric == "seconds"]).drop_duplicates(["experiment", "algorithm", "phase", "claim"])
    questions: list[Question] = []
    for (experiment, algorithm), rows in claims.groupby(["experiment", "algorithm"], sort=False):
        if (rows.phase != "setup").any():
            rows = rows[rows.phase != "setup"]
        for row in rows.itertuples():
            panel = "crossover" if len(questions) < _DEFAULT_PANELS else ""
            questions.append(Question(row.title, row.claim, (experiment,), (algorithm,), row.theorem, headline=panel))
    return questions


def answer_table(questions: Sequence[Question], fits: pd.DataFrame, crossovers: pd.DataFrame) -> pd.DataFrame:
    """A run that bears on none of the questions is asked about each of its own claims."""
    rows = answer_rows(questions, fits, crossovers) or answer_rows(_own_questions(fits), fits, crossovers)
    return make_table("answers", rows)
