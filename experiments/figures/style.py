"""The look that all figures share, and how they are saved."""

import itertools
import math
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from PIL import Image

from finetsp.experiments.tables.words import SUPERSCRIPTS
from finetsp.files.text import naming, remark
from finetsp.files.writing import replacing


class Look(NamedTuple):
    colour: str
    marker: str


RC: Any = {
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#ececec",
    "grid.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "xtick.labelsize": 9,
    "ytick.labelsize": 9,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # Names from configs stay text.
}

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers repeat the distinction.
ORIGIN_LOOKS = {
    "classic": Look("#333333", "s"),
    "paper": Look("#0072B2", "o"),
    "ours": Look("#009E73", "^"),
    "user": Look("#D55E00", "v"),
}
# Methods that share their origin with a more important one of the same problem.
_SIDE_LOOKS = {
    "kdtree": Look("#E69F00", "D"),
    "radius": Look("#E69F00", "D"),
    "pruned": Look("#E69F00", "D"),
    "detour": Look("#56B4E9", "X"),
    "auto": Look("#CC79A7", "P"),
    "three_opt_to_triangle": Look("#56B4E9", "X"),
}
# For further methods. The two lengths have no common factor, so a pair does not come again for long.
_SPARE_COLOURS = ("#882255", "#999933", "#332288", "#44AA99", "#AA4499", "#117733", "#661100")
_SPARE_MARKERS = ("<", "*", ">", "h", "p", "d", "1", "x", "+", "2")
ANSWER_COLOURS = {"yes": "#1b7837", "yes in steps": "#a66900", "open": "#666666", "no": "#b2182b", "wrong": "#b2182b"}
_COLOURS = 64
_MISSING_GLYPHS = "the font lacks some characters of your names, which are drawn as boxes"
GUIDE: Any = {"color": "#777777", "linewidth": 1.1, "zorder": 1}
BRACKET: Any = {"alpha": 0.3, "linewidth": 0, "zorder": 1}


def looks(fits: pd.DataFrame) -> dict[str, Look]:
    """A colour and a marker for each method. A built-in one has the same wherever it has the same origin."""
    chosen: dict[str, Look] = {}
    spare = map(Look, itertools.cycle(_SPARE_COLOURS), itertools.cycle(_SPARE_MARKERS))
    for fit in fits.drop_duplicates("algorithm").itertuples():
        look = ORIGIN_LOOKS[fit.origin]
        if fit.origin != "user":
            look = _SIDE_LOOKS.get(fit.algorithm, look)
        chosen[fit.algorithm] = next(spare) if look in chosen.values() else look
    return chosen


def given_or_current(axes: Axes | None) -> Axes:
    if axes is not None:
        return axes
    from matplotlib import pyplot

    return pyplot.gca()


def power_ticks(axis: Any, base: int, count: int) -> None:
    """A few ticks at powers of the base. Minor ticks would take most of the drawing time."""

    def label(value: float, _: object) -> str:
        return f"{base}{str(round(math.log(value, base))).translate(SUPERSCRIPTS)}"

    axis.set_major_locator(LogLocator(base, numticks=count))
    axis.set_major_formatter(FuncFormatter(label))
    axis.set_minor_locator(NullLocator())


def size_ticks(axis: Any) -> None:
    """Powers of two; or plain numbers, where the axis spans too few of those."""
    low, high = axis.get_view_interval()
    power_ticks(axis, 2, 7)
    if high < 8 * low:
        axis.set_major_locator(MaxNLocator(4, integer=True))
        axis.set_major_formatter("{x:,.0f}")


def save(figure: Any, path: Path, dpi: int = 160) -> None:
    kind = path.suffix[1:].lower()
    undated = {"metadata": {"CreationDate": None}} if kind == "pdf" else {}
    with naming(path), replacing(path) as temporary, warnings.catch_warnings(record=True) as caught:
        figure.savefig(temporary, format=kind, dpi=dpi, **undated)
    doubts = [_MISSING_GLYPHS if "missing from" in str(each.message) else str(each.message) for each in caught]
    for doubt in dict.fromkeys(doubts):
        remark(f"{path.name}: {doubt}")


def save_small(figure: Any, path: Path, dpi: int = 160) -> None:
    """As a PNG file with a small palette, which takes a quarter of the space in a report or a repository."""
    save(figure, path, dpi)
    with Image.open(path) as image:
        reduced = image.convert("RGB").quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    with naming(path), replacing(path) as temporary:
        reduced.save(temporary, "png")
