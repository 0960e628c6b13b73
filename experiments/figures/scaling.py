"""One experiment's figure: for each family, time against n, and under it the cost over the claimed curve."""

import math
import textwrap
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, FuncFormatter, NullLocator

from finetsp.experiments.figures.results import Results
from finetsp.experiments.figures.style import Looks, power_ticks
from finetsp.experiments.figures.words import claim_text, method_text, theorem_text
from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.planning.claims import parse_claim

# In inches. A fixed layout draws several times faster than an automatic one.
_WIDTH, _LEFT, _TOP, _PANEL, _RATIO, _GAP, _BELOW, _LINE = 10.0, 0.62, 0.75, 1.85, 0.8, 0.08, 0.72, 0.15
GUIDE = {"color": "#888888", "linewidth": 0.9, "zorder": 1}


def _fit_of(fits: pd.DataFrame, algorithm: str, metric: str) -> Any:
    rows = fits[(fits.algorithm == algorithm) & (fits.metric == metric) & (fits.role == "claim")]
    return next(rows.itertuples(), None)


def _draw_times(axes: Any, rows: pd.DataFrame, fit: Any, look: tuple[str, str], name: str) -> Line2D:
    (colour, marker), middle = look, size_values(rows, "seconds")
    fitted = middle[middle.index >= (fit.n_min if fit else math.inf)]
    spread = rows[rows.n.isin(middle.index)].groupby("n").seconds
    axes.vlines(middle.index, spread.min(), spread.max(), color=colour, linewidth=0.8)
    axes.plot(middle.index, middle, marker, color=colour, markerfacecolor="white", markersize=3.2, markeredgewidth=0.7)
    axes.plot(fitted.index, fitted, marker, color=colour, markersize=3.2)
    name = name if len(name) <= 60 else f"{name[:20]}…{name[-39:]}"
    label = name if len(middle) else f"{name}: no result"
    if len(fitted) > 1 and not math.isnan(fit.slope):
        n, overhead = fitted.index.to_numpy(float), overhead_of(rows, "seconds")
        scale = np.exp(np.log(((fitted - overhead) / n**fit.slope)[fitted > overhead]).mean())
        axes.plot(n, overhead + scale * n**fit.slope, color=colour, linewidth=1.0)
        label += f" {fit.slope:.2f}" + ("" if math.isnan(fit.slope_low) else f" ± {fit.slope - fit.slope_low:.2f}")
    return Line2D([], [], color=colour, marker=marker, markersize=3.2, linewidth=1.0, label=label)


def _draw_claim(axes: Any, rows: pd.DataFrame, fit: Any) -> None:
    """The claimed curve through the method's first fitted size, so that any excess shows as a gap."""
    middle, overhead = size_values(rows, "seconds"), overhead_of(rows, "seconds")
    if fit.claim and fit.n_min in middle.index:
        claim, n = parse_claim(fit.claim), np.geomspace(fit.n_min, fit.n_max, 20)
        scale = (middle[fit.n_min] - overhead) / claim(fit.n_min)
        axes.plot(n, [overhead + scale * claim(size) for size in n], "--", **GUIDE)


def _draw_ratio(axes: Any, rows: pd.DataFrame, fit: Any, claim: str, colour: str) -> None:
    for metric, line in (("seconds", "-"), ("work", ":"), ("instructions", "-.")):
        middle = size_values(rows, metric) - overhead_of(rows, metric)
        middle = middle[middle > 0]
        ratio = (middle / [parse_claim(claim)(n) for n in middle.index]).dropna()
        ratio = ratio[ratio.index >= fit.n_min]
        if len(ratio):
            axes.plot(ratio.index, ratio / ratio.iloc[0], line, color=colour, linewidth=1.1)


def draw_race(axes: Any, panel: Results, looks: Looks, claimant: str) -> None:
    """Time against n for the methods of one family, with the claimant's curve and crossover."""
    timings, handles = panel.timings, []
    if timings.empty:
        return
    axes.set(xscale="log", yscale="log")
    for name, rows in timings.groupby("algorithm", sort=False):
        fit = _fit_of(panel.fits, name, "seconds")
        handles.append(_draw_times(axes, rows, fit, looks[name], name))
        if fit and name == claimant:
            _draw_claim(axes, rows, fit)
    for row in panel.where(algorithm=claimant).crossovers.itertuples():
        if row.crossover_n > 0 and not row.note and not row.extrapolated:
            axes.axvline(row.crossover_n, ymax=0.62, color=looks[claimant][0], linewidth=0.7, linestyle="-.")
    axes.legend(handles=handles, loc="upper left", borderaxespad=0.1, labelspacing=0.2, handlelength=1.4)
    reached = timings.n[timings.status == "ok"]
    sizes, (low, high) = reached if reached.nunique() > 1 else timings.n, axes.get_ylim() if len(reached) else (1e-3, 1)
    axes.set_xlim(sizes.min() / 1.15, sizes.max() * 1.15)
    axes.set_ylim(low, max(high * (high / low) ** 0.3, 12 * low))  # Room for the legend.
    power_ticks(axes.xaxis, 2, 9)
    power_ticks(axes.yaxis, 10, 7)


def _style_ratio(bottom: Any) -> None:
    power_ticks(bottom.xaxis, 2, 9)
    low, high = bottom.get_ylim()
    low, high = min(low, 0.45), max(high, 2.2)
    step = math.ceil(math.log2(high / low) / 4)
    bottom.yaxis.set_major_locator(FixedLocator([2.0 ** (step * power) for power in range(-5, 6)]))
    bottom.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:.0f}" if y >= 1 else f"1/{1 / y:.0f}"))
    bottom.yaxis.set_minor_locator(NullLocator())
    bottom.set_ylim(low, high)
    bottom.set_xlabel("n", labelpad=1)


def _draw_panel(top: Any, bottom: Any, panel: Results, looks: Looks) -> str:
    """Returns the claim that the lower panel divides by."""
    fits, claimants = panel.fits, list(panel.claims.algorithm)
    stated = fits[(fits.metric == "seconds") & (fits.claim != "") & (fits.role == "claim")]
    held = next(stated.sort_values("algorithm", key=lambda a: ~a.isin(claimants), kind="stable").itertuples(), None)
    draw_race(top, panel, looks, held.algorithm if held else "")
    top.tick_params(labelbottom=False)
    bottom.set(xscale="log", yscale="log", xlim=top.get_xlim())
    bottom.axhline(1, **GUIDE, linestyle="--")
    for name, rows in panel.timings.groupby("algorithm", sort=False):
        if held and (fit := _fit_of(fits, name, "seconds")) and fit.sizes > 1:
            _draw_ratio(bottom, rows, fit, held.claim, looks[name][0])
    _style_ratio(bottom)
    return held.claim if held else ""


def _caption(results: Results) -> list[str]:
    lines = []
    for row in results.claims.itertuples():
        verdicts = f"time: {row.time_verdict}" + (f", work: {row.work_verdict}" if row.work_verdict else "")
        departure = f" Departure: {row.departure}." if row.departure else ""
        lines.append(f"{method_text(row)} against {claim_text(row.claim)}, worst family. {verdicts}.{departure}")
    lines.append(
        "Upper panels: each size's value and the range of its timings, and the fitted slope ± its 95% interval. "
        "Hollow points are too near the call overhead to be fitted. Dashed: the claimed curve. "
        "Dash-dotted: where the method overtakes the baseline. Lower panels: seconds (solid), work (dotted) and any "
        "instructions (dash-dotted) over the claimed curve, scaled to start at 1."
    )
    return [part for line in lines for part in textwrap.wrap(line, 175)]


def scaling_figure(results: Results, looks: Looks) -> Figure:
    first, caption = next(results.fits.itertuples()), _caption(results)
    panels = results.fits[["experiment", "phase", "family"]].drop_duplicates()
    panels = sorted(panels.to_numpy().tolist(), key=lambda panel: panel[1] == "move")
    shared = results.fits.experiment.nunique() > 1
    columns = 4 if len(panels) in (4, 7, 8) or len(panels) > 9 else min(3, len(panels))
    tall = _PANEL * (2 if columns == 1 else 1)
    row_height, width = tall + _GAP + _RATIO + _BELOW, _WIDTH / columns
    height = _TOP + math.ceil(len(panels) / columns) * row_height + _LINE * len(caption) - 0.15
    figure = Figure((_WIDTH, height))
    for at, (experiment, phase, family) in enumerate(panels):
        left, base = at % columns * width + _LEFT, height - _TOP - at // columns * row_height - tall
        top, bottom = (
            figure.add_axes((left / _WIDTH, y / height, (width - _LEFT - 0.1) / _WIDTH, size / height))
            for y, size in ((base, tall), (base - _GAP - _RATIO, _RATIO))
        )
        claim = _draw_panel(top, bottom, results.where(experiment=experiment, phase=phase, family=family), looks)
        second = experiment if shared else "" if phase == "total" else phase
        top.set_title(f"{family}\n{second}".strip(), loc="left", y=1.0, pad=3)
        if first_of_kind := at % columns == 0 or phase != panels[at - 1][1]:
            top.set_ylabel("seconds per move" if phase == "move" else "seconds")
        if first_of_kind or shared:
            bottom.set_ylabel(f"÷ {claim_text(claim).partition(' ~')[0]}" if claim else "no claim", labelpad=1)
    title = f"{first.title} ({theorem_text(first.theorem)})" if first.theorem else first.title
    figure.text(0.1 / _WIDTH, 1 - 0.15 / height, title, fontsize=12, fontweight="bold", va="top")
    figure.text(
        0.1 / _WIDTH, 0.08 / height, "\n".join(caption), fontsize=7.2, va="bottom", color="#333333", linespacing=1.4
    )
    return figure
