"""The look that all figures share, and how they are saved."""

import math
from pathlib import Path
from typing import Any

from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

from finetsp.experiments.figures.words import SUPERSCRIPTS
from finetsp.files.text import naming
from finetsp.files.writing import replacing

Looks = dict[str, tuple[str, str]]

RC: Any = {
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": "#ececec",
    "grid.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # Names from configs stay text.
}

# Okabe and Ito's colours, which colour-blind readers can tell apart. Markers repeat the distinction.
_BASELINE, _PAPER, _GREEN, _ORANGE = ("#333333", "s"), ("#0072B2", "o"), ("#009E73", "^"), ("#E69F00", "D")
_LOOKS = {
    **dict.fromkeys(["quadratic", "enumerate", "scan", "rescan", "negative_triangle"], _BASELINE),
    **dict.fromkeys(["voronoi", "disks", "dp", "trees", "lifted", "triangle_to_3opt"], _PAPER),
    **dict.fromkeys(["kdtree", "bisection", "pruned", "radius", "three_opt_to_triangle"], _GREEN),
    "auto": _ORANGE,
    "detour": ("#CC79A7", "P"),
}
_SPARE = [("#D55E00", "v"), ("#56B4E9", "X"), ("#999933", "*"), ("#882255", "<")]


def looks(algorithms: Any) -> Looks:
    """A colour and a marker for each method. A built-in one has the same in every figure."""
    others = [name for name in dict.fromkeys(algorithms) if name not in _LOOKS]
    used = {_LOOKS.get(name) for name in algorithms}
    spare = [*_SPARE, *(look for look in dict.fromkeys(_LOOKS.values()) if look not in used)]
    return _LOOKS | {name: spare[at % len(spare)] for at, name in enumerate(others)}


def power_ticks(axis: Any, base: int, count: int) -> None:
    """A few ticks at powers of the base. Minor ticks would take most of the drawing time."""

    def label(value: float, _: object) -> str:
        return f"{base}{str(round(math.log(value, base))).translate(SUPERSCRIPTS)}"

    axis.set_major_locator(LogLocator(base, numticks=count))
    axis.set_major_formatter(FuncFormatter(label))
    axis.set_minor_locator(NullLocator())


def save(figure: Any, path: Path) -> None:
    kind = path.suffix[1:].lower()
    with naming(path), replacing(path) as temporary:
        undated = {"metadata": {"CreationDate": None}} if kind == "pdf" else {}
        figure.savefig(temporary, format=kind, dpi=160, **undated)
