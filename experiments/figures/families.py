"""The picture of a family: an instance in its true proportions, with its tour, a close-up, and why it is hard."""

import textwrap
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.solving.tours import pyramidal_tour
from finetsp.experiments.figures.style import RC, save
from finetsp.experiments.planning.plugins import summary_of
from finetsp.experiments.planning.registry import PROBLEMS

_CLOSE_UP = 30  # Points.
_FLAT = 20  # A thumbnail shows only the first points of an input that is this many times wider than high.
_MOST_ROWS = 200  # Of a matrix.


def _draw_points(axes: Any, points: Array, order: Array | None, size: float) -> Any:
    """From dark to light in their order."""
    if order is not None:
        axes.plot(*points[np.append(order, order[0])].T, color="#999999", linewidth=0.5, zorder=1)
    axes.set_aspect("equal", adjustable="datalim")
    shades = {"c": np.arange(len(points)), "cmap": "viridis", "vmax": 1.15 * len(points)}
    return axes.scatter(*points.T, s=size, linewidths=0, zorder=2, **shades)


def thumbnail(sample: Array, is_tour: bool) -> Figure:
    """Nothing is stretched, since a stretched strip would look like a square. A matrix is a square of shades."""
    figure = Figure((1.0, 1.0))
    axes: Any = figure.add_axes((0.03, 0.03, 0.94, 0.94))
    axes.set_axis_off()
    if sample.shape[1] != 2:
        axes.imshow(sample, cmap="Blues")
        return figure
    width, height = np.ptp(sample, axis=0)
    if height and width > _FLAT * height:
        sample, is_tour = sample[:_FLAT], False
    _draw_points(axes, sample, np.arange(len(sample)) if is_tour else None, 2.5)
    return figure


def has_a_given_tour(problem: str) -> bool:
    return bool(PROBLEMS[problem].k) or problem == "planar_count"


def _tour_of(problem: str, points: Array) -> Array:
    """The given tour, or else the one that the problem asks for."""
    if has_a_given_tour(problem):
        return np.arange(len(points))
    return pyramidal_tour(points, "bottleneck" if problem.startswith("bottleneck") else "length").order


def _zoom(axes: Any, points: Array) -> None:
    """On the points nearest to the one in the middle of the order."""
    centre = points[len(points) // 2]
    reach = np.sort(abs(points - centre).max(axis=1))[min(_CLOSE_UP, len(points) - 1)]
    reach = max(reach, 1e-9 * abs(centre).max()) or 1.0
    axes.set(adjustable="box", xlim=(centre[0] - reach, centre[0] + reach), ylim=(centre[1] - reach, centre[1] + reach))


def save_family(path: Path, problem: str, family: str, array: Array) -> None:
    with matplotlib.rc_context(RC | {"agg.path.chunksize": 5000, "axes.grid": False}):
        figure = Figure((10, 5.4), layout="constrained")
        why = textwrap.fill(summary_of(PROBLEMS[problem].families[family]).replace("`", ""), 130)
        figure.suptitle(f"{family}, n = {len(array):,}\n{why}", x=0.01, ha="left", fontsize=10)
        if array.shape[1] != 2 and problem != "disk_union":
            axes = figure.add_subplot(title=f"The weights between the first {min(len(array), _MOST_ROWS)} vertices")
            figure.colorbar(axes.imshow(array[:_MOST_ROWS, :_MOST_ROWS], cmap="Blues"))
        else:
            are_disks = problem == "disk_union"
            points = np.vstack(np.hsplit(array, array.shape[1] // 2))
            order = None if are_disks else _tour_of(problem, points)
            whole, close = figure.subplots(1, 2)
            whole.set_title("Centres, then queries" if are_disks else "The points, from dark to light, and the tour")
            _draw_points(whole, points, order, min(12.0, 8000 / len(points) + 1))
            close.set_title("A close-up")
            _draw_points(close, points, order, 14)
            _zoom(close, points)
        save(figure, path)
