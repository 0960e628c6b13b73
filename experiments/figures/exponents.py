"""A headline panel of the kind `exponents`: one bound's cases, against k."""

import math
from typing import Any

import pandas as pd

from finetsp.experiments.figures.style import GUIDE, looks
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.results import Results
from finetsp.experiments.tables.words import claim_text, method_text

_NUDGE = 0.09  # Of k. It parts the marks of methods that have the same exponent.


def _tally(answers: pd.DataFrame) -> str:
    """The commonest answer, and then a line for each other answer, with its values of k."""
    usual, *others = answers.answer.value_counts().index
    lines = [usual]
    for word in others:
        cases = ", ".join(f"{k:.0f}" for k in answers.k[answers.answer == word])
        lines.append(f"but for k = {cases}: {word}")
    return ",\n".join(lines)


def draw_exponents(axes: Any, answers: pd.DataFrame, results: Results) -> None:
    """The measured exponents against k. Each method has its own marks, on the line of its own bound."""
    run = results.of(answers.experiment)
    chosen = looks(run.fits)
    classic = answers.drop_duplicates("k").sort_values("k")
    baseline = next(run.where(algorithm=classic.baseline.iloc[0]).fits.itertuples())
    look = chosen[baseline.algorithm]
    degrees = [parse_claim(claim).degree if claim else math.nan for claim in classic.baseline_claim]
    axes.plot(classic.k, degrees, color=look.colour, linewidth=0.9)
    axes.plot(classic.k, classic.baseline_exponent, look.marker, color=look.colour, label=method_text(baseline))
    for place, (algorithm, rows) in enumerate(answers.groupby("algorithm", sort=False)):
        rows, look = rows.sort_values("k"), chosen[algorithm]
        first, nudged = rows.iloc[0], rows.k + _NUDGE * (2 * place - 1)
        axes.step(rows.k, rows.claimed_exponent, where="mid", color=look.colour, linewidth=0.9)
        axes.vlines(nudged, rows.exponent_low, rows.exponent_high, color=look.colour)
        label = ", ".join(filter(None, [method_text(first), claim_text(first.formula)]))
        axes.plot(nudged, rows.exponent, look.marker, color=look.colour, markersize=5, label=f"{label}: {_tally(rows)}")
    axes.plot([], [], label="lines are claimed, and marks are measured", **GUIDE)
    axes.set(xlabel="k", ylabel="exponent of n in the time", xticks=classic.k.dropna())
    axes.legend(loc="upper left", fontsize=8.5)
