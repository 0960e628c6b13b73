"""Time or steps against size, for one experiment on one family. It follows the caller's `rcParams`."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.figures.style import BRACKET, GUIDE, Look, given_or_current, looks, power_ticks, size_ticks
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.judging.answers import own_claims
from finetsp.experiments.judging.results import Results, read_results
from finetsp.experiments.judging.series import overhead_of, size_values
from finetsp.experiments.tables.words import claim_text, outsiders_text

METRIC_NAMES = {"seconds": "time", "work": "steps", "instructions": "instructions"}
DASHED = "dashed: the claimed growth, from the first fitted size"
_CLOCKS = {"cpu": "CPU time", "wall": "wall clock"}


def fit_to_draw(fits: pd.DataFrame, algorithm: str, metric: str) -> Any:
    rows = fits[(fits.algorithm == algorithm) & (fits.metric == metric) & (fits.role == "claim")]
    return next(rows.itertuples(), None)


def claimants(panel: Results) -> list[Any]:
    """The fit of each rival that makes a claim of its own. Users' methods come first."""
    chosen = own_claims(panel.fits[panel.fits.metric == "seconds"]).drop_duplicates("algorithm")
    return sorted(chosen.itertuples(), key=lambda fit: (fit.origin != "user", fit.algorithm == fit.baseline))


def brackets(panel: Results) -> pd.DataFrame:
    """The two sizes between which the first claimant overtakes the baseline."""
    own = panel.crossovers[panel.crossovers.algorithm.isin([fit.algorithm for fit in claimants(panel)[:1]])]
    return own.dropna(subset=["crossover_low", "crossover_high"])


def _draw_method(axes: Any, rows: pd.DataFrame, fit: Any, look: Look, metric: str) -> None:
    """Sizes that were not fitted are hollow."""
    values = size_values(rows, metric)
    fitted = values[values.index >= (fit.n_min if fit else math.inf)]
    spread = rows[rows.n.isin(values.index)].groupby("n")[metric]
    marks = {"marker": look.marker, "linestyle": "", "color": look.colour}
    axes.vlines(values.index, spread.min(), spread.max(), color=look.colour, linewidth=0.8)
    axes.plot(values.index, values, markerfacecolor="white", markeredgewidth=0.7, **marks)
    axes.plot(fitted.index, fitted, **marks)
    if len(fitted) > 1 and not math.isnan(fit.slope):
        n, overhead = fitted.index.to_numpy(float), overhead_of(rows, metric)
        scale = np.exp(np.log(((fitted - overhead) / n**fit.slope)[fitted > overhead]).mean())
        axes.plot(n, overhead + scale * n**fit.slope, "-", color=look.colour, linewidth=1.0)


def _draw_claim(axes: Any, rows: pd.DataFrame, fit: Any, look: Look) -> None:
    """The claimed curve through the method's first fitted size, so that any excess shows as a gap."""
    values, overhead = size_values(rows, fit.metric), overhead_of(rows, fit.metric)
    if fit.n_min in values.index:
        claim, n = parse_claim(fit.claim), np.geomspace(fit.n_min, fit.n_max, 20)
        scale = (values[fit.n_min] - overhead) / claim(fit.n_min)
        axes.plot(n, [overhead + scale * claim(size) for size in n], "--", color=look.colour, linewidth=0.7, zorder=1)


def _finding(fit: Any, has_a_claim: bool, clock: str) -> str:
    """What the legend says of a method, beside its name."""
    parts = [
        "no slope" if fit is None or math.isnan(fit.slope) else f"slope of {METRIC_NAMES[fit.metric]} {fit.slope:.2f}"
    ]
    if clock:
        parts[0] += f" ({clock})"
    if has_a_claim:
        parts.append(f"{claim_text(fit.claim)}: {fit.verdict}")
    return "; ".join(parts)


def _frame(axes: Any, panel: Results, clocks: Sequence[str], metric: str) -> None:
    timings = panel.timings
    reached = timings.n[timings.status == "ok"]
    sizes = reached if reached.nunique() > 1 else timings.n
    low, high = axes.get_ylim() if len(reached) else (1e-3, 1)
    axes.set_xlim(sizes.min() / 1.15, sizes.max() * 1.15)
    axes.set_ylim(low, max(high, 12 * low))
    size_ticks(axes.xaxis)
    power_ticks(axes.yaxis, 10, 7)
    unit = "seconds" if metric == "seconds" else "counted steps"
    if (timings.phase == "move").all():
        unit += " per move"
    axes.set_ylabel(f"{unit} ({_CLOCKS[clocks[0]]})" if len(clocks) == 1 else unit)
    axes.set_xlabel("size n")


def draw_times(
    axes: Any, panel: Results, chosen: dict[str, Look], metric: str, with_names: bool = True
) -> list[Line2D]:
    """Returns the entries for a legend. Each names its clock, if the panel has two."""
    axes.set(xscale="log", yscale="log")
    clocks = [clock for clock in panel.timings.clock.unique() if clock in _CLOCKS and metric == "seconds"]
    claiming, entries = [fit.algorithm for fit in claimants(panel)], []
    for name, rows in panel.timings.groupby("algorithm", sort=False):
        fit, look = fit_to_draw(panel.fits, name, metric), chosen[name]
        _draw_method(axes, rows, fit, look, metric)
        has_a_claim = fit is not None and name in claiming
        if has_a_claim:
            _draw_claim(axes, rows, fit, look)
        label = _finding(fit, has_a_claim, _CLOCKS.get(rows.clock.iloc[0], "") if len(clocks) > 1 else "")
        if with_names:
            label = f"{outsiders_text(fit) if fit else name}: {label}"
        entries.append(Line2D([], [], color=look.colour, marker=look.marker, linestyle="", label=label))
    _frame(axes, panel, clocks, metric)
    return entries


def mark_crossover(axes: Any, panel: Results, chosen: dict[str, Look]) -> None:
    for row in brackets(panel).itertuples():
        axes.axvspan(row.crossover_low, row.crossover_high, ymax=0.06, color=chosen[row.algorithm].colour, **BRACKET)


def plot_scaling(
    results: str | os.PathLike[str],
    experiment: str,
    family: str,
    methods: Sequence[str] | None = None,
    ax: Axes | None = None,
    *,
    steps: bool = False,
) -> Axes:
    """Draw time against size for one experiment on one family, on log-log axes.

    Each method has its times, its fitted line, and a dashed line with the slope of its claim.

    Parameters
    ----------
    results
        The folder of a run's tables, such as "results/quick".
    experiment, family
        As in its fits.csv.
    methods
        Those to draw. It defaults to all.
    ax
        Where to draw. It defaults to pyplot's current axes.
    steps
        Whether to draw the counted steps in place of the time.
    """
    run = read_results(Path(results))
    require_known("experiment", experiment, list(run.fits.experiment.unique()))
    run = run.of(experiment)
    require_known(f"family of {experiment}", family, list(run.fits.family.unique()))
    names = [methods] if isinstance(methods, str) else list(methods or run.fits.algorithm.unique())
    for name in names:
        require_known(f"method of {experiment}", name, list(run.fits.algorithm.unique()))
    phase = "move" if (run.fits.phase == "move").any() else run.fits.phase.iloc[0]
    panel = run.where(family=family, algorithm=names, phase=phase)
    if steps and not (panel.timings.work > 0).any():
        raise InputError(f"these methods of {experiment} count no steps")
    axes = given_or_current(ax)
    entries = draw_times(axes, panel, looks(run.fits), "work" if steps else "seconds")
    if claimants(panel):
        entries.append(Line2D([], [], linestyle="--", label=DASHED, **GUIDE))
    axes.set_title(f"{run.fits.title.iloc[0]}, on {family}", parse_math=False)
    for text in axes.legend(handles=entries, loc="upper left").get_texts():
        text.set_parse_math(False)
    return axes
