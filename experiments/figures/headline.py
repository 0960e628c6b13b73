"""headline.png: the table of slopes, drawn. Each line is a row of it, and its marks are the points that were fitted."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from finetsp.experiments.figures.exponents import draw_exponents
from finetsp.experiments.figures.style import BRACKET, GUIDE, Look, looks, power_ticks, size_ticks
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.lines import Line, lines_of
from finetsp.experiments.judging.results import Results
from finetsp.experiments.tables.words import claim_text, listing, method_text, slope_text, theorem_text

PANELS = ("crossover", "growth", "exponents")
_PANEL_WIDTH, _HEIGHT = 4.6, 4.3  # In inches.
_TITLE_COLUMNS = 42
_LABEL_COLUMNS = 26
_TEXT_LINE = 0.048  # The share of a panel's height that a line of a label takes.
_GUIDE_DROP = 1.5  # A guide runs this factor under its line, so that both can be seen.
_CAPTION = (
    "Marks are measured times, less the fixed cost of a call. The thin line under each has the slope of its bound."
)


class _End(NamedTuple):
    n: float
    seconds: float
    label: str
    colour: str


def _label(line: Line, first: Line) -> str:
    """It names the problem and the input too, where they are not the panel's."""
    fit = line.fit
    parts = [method_text(fit), f"slope {slope_text(fit.slope)}"]
    if fit.claim:
        parts.append(f"{claim_text(fit.claim)} has {slope_text(fit.expected_slope)}")
    if line.answer.title != first.answer.title:
        parts.insert(0, f"{line.answer.title},")
    if fit.family != first.fit.family:
        parts[-2 if fit.claim else -1] += f" on {fit.family}"
    return "\n".join(textwrap.fill(part, _LABEL_COLUMNS, max_lines=2) for part in parts)


def _draw_line(axes: Any, line: Line, points: pd.Series, look: Look) -> None:
    axes.plot(points.index, points, color=look.colour, marker=look.marker, label=method_text(line.fit))
    if line.fit.claim:
        bound = np.array([parse_claim(line.fit.claim).log_at(n) for n in points.index])
        level = np.mean(np.log(points.to_numpy()) - bound)
        axes.plot(points.index, np.exp(bound + level) / _GUIDE_DROP, color=look.colour, linewidth=0.6, alpha=0.7)


def _frame(axes: Any, sizes: Sequence[float], family: str) -> None:
    low, high = min(sizes), max(sizes)
    axes.set(xlim=(low / (high / low) ** 0.04, high * (high / low) ** 0.04), ylabel="seconds")
    axes.set_xlabel(f"size n, on the input {family}")
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, max(top, 12 * bottom))
    size_ticks(axes.xaxis)
    power_ticks(axes.yaxis, 10, 7)


def _write_labels(axes: Any, ends: Sequence[_End]) -> None:
    """Each stands right of the panel at the height of its line's end, or as near below as the others allow."""
    bottom, top = axes.get_ylim()
    ceiling = 1.0
    ends = sorted(ends, key=lambda end: -end.seconds)
    heights = [_TEXT_LINE * (end.label.count("\n") + 1.6) for end in ends]
    for place, end in enumerate(ends):
        wanted = math.log(end.seconds / bottom) / math.log(top / bottom)
        middle = min(max(wanted, sum(heights[place + 1 :]) + heights[place] / 2), ceiling - heights[place] / 2)
        ceiling = middle - heights[place] / 2
        leader = {"arrowstyle": "-", "color": end.colour, "linewidth": 0.6, "linestyle": ":", "relpos": (0, 0.5)}
        style = {"color": end.colour, "fontsize": 9, "va": "center", "arrowprops": leader}
        axes.annotate(end.label, (end.n, end.seconds), (1.04, middle), textcoords="axes fraction", **style)


def _mark_crossover(axes: Any, line: Line, results: Results, colour: str) -> None:
    """Shade the two sizes between which a method overtakes the classic one."""
    fit = line.fit
    own = results.where(experiment=fit.experiment, algorithm=fit.algorithm, family=fit.family, phase=fit.phase)
    for row in own.crossovers.dropna(subset=["crossover_low", "crossover_high"]).itertuples():
        axes.axvspan(row.crossover_low, row.crossover_high, color=colour, **(BRACKET | {"alpha": 0.12}))
        style = {"color": colour, "fontsize": 8.5, "ha": "right", "transform": axes.get_xaxis_transform()}
        axes.text(row.crossover_high, 0.02, f"{fit.algorithm} overtakes", **style)


def _draw_lines(axes: Any, answers: pd.DataFrame, results: Results) -> None:
    """One classic method is enough for a panel."""
    lines = [line for line in lines_of(answers, results.fits) if len(results.fitted_points(line.fit))]
    lines = lines[:1] + [line for line in lines[1:] if not line.is_classic]
    if not lines:
        axes.text(0.5, 0.5, "too few sizes for a slope", color=GUIDE["color"], ha="center")
        axes.set_axis_off()
        return
    chosen = looks(results.of(answers.experiment).fits)
    axes.set(xscale="log", yscale="log")
    ends, sizes = [], []
    for line in lines:
        points, look = results.fitted_points(line.fit), chosen[line.fit.algorithm]
        _draw_line(axes, line, points, look)
        if line.answer.headline == "crossover" and line.answer.Index == lines[0].answer.Index:
            _mark_crossover(axes, line, results, look.colour)
        ends.append(_End(points.index[-1], points.iloc[-1], _label(line, lines[0]), look.colour))
        sizes += list(points.index)
    _frame(axes, sizes, lines[0].fit.family)
    _write_labels(axes, ends)


def _title(answers: pd.DataFrame) -> str:
    lines = textwrap.wrap(answers.title.iloc[0], _TITLE_COLUMNS, max_lines=2)
    return "\n".join([*lines, listing(map(theorem_text, answers.theorem))]).strip()


def headline_figure(results: Results) -> Figure:
    answers = results.answers[results.answers.headline.isin(PANELS)]
    sources = answers.theorem.where(answers.theorem != "", answers.experiment + answers.algorithm + answers.claim)
    panels = [rows for _, rows in answers.groupby(sources, sort=False)]
    figure = Figure((_PANEL_WIDTH * max(len(panels), 1.5), _HEIGHT), layout="constrained")
    for place, rows in enumerate(panels, start=1):
        axes = figure.add_subplot(1, len(panels), place)
        draw = draw_exponents if rows.headline.iloc[0] == "exponents" else _draw_lines
        draw(axes, rows, results)
        axes.set_title(_title(rows), loc="left", fontweight="bold")
    if panels:
        figure.supxlabel(_CAPTION, fontsize=8.5, color=GUIDE["color"], wrap=True)
    else:
        figure.suptitle("This run has no headline")
    return figure
