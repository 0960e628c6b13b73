"""An experiment's figure: for each family, time against n, and under it the cost over the claimed curve."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from finetsp.experiments.figures.style import BRACKET, GUIDE, Look, looks, size_ticks
from finetsp.experiments.figures.times import (
    DASHED,
    METRIC_NAMES,
    brackets,
    claimants,
    draw_times,
    fit_to_draw,
    mark_crossover,
)
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.results import Results
from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.tables.words import claim_text, listing, method_text, theorem_text

# In inches. A fixed layout draws several times faster than an automatic one.
_WIDTH = 11.0
_LEFT = 0.78  # Of each panel, for its ticks and label.
_TITLE = 0.45
_LEGEND_LINE = 0.235
_ABOVE = 0.5  # Each panel's title.
_TIMES, _GAP, _RATIO = 2.1, 0.1, 0.85
_BELOW = 0.45

_LEGEND_COLUMNS = 3
_LONGEST_LABEL = 42
_LETTERS_PER_INCH = 16  # Of a panel's legend.
_METRIC_LINES: dict[str, Any] = {"seconds": "-", "work": ":", "instructions": "-."}
_MOST_PANELS = 6


class Panel(NamedTuple):
    experiment: str
    phase: str
    family: str


def _draw_upper(axes: Any, panel: Results, chosen: dict[str, Look], metric: str) -> None:
    entries = draw_times(axes, panel, chosen, metric, with_names=False)
    if metric == "seconds":
        mark_crossover(axes, panel, chosen)
    columns = 1 + (len(entries) - 1) // 8
    letters = int(_LETTERS_PER_INCH * axes.get_position().width * _WIDTH)
    labels = [textwrap.wrap(str(entry.get_label()), letters) for entry in entries]
    compact = {"borderaxespad": 0.1, "labelspacing": 0.15, "handlelength": 1.0, "handletextpad": 0.3}
    axes.legend(
        entries, ["\n".join(lines) for lines in labels], loc="upper left", fontsize=8.5, ncols=columns, **compact
    )
    low, high = axes.get_ylim()
    room_for_the_legend = min(0.11 * sum(map(len, labels)), 0.6)
    axes.set_ylim(low, high * (high / low) ** room_for_the_legend)


def _draw_ratios(axes: Any, rows: pd.DataFrame, n_min: float, claim: str, colour: str) -> None:
    for metric, line in _METRIC_LINES.items():
        values = size_values(rows, metric) - overhead_of(rows, metric)
        values = values[(values > 0) & (values.index >= n_min)]
        ratio = (values / [parse_claim(claim)(n) for n in values.index]).dropna()
        if len(ratio):
            axes.plot(ratio.index, ratio / ratio.iloc[0], line, color=colour, linewidth=1.1)


def _draw_lower(axes: Any, panel: Results, chosen: dict[str, Look]) -> None:
    """If all claims are one, every method is divided by it. Otherwise each method that has a claim is, by its own."""
    claims = {fit.algorithm: fit.claim for fit in claimants(panel)}
    distinct = list(dict.fromkeys(claims.values()))
    axes.axhline(1, **GUIDE | {"linewidth": 0.5})
    for name, rows in panel.timings.groupby("algorithm", sort=False):
        fit = fit_to_draw(panel.fits, name, "seconds")
        divisor = distinct[0] if len(distinct) == 1 else claims.get(name)
        if divisor and fit and fit.sizes > 1:
            _draw_ratios(axes, rows, fit.n_min, divisor, chosen[name].colour)
    low, high = axes.get_ylim()
    low, high = min(low, 0.45), max(high, 2.2)
    step = math.ceil(math.log2(high / low) / 4)
    axes.yaxis.set_major_locator(FixedLocator([2.0 ** (step * power) for power in range(-5, 6)]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:.0f}" if y >= 1 else f"1/{1 / y:.0f}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylim(low, high)
    size_ticks(axes.xaxis)
    axes.set_xlabel("size n", labelpad=1)
    axes.set_ylabel(f"÷ {claim_text(distinct[0])}" if len(distinct) == 1 else "÷ own claim", labelpad=4, fontsize=9)


def _shortened(name: str) -> str:
    if len(name) <= _LONGEST_LABEL:
        return name
    return f"{name[: _LONGEST_LABEL // 3]}…{name[-2 * _LONGEST_LABEL // 3 :]}"


def _bracket_entries(panels: Sequence[Results], chosen: dict[str, Look]) -> list[Patch]:
    """One for each method whose crossover is shaded in some panel."""
    entries = {}
    for panel in panels:
        for row in brackets(panel).itertuples():
            label = f"where {_shortened(row.algorithm)} overtakes {_shortened(row.baseline)}"
            entries[label] = Patch(label=label, color=chosen[row.algorithm].colour, **BRACKET)
    return list(entries.values())


def _legend_entries(results: Results, panels: Sequence[Results], chosen: dict[str, Look], metric: str) -> list[Any]:
    entries: list[Any] = []
    for fit in results.fits.drop_duplicates("algorithm").itertuples():
        look, label = chosen[fit.algorithm], _shortened(method_text(fit))
        entries.append(Line2D([], [], color=look.colour, marker=look.marker, label=label))
    grey = GUIDE["color"]
    hollow = "not fitted: mostly a call's fixed cost"
    entries.append(Line2D([], [], color=grey, marker="o", markerfacecolor="white", linestyle="", label=hollow))
    if metric == "seconds":
        entries.append(Line2D([], [], color=grey, marker="|", markersize=9, linestyle="", label="range of the timings"))
        entries += _bracket_entries(panels, chosen)
    if claimants(results):
        entries.append(Line2D([], [], linestyle="--", label=DASHED, **GUIDE))
        for measured, line in _METRIC_LINES.items():
            if results.timings[measured].notna().any():
                label = f"below: {METRIC_NAMES[measured]} ÷ claim, starting at 1"
                entries.append(Line2D([], [], color=grey, linestyle=line, label=label))
    return entries


def _panel_title(panel: Panel, fits: pd.DataFrame, shared: bool) -> str:
    details = []
    if shared:
        k = fits.k.iloc[0]
        details.append(fits.title.iloc[0] if math.isnan(k) else f"k = {k:.0f}")
    if panel.phase != "total":
        details.append("set-up" if panel.phase == "setup" else panel.phase)
    return f"{panel.family}\n{', '.join(details)}".strip()


def panels_of(results: Results) -> list[Panel]:
    """One for each family and phase."""
    rows = results.fits[list(Panel._fields)].drop_duplicates().itertuples(index=False)
    return sorted((Panel(*row) for row in rows), key=lambda panel: panel.phase == "setup")


def pages_of(results: Results) -> list[list[Panel]]:
    """The panels, spread evenly over the fewest figures."""
    panels = panels_of(results)
    each = math.ceil(len(panels) / math.ceil(len(panels) / _MOST_PANELS))
    return [panels[start : start + each] for start in range(0, len(panels), each)]


def named_pages(results: Results, stem: str) -> dict[str, list[Panel]]:
    """By the stems of their files: NAME, NAME.2, NAME.3 and so on."""
    pages = enumerate(pages_of(results), start=1)
    return {stem if number == 1 else f"{stem}.{number}": panels for number, panels in pages}


def scaling_figure(results: Results, panels: Sequence[Panel], metric: str = "seconds") -> Figure:
    chosen = looks(results.fits)
    panel_results = [results.where(**panel._asdict()) for panel in panels]
    entries = _legend_entries(results, panel_results, chosen, metric)
    columns = 2 if len(panels) == 4 else min(3, len(panels))
    times = _TIMES * (1.6 if columns == 1 else 1)
    row_height = _ABOVE + times + _GAP + _RATIO + _BELOW
    head = _TITLE + _LEGEND_LINE * math.ceil(len(entries) / _LEGEND_COLUMNS)
    height = head + math.ceil(len(panels) / columns) * row_height
    figure = Figure((_WIDTH, height))

    def add_axes(column: int, bottom: float, tall: float) -> Any:
        left, wide = column * _WIDTH / columns + _LEFT, _WIDTH / columns - _LEFT - 0.12
        return figure.add_axes((left / _WIDTH, bottom / height, wide / _WIDTH, tall / height))

    shared = len({panel.experiment for panel in panels}) > 1
    for place, (panel, own) in enumerate(zip(panels, panel_results, strict=True)):
        row, column = divmod(place, columns)
        base = height - head - (row + 1) * row_height + _BELOW
        below = _RATIO + _GAP if claimants(own) else 0.0
        upper = add_axes(column, base + below, times + _RATIO + _GAP - below)
        if len(own.timings):
            _draw_upper(upper, own, chosen, metric)
        if len(own.timings) and below:
            upper.set_xlabel("")
            upper.tick_params(labelbottom=False)
            lower = add_axes(column, base, _RATIO)
            lower.set(xscale="log", yscale="log", xlim=upper.get_xlim())
            _draw_lower(lower, own, chosen)
        upper.set_title(_panel_title(panel, own.fits, shared), loc="left", y=1.0, pad=3)
    title, theorem = listing(results.fits.title, "; "), results.fits.theorem.iloc[0]
    title = f"{title} ({theorem_text(theorem)})" if theorem else title
    figure.text(0.1 / _WIDTH, 1 - 0.12 / height, title, fontsize=13, fontweight="bold", va="top")
    corner = 0, 1 - (_TITLE - 0.1) / height
    figure.legend(handles=entries, loc="upper left", bbox_to_anchor=corner, ncols=_LEGEND_COLUMNS)
    return figure
