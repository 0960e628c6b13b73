"""The pictures of docs/primer.md."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from finetsp import plot_scaling
from finetsp.experiments.figures.pictures import example_figure
from finetsp.experiments.figures.style import RC, save_small
from finetsp.experiments.problems.examples import solved_example

_DPI = 120
# x, y and the cost so far.
_SITES = np.array([[1, 1, 0], [2, 4, 1], [3, 2, 1.4], [5, 4, 0.3], [5, 1, 1.5], [7, 2, 0], [8, 4, 1.6], [9, 1, 1.2]])


def _voronoi_figure() -> Figure:
    figure = Figure((4.4, 2.3), layout="constrained")
    axes = figure.add_subplot()
    x, y = np.meshgrid(np.linspace(0, 10, 600), np.linspace(0, 5, 300))
    cheapest = np.argmin([cost + np.hypot(x - at_x, y - at_y) for at_x, at_y, cost in _SITES], axis=0)
    axes.imshow(cheapest, cmap="Pastel2", origin="lower", extent=(0, 10, 0, 5))
    for at_x, at_y, cost in _SITES:
        axes.plot(at_x, at_y, "k.")
        axes.annotate(f"+{cost:g}", (at_x, at_y), (3, 3), textcoords="offset points")
    axes.set_axis_off()
    return figure


def _slope_figure(results: Path) -> Figure:
    figure = Figure((6.4, 4.2), layout="constrained")
    axes = plot_scaling(results, "pyramidal", "uniform", ax=figure.add_subplot())
    low, high = axes.get_ylim()
    axes.set_ylim(low, 10 * high)  # Room for the legend.
    return figure


def draw_primer(results: Path, folder: Path) -> None:
    folder.mkdir()
    with matplotlib.rc_context(RC):
        figures = {problem: example_figure(solved_example(problem)) for problem in ("bitonic", "best_move")}
        figures |= {"voronoi": _voronoi_figure(), "slope": _slope_figure(results)}
        for name, figure in figures.items():
            save_small(figure, folder / f"{name}.png", _DPI)
