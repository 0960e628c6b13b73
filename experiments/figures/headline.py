"""headline.png: a row of panels for each part of the headline. A panel shows one problem on its first input."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finetsp.experiments.figures.style import BRACKET, GUIDE, Look, looks, power_ticks, size_ticks
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.answers import baseline_fit_of, fit_of
from finetsp.experiments.judging.results import Results
from finetsp.experiments.tables.words import claim_text, listing, method_text, slope_text, theorem_text

PANELS = ("crossover", "growth")
_PANEL_WIDTH, _PANEL_HEIGHT = 3.3, 3.7  # In inches.
_TITLE_COLUMNS = 34
_ROOM_FOR_AN_ENTRY = 0.2  # Of the legend, as a share of the curves' height.
_GUIDE_DROP = 1.6  # A guide runs this factor under its line, so that both can be seen.
_CAPTION = (
    "Marks are measured times, less the fixed cost of a call. The dashed line under each has the slope of its bound."
)


def _fits_on_the_first_input(answers: pd.DataFrame, results: Results) -> list[Any]:
    """The classic method's, and one for each answer. An experiment lists its random family first."""
    experiment = answers.first_experiment.iloc[0]
    fits = results.of(experiment).fits
    posed = list(answers.assign(experiment=experiment, family=fits.family.iloc[0]).itertuples())
    found = [baseline_fit_of(posed[0], fits), *(fit_of(answer, fits) for answer in posed)]
    return [fit for fit in found if fit is not None and len(results.fitted_points(fit))]


def _draw_series(axes: Any, fit: Any, points: pd.Series, look: Look) -> None:
    label = f"{method_text(fit)}\nslope of time {slope_text(fit.slope)}"
    if fit.claim:
        label += f"; {claim_text(fit.claim)} has {slope_text(fit.expected_slope)}"
        bound = np.array([parse_claim(fit.claim).log_at(n) for n in points.index])
        level = np.mean(np.log(points.to_numpy()) - bound)
        axes.plot(points.index, np.exp(bound + level) / _GUIDE_DROP, "--", color=look.colour, linewidth=0.7)
    axes.plot(points.index, points, color=look.colour, marker=look.marker, markersize=3.5, label=label)


def _mark_crossover(axes: Any, fit: Any, results: Results, colour: str) -> None:
    """Shade the two sizes between which a method overtakes the classic one."""
    own = results.where(experiment=fit.experiment, algorithm=fit.algorithm, family=fit.family, phase=fit.phase)
    for row in own.crossovers.dropna(subset=["crossover_low", "crossover_high"]).itertuples():
        axes.axvspan(row.crossover_low, row.crossover_high, ymax=0.07, color=colour, **BRACKET)
        style = {"color": colour, "fontsize": 8, "transform": axes.get_xaxis_transform()}
        axes.text(row.crossover_high, 0.02, f" {fit.algorithm} overtakes", **style)


def _draw_panel(axes: Any, answers: pd.DataFrame, results: Results) -> None:
    title = textwrap.wrap(answers.title.iloc[0], _TITLE_COLUMNS, max_lines=2)
    axes.set_title("\n".join([*title, listing(map(theorem_text, answers.theorem))]).strip(), loc="left")
    fits = _fits_on_the_first_input(answers, results)
    if not fits:
        axes.text(0.5, 0.5, "too few sizes for a slope", color=GUIDE["color"], ha="center")
        axes.set_axis_off()
        return
    chosen = looks(results.of(fits[0].experiment).fits)
    axes.set(xscale="log", yscale="log", xlabel=f"size n, on the input {fits[0].family}", ylabel="seconds")
    for fit in fits:
        _draw_series(axes, fit, results.fitted_points(fit), chosen[fit.algorithm])
    if answers.headline.iloc[-1] == "crossover":
        _mark_crossover(axes, fits[-1], results, chosen[fits[-1].algorithm].colour)
    bottom, top = axes.get_ylim()
    top = max(top, 12 * bottom)
    axes.set_ylim(bottom, top * (top / bottom) ** (_ROOM_FOR_AN_ENTRY * len(fits)))
    size_ticks(axes.xaxis)
    power_ticks(axes.yaxis, 10, 7)
    axes.legend(loc="upper left", fontsize=8.5, handlelength=1.0, handletextpad=0.4, borderaxespad=0.1)


def headline_figure(results: Results) -> Figure:
    answers = results.answers[results.answers.headline.isin(PANELS)]
    parts = {}
    for heading, part in answers.groupby("heading", sort=False):
        parts[heading] = [rows for _, rows in part.groupby(["title", "first_experiment"], sort=False)]
    columns = max(map(len, parts.values()), default=1)
    figure = Figure((_PANEL_WIDTH * max(columns, 2), _PANEL_HEIGHT * max(len(parts), 1) + 0.3), layout="constrained")
    if not parts:
        figure.suptitle("This run has no headline")
        return figure
    rows: Any = figure.subfigures(len(parts), squeeze=False)[:, 0]
    for row, (heading, panels) in zip(rows, parts.items(), strict=True):
        row.suptitle(heading, x=0.005, ha="left", fontsize=13, fontweight="bold")
        places = row.subplots(1, columns, squeeze=False)[0]
        for axes, panel in zip(places, panels, strict=False):
            _draw_panel(axes, panel, results)
        for axes in places[len(panels) :]:
            axes.set_axis_off()
    figure.supxlabel(_CAPTION, fontsize=9, color=GUIDE["color"], wrap=True)
    return figure
