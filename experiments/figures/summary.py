"""The summary figure: a row per answer, with its growth beyond the claim on one shared axis."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from finetsp.experiments.figures.style import ANSWER_COLOURS, GUIDE, ORIGIN_LOOKS, Look, looks
from finetsp.experiments.fitting.fit import MARGIN
from finetsp.experiments.judging.results import Results
from finetsp.experiments.tables.words import bound_text, method_text

_WIDTH, _ROW, _AROUND = 11.0, 0.3, 1.7  # In inches.
_FARTHEST = 2.5  # An interval that reaches further is cut off, so that it does not hide the others.
_BAND: Any = {"color": GUIDE["color"], "alpha": 0.15, "linewidth": 0}


def _draw_row(axes: Any, y: int, answer: Any, look: Look) -> None:
    classic, bound = ORIGIN_LOOKS["classic"], answer.expected_slope
    axes.plot(answer.baseline_slope - bound, y, classic.marker, color=classic.colour, markerfacecolor="white")
    axes.plot([answer.slope_low - bound, answer.slope_high - bound], [y, y], color=look.colour, linewidth=2)
    axes.plot(answer.slope - bound, y, look.marker, color=look.colour, markersize=5.5)


def _limits(answers: pd.DataFrame) -> tuple[float, float]:
    def beyond(*columns: str) -> pd.Series:
        return pd.concat([answers[column] - answers.expected_slope for column in columns]).dropna()

    ends = beyond("slope_low", "slope_high").clip(-_FARTHEST, _FARTHEST)
    shown = [-0.3, 0.3, *ends, *beyond("slope", "baseline_slope")]
    return min(shown) - 0.1, max(shown) + 0.1


def _legend_entries(with_baseline: bool) -> list[Any]:
    entries: list[Any] = [Line2D([], [], color=GUIDE["color"], marker="o", label="the method, with its 95% interval")]
    if with_baseline:
        look = ORIGIN_LOOKS["classic"]
        style: Any = {"color": look.colour, "marker": look.marker, "markerfacecolor": "white", "linestyle": ""}
        entries.append(Line2D([], [], label="its baseline", **style))
    return [*entries, Patch(label=f"as claimed, to within {MARGIN['seconds']}", **_BAND)]


def summary_figure(results: Results) -> Figure:
    answers = results.answers
    figure = Figure((_WIDTH, _AROUND + _ROW * max(len(answers), 1)), layout="constrained")
    if answers.empty:
        figure.suptitle("No claim was tested")
        return figure
    axes = figure.add_subplot()
    axes.axvspan(-MARGIN["seconds"], MARGIN["seconds"], **_BAND)
    labels = []
    for y, answer in enumerate(answers.itertuples()):
        _draw_row(axes, y, answer, looks(results.of(answer.experiment).fits)[answer.algorithm])
        labels.append(f"{answer.title} in {bound_text(answer.claim)}: {method_text(answer)}")
    axes.set(xlim=_limits(answers), ylim=(len(answers) - 0.5, -0.5))
    axes.set_yticks(range(len(answers)), labels, fontsize=9.5)
    right = axes.secondary_yaxis("right")
    right.set_yticks(range(len(answers)), list(answers.answer), fontsize=9.5)
    for label in right.get_yticklabels():
        label.set_color(ANSWER_COLOURS.get(label.get_text(), "black"))
    axes.set_xlabel("slope of the time, minus the slope of the bound")
    figure.suptitle(
        "How much faster than its bound does each time grow?", fontsize=13, fontweight="bold", x=0.01, ha="left"
    )
    entries = _legend_entries(answers.baseline_slope.notna().any())
    figure.legend(handles=entries, loc="outside lower center", ncols=len(entries))
    return figure
