"""Pictures of a tour, and of a move on it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from finetsp.algorithms.model.checks import as_order
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Edge, Move
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.experiments.figures.style import ORIGIN_LOOKS, given_or_current

MOST_LABELS = 60
_DARK, _BLUE, _GREEN, _RED = (ORIGIN_LOOKS[origin].colour for origin in ("classic", "paper", "ours", "user"))
_FARTHEST_LATITUDE = 85.0  # A map is scaled for no higher one.


class Marks(NamedTuple):
    """What is drawn beside the tour."""

    labels: Sequence[str] = ()  # By vertex.
    move: Move | None = None
    turn: int | None = None  # The vertex at which the way out ends, and the way back begins.
    longest: Edge | None = None
    start: bool = False  # Whether the tour's first stop is marked.


def drawn_points(instance: Instance) -> Array:
    """Places on both sides of the date line are drawn together, at longitudes from 0 to 360."""
    if instance.layout is None:
        raise InputError("a tour needs coordinates to be drawn, and this instance has only a matrix")
    if instance.is_on_the_globe and np.ptp(instance.layout[:, 0] % 360) < np.ptp(instance.layout[:, 0]) / 2:
        return np.column_stack([instance.layout[:, 0] % 360, instance.layout[:, 1]])
    return instance.layout


def _frame(axes: Any, instance: Instance, points: Array) -> None:
    """On a map, a degree of longitude is as long as it is at the middle latitude."""
    across, up = instance.axis_names
    aspect = 1.0
    if instance.is_on_the_globe:
        across, up = "longitude (degrees)", "latitude (degrees)"
        middle = abs(points[:, 1].min() + points[:, 1].max()) / 2
        aspect = 1 / math.cos(math.radians(min(middle, _FARTHEST_LATITUDE)))
    axes.set_aspect(aspect, adjustable="datalim")
    axes.set_xlabel(across, parse_math=False)
    axes.set_ylabel(up, parse_math=False)


def _draw_edges(axes: Any, points: Array, edges: Sequence[Edge], label: str, **look: Any) -> None:
    axes.add_collection(LineCollection(list(points[np.array(edges)]), label=label, linewidths=2.4, zorder=2.5, **look))


def draw_tour(axes: Any, instance: Instance, order: Array, marks: Marks, thinning: float = 1.0) -> None:
    points = drawn_points(instance)
    closed = points[np.append(order, order[0])]
    if marks.turn is None:
        axes.plot(*closed.T, color=_BLUE, linewidth=thinning, label="tour")
    else:
        turn = int(np.argmax(order == marks.turn))
        axes.plot(*closed[: turn + 1].T, color=_BLUE, linewidth=1.3 * thinning, label="way out")
        axes.plot(*closed[turn:].T, "--", color=_GREEN, linewidth=1.3 * thinning, label="way back")
    axes.plot(*points.T, ".", color=_DARK, markersize=5 * thinning, markeredgewidth=0, zorder=3)
    if marks.start:
        axes.plot(*points[order[0]], "*", color=_RED, markersize=13, label="start", zorder=3)
        arrow = FancyArrowPatch(closed[0], closed[:2].mean(axis=0), arrowstyle="-|>", mutation_scale=14, color=_BLUE)
        axes.add_patch(arrow)
    if marks.move:
        _draw_edges(axes, points, marks.move.removed, "removed", colors=_RED)
        _draw_edges(axes, points, marks.move.added, "added", colors=_GREEN, linestyles="dashed")
    if marks.longest:
        _draw_edges(axes, points, [marks.longest], "longest edge", colors=_RED)
    for label, point in zip(marks.labels, points, strict=False):
        style = {"textcoords": "offset points", "fontsize": "small", "parse_math": False, "zorder": 4}
        axes.annotate(label, point, (3, 3), **style)
    _frame(axes, instance, points)


def thinning_for(n: int) -> float:
    return float(min(1.0, (200 / n) ** 0.35))


def plot_tour(
    instance: Instance | ArrayLike, order: ArrayLike, move: Move | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a tour, and the edges that a move removes from it and adds.

    Up to 60 vertices get their numbers, which count from 0 as in `Move`, and any names. A star marks the start.

    Parameters
    ----------
    instance
        An instance with coordinates, or points in the plane.
    order
        Each vertex once.
    move
        A move on this tour.
    ax
        Where to draw. It defaults to pyplot's current axes.
    """
    instance = instance if isinstance(instance, Instance) else Instance.from_points(instance)
    vertices = as_order(order, instance.n)
    if move is not None and not isinstance(move, Move):
        raise InputError(f"move must be a Move or None, not {type(move).__name__}")
    if move:
        move.apply(vertices)  # It refuses a move of another tour.
    axes = given_or_current(ax)
    marks = Marks(move=move)
    if instance.n <= MOST_LABELS:
        labels = [f"{vertex} {name}".strip() for vertex, name in enumerate(instance.names or [""] * instance.n)]
        marks = Marks(labels, move, start=True)
    draw_tour(axes, instance, vertices, marks, thinning_for(instance.n))
    if move:
        axes.legend()
    return axes
