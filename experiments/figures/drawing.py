"""Drawing a run's figures to files."""

import re
import sys
import textwrap
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from os import cpu_count, getpid
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.text import Text

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.figures.headline import headline_figure
from finetsp.experiments.figures.logarithms import logarithms_figure
from finetsp.experiments.figures.scaling import named_pages, panels_of, scaling_figure
from finetsp.experiments.figures.style import RC, save, save_small
from finetsp.experiments.figures.summary import summary_figure
from finetsp.experiments.figures.times import plot_scaling
from finetsp.experiments.judging.results import Results, read_results
from finetsp.experiments.processes import die_with_parent
from finetsp.experiments.tables.storage import make_table
from finetsp.files.text import naming, printable

_FOR_A_PAPER: Any = {"font.size": 8, "axes.titlesize": "medium", "lines.markersize": 3.5, "pdf.fonttype": 42}
_FOR_A_PAPER |= {"legend.frameon": False, "axes.spines.top": False, "axes.spines.right": False}
_LETTERS_PER_INCH = 135  # In a font of 1 point.
_OVERVIEWS = {"headline": headline_figure, "summary": summary_figure, "logarithms": logarithms_figure}


def _figures(results: Results, name: str, steps: bool) -> Iterator[tuple[str, Figure]]:
    """With the stems of their files."""
    if name not in results.figures:
        yield name, _OVERVIEWS[name](results)
        return
    own = results.of(results.figures[name])
    for stem, panels in named_pages(own, f"{name}.steps" if steps else name).items():
        yield stem, scaling_figure(own, panels, "work" if steps else "seconds")


def draw(results: Results, folder: Path, name: str, steps: bool = False) -> list[str]:
    require_known("figure", name, [*results.figures, *_OVERVIEWS])
    with naming(folder):
        folder.mkdir(parents=True, exist_ok=True)
    stems = []
    with matplotlib.rc_context(RC):
        for stem, figure in _figures(results, name, steps):
            save_small(figure, folder / f"{stem}.png")
            figure.set_layout_engine("none")  # The layout is done, and took as long as the drawing.
            save(figure, folder / f"{stem}.pdf")
            stems.append(stem)
    return stems


def draw_all(results_folder: Path, folder: Path, steps: bool = False) -> list[str]:
    """Draw every figure from the CSV files, and return the stems of their files."""
    results = read_results(results_folder)
    overviews = [name for name in _OVERVIEWS if name != "logarithms" or len(results.levels)]
    names = list(dict.fromkeys([*results.figures, *overviews]))
    if steps:
        names = list(results.of(results.timings.experiment[results.timings.work > 0].unique()).figures)
    if not names:
        raise InputError(f"{results_folder}: no method of this run counts steps")
    for name in names:
        if not re.fullmatch(r"\w[\w .-]{0,99}", name):
            raise InputError(f"{results_folder / 'fits.csv'}: experiment {name!r} cannot be the name of a file")
    draw_named = partial(draw, results, folder, steps=steps)
    if sys.platform != "linux":  # Windows cannot fork, and on macOS it is not safe.
        return [stem for name in names for stem in draw_named(name)]
    workers = min(len(names), cpu_count() or 1, 4)
    with ProcessPoolExecutor(workers, get_context("fork"), die_with_parent, (getpid(),)) as pool:
        return [stem for stems in pool.map(draw_named, names) for stem in stems]


def draw_one(
    results: Path,
    experiment: str,
    family: str,
    methods: Sequence[str],
    width: float,
    title: str | None,
    path: Path,
    steps: bool,
) -> None:
    """For a paper: as wide as asked, with its legend underneath. The user's matplotlibrc has the last word."""
    defaults = {key: value for key, value in _FOR_A_PAPER.items() if _is_at_its_default(key)}
    with matplotlib.rc_context(defaults | {"text.parse_math": False}):
        figure = Figure((width, 0.7 * width), layout="constrained")
        axes = plot_scaling(results, experiment, family, methods, figure.add_subplot(), steps=steps)
        size = matplotlib.rcParams["font.size"]
        letters = int(width * _LETTERS_PER_INCH / size)
        axes.set_title(textwrap.fill(printable(axes.get_title() if title is None else title), int(0.8 * letters)))
        legend: Any = axes.get_legend()
        labels = [textwrap.fill(text.get_text(), letters - 6) for text in legend.get_texts()]
        figure.legend(legend.legend_handles, labels, loc="outside lower center", handletextpad=0.3, borderpad=0)
        legend.remove()
        lines = sum(text.count("\n") + 1 for text in (*labels, axes.get_title()))
        figure.set_figheight(0.7 * width + lines * 1.6 * size / 72)
        save(figure, path, dpi=300)


def _is_at_its_default(key: Any) -> bool:
    return bool(matplotlib.rcParams[key] == matplotlib.rcParamsDefault[key])


def _as_plain_values(figure: Figure) -> None:
    """For columns that do not say what they measure."""
    for text in figure.findobj(Text):
        text.set_text(re.sub(r"^seconds\b|(?<=slope of )time|(?<=below: )time", "value", text.get_text()))


def draw_fits(fits: list[dict[str, Any]], timings: pd.DataFrame, title: str, path: Path) -> None:
    """The figure of an experiment, for a user's own table. All its panels go into the one file that was named."""
    if timings.empty:
        raise InputError(f"{path}: there is no time to draw")
    measured = make_table("timings", timings.to_dict("records"))
    named = [fit | {"claim": fit["claim"] or fit["growth"], "metric": "seconds"} for fit in fits]
    fitted = make_table("fits", named).assign(title=printable(title), origin="user", has_claim=True)
    for table in (measured, fitted):
        table["algorithm"] = table.algorithm.replace("", "all")
        for key in ("experiment", "algorithm", "family"):
            table[key] = table[key].map(printable)
    with matplotlib.rc_context(RC):
        results = Results(measured, fitted)
        figure = scaling_figure(results, panels_of(results))
        if any(fit["metric"] != "seconds" for fit in fits):
            _as_plain_values(figure)
        save(figure, path)
