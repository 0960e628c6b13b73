"""The answer: up to three questions, and a plain sentence on each."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.words import MEANINGS, claim_text, crossover_text, listing, slope_text, theorem_text
from finetsp.experiments.judging.fit import VERDICTS
from finetsp.experiments.planning.claims import parse_claim

BY_K = "n^(⌊2k/3⌋+1)"


@dataclass(frozen=True)
class Question:
    rows: pd.DataFrame  # Of claims.csv. The method in question is first.
    by_k: bool = False

    @property
    def own(self) -> pd.DataFrame:
        return self.rows[self.rows.algorithm == self.rows.algorithm.iloc[0]]


def worst(rows: pd.DataFrame) -> Any:
    return min(rows.itertuples(), key=lambda row: (VERDICTS.index(row.time_verdict), row.expected_slope - row.slope))


def questions(results: Results) -> list[Question]:
    """The paper's three headline bounds. A run that has none of them is asked about its first three claims."""
    claims, found = results.claims, []
    for theorem in "168":
        rows = claims[claims.theorem == theorem]
        hardest = rows[rows.experiment.str.fullmatch(r"hardest_\d_move")]
        if theorem == "6" and len(hardest) > 1:
            found.append(Question(hardest, by_k=True))
        elif len(rows):
            found.append(Question(rows[rows.claim == rows.claim.iloc[0]]))
    return found or [Question(claims.iloc[[at]]) for at in range(min(3, len(claims)))]


def k_of(row: Any) -> int:
    return int(row.experiment.split("_")[1])


def _ks(rows: list[Any]) -> str:
    ks = [k_of(row) for row in rows]
    return f"{ks[0]} to {ks[-1]}" if len(ks) > 2 and ks == list(range(ks[0], ks[-1] + 1)) else listing(map(str, ks))


def _race(row: Any, results: Results) -> str:
    baseline = results.of(row.experiment).fits.baseline.iloc[0]
    if math.isnan(row.crossover_n):
        return "" if math.isnan(row.speedup) else f"; it does not catch up with {baseline} there"
    return f"; it {'would beat' if row.extrapolated else 'beats'} {baseline} from n = {crossover_text(row)}"


def _measured(row: Any) -> str:
    if math.isnan(row.slope):
        return f"too few sizes on {row.hardest_family}"
    slope = slope_text(row.slope, row.slope_low, row.slope_high)
    return f"slope {slope} on {row.hardest_family} against the claim's {row.expected_slope:.2f}"


def _on_one(question: Question, results: Results) -> str:
    row = worst(question.own)
    source, title = theorem_text(row.theorem) or row.experiment, results.of(question.own.experiment.iloc[0]).fits.title
    method = f"{row.algorithm} ({row.departure})" if row.departure and row.time_verdict == "exceeds" else row.algorithm
    subject = f" ({title.iloc[0][0].lower()}{title.iloc[0][1:]})" if row.theorem else ""
    text = f"{source} claims {claim_text(row.claim)}{subject}: the time of {method} "
    text += f"{MEANINGS[row.time_verdict]} ({row.time_verdict}), with {_measured(row)}"
    if row.work_verdict in ("tight", "holds") and row.time_verdict not in ("tight", "holds"):
        text += f", though its counted work {MEANINGS[row.work_verdict]}"
    text += _race(row, results)
    for other in question.own[question.own.time_verdict != row.time_verdict].itertuples():
        text += f"; on the families of {other.experiment} it {MEANINGS[other.time_verdict]} ({other.time_verdict})"
    fits = results.of(row.experiment).where(family=row.hardest_family, algorithm=set(question.rows.algorithm)).fits
    fits = fits[(fits.metric == "seconds") & (fits.claim == row.claim) & fits.verdict.isin(["tight", "holds"])]
    if len(fits) and row.time_verdict == "exceeds":
        best = min(fits.itertuples(), key=lambda fit: (fit.algorithm != "detour", fit.slope))
        text += f"; on {row.hardest_family}, {best.algorithm}, which is not the paper's, has slope "
        text += f"{best.slope:.2f} ({best.verdict})"
    return text + "."


def _on_k(question: Question, results: Results) -> str:
    rows = list(question.own.itertuples())
    measured = [slope_text(row.slope) for row in rows]
    claimed = ", ".join(f"{parse_claim(row.claim).degree:g}" for row in rows)
    verdicts = "; ".join(
        f"{verdict} at k = {_ks([row for row in rows if row.time_verdict == verdict])}"
        for verdict in VERDICTS[::-1]
        if verdict in set(question.own.time_verdict)
    )
    text = f"Theorem 6 claims {BY_K} (best k-move): for k = {_ks(rows)} the time of "
    text += f"{rows[0].algorithm} on the hardest signature has slopes {', '.join(measured)} on the worse of "
    text += f"{listing(results.of(rows[0].experiment).fits.family, ' and ')}, against {claimed} ({verdicts})"
    if set(question.own.work_verdict) == {"tight"} != set(question.own.time_verdict):
        text += ", and its counted work grows as claimed at every k"
    if wins := [row for row in rows if row.crossover_n > 0 and not row.extrapolated and k_of(row) > 3]:
        ks, n = _ks(wins), max(row.crossover_n for row in wins)
        text += (
            f"; at k = {ks} it beats {results.of(rows[0].experiment).fits.baseline.iloc[0]} from n = {n:,.0f} or less"
        )
    return text + "."


def sentences(results: Results) -> list[str]:
    return [(_on_k if question.by_k else _on_one)(question, results) for question in questions(results)]
