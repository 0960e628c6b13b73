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
from finetsp.experiments.figures.times import brackets, claimants, draw_times, mark_crossover, time_fit
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.results import Results
from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.tables.words import claim_text, method_text, theorem_text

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
_METRIC_LABELS = {"seconds": "time", "work": "counted steps", "instructions": "instructions"}


class Panel(NamedTuple):
    experiment: str
    phase: str
    family: str


def _draw_upper(axes: Any, panel: Results, chosen: dict[str, Look]) -> None:
    entries = draw_times(axes, panel, chosen, with_names=False)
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
    axes.set(xlabel="", ylim=(low, high * (high / low) ** room_for_the_legend))
    axes.tick_params(labelbottom=False)


def _draw_ratios(axes: Any, rows: pd.DataFrame, n_min: float, claim: str, colour: str) -> None:
    for metric, line in _METRIC_LINES.items():
        values = size_values(rows, metric) - overhead_of(rows, metric)
        values = values[(values > 0) & (values.index >= n_min)]
        ratio = (values / [parse_claim(claim)(n) for n in values.index]).dropna()
        if len(ratio):
            axes.plot(ratio.index, ratio / ratio.iloc[0], line, color=colour, linewidth=1.1)


def _draw_lower(axes: Any, panel: Results, chosen: dict[str, Look]) -> None:
    """A method is divided by its own claim. One without, such as the baseline, is held to the first."""
    claims = {fit.algorithm: fit.claim for fit in claimants(panel)}
    first = next(iter(claims.values()), "")
    axes.axhline(1, linestyle="--", **GUIDE)
    for name, rows in panel.timings.groupby("algorithm", sort=False):
        fit = time_fit(panel.fits, name)
        if first and fit and fit.sizes > 1:
            _draw_ratios(axes, rows, fit.n_min, claims.get(name, first), chosen[name].colour)
    low, high = axes.get_ylim()
    low, high = min(low, 0.45), max(high, 2.2)
    step = math.ceil(math.log2(high / low) / 4)
    axes.yaxis.set_major_locator(FixedLocator([2.0 ** (step * power) for power in range(-5, 6)]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:.0f}" if y >= 1 else f"1/{1 / y:.0f}"))
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylim(low, high)
    size_ticks(axes.xaxis)
    axes.set_xlabel("size n", labelpad=1)
    divisor = "own claim" if len(set(claims.values())) > 1 else claim_text(first)
    axes.set_ylabel(f"÷ {divisor}" if first else "no claim", labelpad=4, fontsize=9)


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


def _legend_entries(results: Results, panels: Sequence[Results], chosen: dict[str, Look]) -> list[Any]:
    entries: list[Any] = []
    for fit in results.fits.drop_duplicates("algorithm").itertuples():
        look, label = chosen[fit.algorithm], _shortened(method_text(fit))
        entries.append(Line2D([], [], color=look.colour, marker=look.marker, label=label))
    grey = GUIDE["color"]
    hollow = "too short to fit: mostly a call's fixed cost"
    entries.append(Line2D([], [], color=grey, marker="o", markerfacecolor="white", linestyle="", label=hollow))
    entries.append(Line2D([], [], color=grey, marker="|", markersize=9, linestyle="", label="range of the timings"))
    entries.append(Line2D([], [], linestyle="--", label="the slope of a method's claim", **GUIDE))
    entries += _bracket_entries(panels, chosen)
    for metric, line in _METRIC_LINES.items():
        if results.timings[metric].notna().any():
            label = f"lower panel: {_METRIC_LABELS[metric]} divided by the claim"
            entries.append(Line2D([], [], color=grey, linestyle=line, label=label))
    return entries


def _panel_title(panel: Panel, fits: pd.DataFrame, shared: bool) -> str:
    details = []
    if shared:
        k = fits.k.iloc[0]
        details.append(panel.experiment if math.isnan(k) else f"k = {k:.0f}")
    if panel.phase != "total":
        details.append("set-up" if panel.phase == "setup" else panel.phase)
    return f"{panel.family}\n{', '.join(details)}".strip()


def _all_panels(results: Results) -> list[Panel]:
    rows = results.fits[list(Panel._fields)].drop_duplicates().itertuples(index=False)
    return sorted((Panel(*row) for row in rows), key=lambda panel: panel.phase == "move")


def _columns(panels: int) -> int:
    if panels in (4, 7, 8) or panels > 9:
        return 4
    return min(3, panels)


def scaling_figure(results: Results, panels: Sequence[Panel] = (), title: str = "") -> Figure:
    """Every family of the results, unless some panels are named."""
    panels = panels or _all_panels(results)
    chosen = looks(results.fits)
    panel_results = [results.where(**panel._asdict()) for panel in panels]
    entries = _legend_entries(results, panel_results, chosen)
    columns = _columns(len(panels))
    times = _TIMES * (1.6 if columns == 1 else 1)
    row_height = _ABOVE + times + _GAP + _RATIO + _BELOW
    head = _TITLE + _LEGEND_LINE * math.ceil(len(entries) / _LEGEND_COLUMNS)
    height = head + math.ceil(len(panels) / columns) * row_height
    figure = Figure((_WIDTH, height))

    def add_axes(column: int, bottom: float, tall: float) -> Any:
        left, wide = column * _WIDTH / columns + _LEFT, _WIDTH / columns - _LEFT - 0.12
        return figure.add_axes((left / _WIDTH, bottom / height, wide / _WIDTH, tall / height))

    shared = len({panel.experiment for panel in panels}) > 1
    for place, panel in enumerate(panels):
        row, column = divmod(place, columns)
        base = height - head - (row + 1) * row_height + _BELOW
        upper, lower = add_axes(column, base + _RATIO + _GAP, times), add_axes(column, base, _RATIO)
        own = panel_results[place]
        if len(own.timings):
            _draw_upper(upper, own, chosen)
            lower.set(xscale="log", yscale="log", xlim=upper.get_xlim())
            _draw_lower(lower, own, chosen)
        upper.set_title(_panel_title(panel, own.fits, shared), loc="left", y=1.0, pad=3)
    first = results.fits.iloc[0]
    title = title or (f"{first.title} ({theorem_text(first.theorem)})" if first.theorem else first.title)
    figure.text(0.1 / _WIDTH, 1 - 0.12 / height, title, fontsize=13, fontweight="bold", va="top")
    corner = 0, 1 - (_TITLE - 0.1) / height
    figure.legend(handles=entries, loc="upper left", bbox_to_anchor=corner, ncols=_LEGEND_COLUMNS)
    return figure
