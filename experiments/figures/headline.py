"""headline.png: a panel for each of the run's main questions."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from finetsp.experiments.figures.answers import BY_K, Question, k_of, questions, worst
from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.scaling import GUIDE, draw_race
from finetsp.experiments.figures.style import Looks
from finetsp.experiments.figures.words import claim_text, theorem_text


def _draw_one(axes: Any, question: Question, results: Results, looks: Looks) -> None:
    row = worst(question.own)
    panel = results.of(row.experiment).where(family=row.hardest_family, phase=row.phase)
    shown = {panel.fits.baseline.iloc[0], *question.rows.algorithm}
    draw_race(axes, panel.where(algorithm=shown), looks, row.algorithm)
    source = theorem_text(row.theorem) or row.experiment
    title = f"{source}: {claim_text(row.claim)}\n{row.algorithm} on {row.hardest_family}: {row.time_verdict}"
    axes.set(xlabel="n", ylabel="seconds")
    axes.set_title(title, loc="left")


def _draw_by_k(axes: Any, question: Question, results: Results, looks: Looks) -> None:
    rows = list(question.own.itertuples())
    ks = np.array([k_of(row) for row in rows])
    axes.plot(ks, ks, ":", label="k", **GUIDE)
    axes.plot(ks, 2 * ks // 3 + 1, "--", label="⌊2k/3⌋ + 1", **GUIDE)
    for name in (results.of(rows[0].experiment).fits.baseline.iloc[0], rows[0].algorithm):
        values, errors = [], []
        for row in rows:
            fits = results.of(row.experiment).where(family=row.hardest_family, algorithm=name).fits
            fit = next(fits[(fits.metric == "seconds") & (fits.role == "claim")].itertuples())
            values.append(fit.slope)
            errors.append(fit.slope_high - fit.slope)
        axes.errorbar(ks, values, errors, fmt=looks[name][1], color=looks[name][0], markersize=4, label=name)
    passed = sum(row.time_verdict in ("tight", "holds") for row in rows)
    axes.set(xlabel="k", ylabel="slope of time, hardest signature", xticks=ks)
    axes.set_title(
        f"Theorem 6: {BY_K}\n{rows[0].algorithm}: tight or holds for {passed} of {len(rows)} values of k", loc="left"
    )
    axes.legend(loc="upper left")


def headline_figure(results: Results, looks: Looks) -> Figure:
    figure, asked = Figure((10, 3.7), layout="constrained"), questions(results)
    for at, question in enumerate(asked, start=1):
        (_draw_by_k if question.by_k else _draw_one)(figure.add_subplot(1, len(asked), at), question, results, looks)
    key = "Each panel shows the hardest family. Legends give the log-log slope ± its 95% interval. Dashed: the claim."
    figure.supxlabel(f"{key} Dash-dotted: the crossover." if asked else "No claims were made", fontsize=7.2)
    return figure
