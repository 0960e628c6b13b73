"""A picture of one tour."""

from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from finetsp.experiments.figures.style import RC
from finetsp.files.text import naming
from finetsp.files.writing import replacing


def draw_tour(path: Path, points: NDArray[np.float64], title: str) -> None:
    """Draw the closed tour through these points, in their order."""
    thinning = min(1.0, (200 / len(points)) ** 0.35)
    with matplotlib.rc_context(RC | {"agg.path.chunksize": 5000}):
        figure = Figure((7, 6), layout="constrained")
        axes = figure.add_subplot(title=title)
        axes.set_aspect("equal", adjustable="datalim")
        axes.plot(*np.vstack([points, points[:1]]).T, color="#0072B2", linewidth=thinning)
        axes.plot(*points.T, ".", color="#333333", markersize=5 * thinning, markeredgewidth=0)
        with naming(path), replacing(path) as temporary:
            figure.savefig(temporary, dpi=160, format=path.suffix[1:].lower())
