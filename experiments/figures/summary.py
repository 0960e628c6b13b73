"""The summary figure: each claim's measured slope beside the claimed one and the baseline's."""

import math
import textwrap
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.style import Looks
from finetsp.experiments.figures.words import claim_text, method_text

_WIDTH, _ROW, _TOP, _BELOW, _LINE = 10.0, 0.34, 0.95, 0.55, 0.15
_PANELS = (("seconds", 0.29, "", "time_verdict"), ("work", 0.655, "work_", "work_verdict"))
_CLAIMED = {"marker": "|", "color": "#D55E00", "markersize": 13, "markeredgewidth": 1.6, "linestyle": ""}
_BASELINE = {"marker": "s", "color": "#333333", "markersize": 4, "markerfacecolor": "white", "linestyle": ""}


def _draw_row(axes: Any, y: int, row: dict[str, Any], prefix: str, baseline: Any, look: tuple[str, str]) -> None:
    slope, low, high = (row[prefix + key] for key in ("slope", "slope_low", "slope_high"))
    axes.plot(row[prefix + "expected_slope"], y, **_CLAIMED)
    axes.plot(baseline, [y] * len(baseline), **_BASELINE)
    axes.plot([low, high], [y, y], color=look[0], linewidth=1.6)
    axes.plot(slope, y, look[1], color=look[0], markersize=4.5)


def summary_figure(results: Results, looks: Looks) -> Figure:
    claims, fits = results.claims, results.fits
    departures = list(dict.fromkeys(filter(None, claims.departure)))
    notes = [part for at, text in enumerate(departures, 1) for part in textwrap.wrap(f"[{at}] {text}", 170)]
    notes = ["Departures from the paper:", *notes] if notes else []
    rows, below = max(len(claims), 1), _BELOW + _LINE * len(notes)
    height = _TOP + _ROW * rows + below
    figure = Figure((_WIDTH, height))
    slopes = fits.slope[fits.metric.isin(["seconds", "work"])].dropna()
    for metric, left, prefix, verdict in _PANELS:
        axes = figure.add_axes((left, below / height, 0.265, _ROW * rows / height))
        beside = axes.get_yaxis_transform()
        for y, row in enumerate(claims.to_dict("records")):
            family = row["work_family" if prefix else "hardest_family"]
            same = (fits.experiment == row["experiment"]) & (fits.family == family) & (fits.phase == row["phase"])
            baseline = fits.slope[same & (fits.role == "control") & (fits.metric == metric)]
            _draw_row(axes, y, row, prefix, baseline, looks[row["algorithm"]])
            weight = "bold" if row[verdict] == "exceeds" else "normal"
            axes.text(1.02, y, row[verdict] or "-", transform=beside, va="center", fontsize=7.5, fontweight=weight)
        limits = (min(0.5, slopes.min() - 0.2), math.ceil(slopes.max() + 0.2)) if len(slopes) else (0, 3)
        axes.set(xlim=limits, ylim=(rows - 0.5, -0.5), yticks=range(len(claims)), yticklabels=[])
        axes.set_xlabel(f"log-log slope of {metric}, on the hardest family")
        axes.tick_params(left=False)
    for y, row in enumerate(claims.itertuples()):
        mark = f" [{departures.index(row.departure) + 1}]" if row.departure else ""
        middle = (height - _TOP - _ROW * (y + 0.5)) / height
        figure.text(0.01, middle, f"{row.experiment}\n{method_text(row)}{mark}", va="center", fontsize=7.5)
        figure.text(0.283, middle, claim_text(row.claim), va="center", ha="right")
    handles = [
        Line2D([], [], marker="o", color="#0072B2", label="measured, with its 95% interval"),
        Line2D([], [], label="claimed, over the same sizes", **_CLAIMED),  # type: ignore[arg-type]
        Line2D([], [], label="baseline, measured", **_BASELINE),  # type: ignore[arg-type]
    ]
    figure.legend(handles=handles, loc="upper left", bbox_to_anchor=(0.28, 1 - 0.5 / height), ncols=3, fontsize=8)
    title = "Measured growth against each claim" if len(claims) else "No claims were made"
    figure.text(0.01, 1 - 0.15 / height, title, fontsize=12, fontweight="bold", va="top")
    figure.text(0.01, 0.08 / height, "\n".join(notes), fontsize=7.2, va="bottom", color="#333333", linespacing=1.4)
    return figure
