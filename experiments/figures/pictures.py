"""A small picture of a solved instance of each problem."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.experiments.figures.style import ORIGIN_LOOKS
from finetsp.experiments.figures.tours import Marks, draw_tour
from finetsp.experiments.problems.examples import SolvedDisks, SolvedMove, SolvedTour

_BLUE, _GREEN, _RED = (ORIGIN_LOOKS[origin].colour for origin in ("paper", "ours", "user"))


def _draw_disks(axes: Any, solved: SolvedDisks) -> None:
    for centre in solved.centres:
        axes.add_patch(Circle(centre, solved.radius, facecolor=_BLUE, edgecolor=_BLUE, alpha=0.2))
    axes.plot(*solved.queries[solved.inside].T, "o", color=_GREEN, label="in a disk")
    axes.plot(*solved.queries[~solved.inside].T, "X", color=_RED, markersize=6, label="in none")


def example_figure(solved: SolvedTour | SolvedMove | SolvedDisks) -> Figure:
    figure = Figure((3.6, 2.5), layout="constrained")
    axes = figure.add_subplot(aspect="equal")
    axes.set_axis_off()
    if isinstance(solved, SolvedTour):
        numbers = [str(vertex + 1) for vertex in range(len(solved.points))]
        marks = Marks(numbers, turn=len(solved.points) - 1, longest=solved.longest)
        draw_tour(axes, Instance.from_points(solved.points), solved.order, marks)
    elif isinstance(solved, SolvedMove):
        marks = Marks(move=Move(0, solved.removed, solved.added))
        draw_tour(axes, Instance.from_points(solved.points), np.arange(len(solved.points)), marks)
    else:
        _draw_disks(axes, solved)
    figure.legend(loc="outside lower center", ncols=3, columnspacing=1.0, handlelength=1.6)
    return figure
