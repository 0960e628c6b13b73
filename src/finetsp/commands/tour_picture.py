"""The picture of a tour that `--plot` writes."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array
from finetsp.experiments.figures.style import RC, save
from finetsp.experiments.figures.tours import MOST_LABELS, Marks, draw_tour, drawn_points, thinning_for


def save_tour(path: Path, instance: Instance, order: Array, title: str, move: Move | None, turn: int | None) -> None:
    """A small tour has its file's names, or else its ids. Beside a large one stands a close-up of the move."""
    is_small = instance.n <= MOST_LABELS
    marks = Marks(
        [str(each) for each in instance.names or instance.ids] if is_small else (), move, turn, start=is_small
    )
    has_close_up = move is not None and not is_small
    with matplotlib.rc_context(RC | {"agg.path.chunksize": 5000}):
        figure = Figure((12 if has_close_up else 7, 6), layout="constrained")
        whole = figure.add_subplot(1, 1 + has_close_up, 1, title=title)
        draw_tour(whole, instance, order, marks, thinning_for(instance.n))
        if move or is_small or turn is not None:
            figure.legend(loc="outside lower center", ncols=4)
        if move and has_close_up:
            ends, close = drawn_points(instance)[np.ravel(move.removed)], figure.add_subplot(1, 2, 2, title="The move")
            draw_tour(close, instance, order, marks)
            middle, reach = (ends.max(axis=0) + ends.min(axis=0)) / 2, 0.8 * np.ptp(ends, axis=0).max() or 1.0
            xlim, ylim = zip(middle - reach, middle + reach, strict=True)
            close.set(adjustable="box", xlim=xlim, ylim=ylim)
        save(figure, path)
