"""Tour length against time, for our descents and Concorde's: the table, and its plot."""

from pathlib import Path
from typing import Any, NamedTuple

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from finetsp.experiments.figures.style import ORIGIN_LOOKS, RC, save_small
from finetsp.files.writing import write_text

TOUR_LENGTHS = "tour_lengths.csv"
STOPPED_DESCENT = "our 3-opt, stopped early"
_OURS, _THEIRS = ORIGIN_LOOKS["ours"].colour, ORIGIN_LOOKS["classic"].colour
_LOOKS: dict[str, dict[str, Any]] = {
    STOPPED_DESCENT: {"color": _OURS, "marker": ".", "linewidth": 0.8},
    "our 2-opt": {"color": _OURS, "marker": "o", "markersize": 8, "linestyle": ""},
    "our 3-opt": {"color": _OURS, "marker": "^", "markersize": 8, "linestyle": ""},
    "Concorde's 2-opt": {"color": _THEIRS, "marker": "o", "markersize": 8, "linestyle": ""},
    "Concorde's 3-opt": {"color": _THEIRS, "marker": "^", "markersize": 8, "linestyle": ""},
    "Concorde's linkern": {"color": _THEIRS, "marker": "s", "markersize": 8, "linestyle": ""},
}


class Point(NamedTuple):
    instance: str
    program: str
    seconds: float
    length: float


def write_points(path: Path, points: list[Point]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_text(path, pd.DataFrame(points).to_csv(index=False, float_format="%.10g", lineterminator="\n"))


def draw_lengths(table: Path, picture: Path) -> None:
    instances = pd.read_csv(table).groupby("instance", sort=False)
    with matplotlib.rc_context(RC):
        figure = Figure((11, 4), layout="constrained")
        panels = figure.subplots(1, len(instances), squeeze=False)[0]
        for axes, (name, rows) in zip(panels, instances, strict=True):
            for program, look in _LOOKS.items():
                own = rows[rows.program == program]
                axes.plot(own.seconds, 100 * (own.length / rows.length.min() - 1), label=program, **look)
            axes.set(title=name, xlabel="seconds, with the greedy start", xlim=(0, None))
            axes.locator_params(axis="x", nbins=5)
        panels[0].set_ylabel("percent longer than the shortest here")
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=len(_LOOKS))
        save_small(figure, picture)
