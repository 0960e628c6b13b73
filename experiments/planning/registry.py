"""The problems that a config can name, with their families. Their methods are those of the library's own lists."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from finetsp.algorithms.model.method import Method
from finetsp.experiments.planning.plugins import load

PROGRAM = "program"  # What an experiment without a `problem` poses.


@dataclass(frozen=True)
class ProblemEntry:
    adapter: str  # module:Class. It is imported only when its methods are asked for, since that loads Numba.
    families: dict[str, str]  # Name -> module:function.
    k: range | None = None
    phases: tuple[str, ...] = ("total",)
    classic_bound: str = "n^2"  # The baseline's. It may hold {k}.
    takes_commands: bool = True  # Whether its answer is a number, or yes or no.
    referee: str = "auto"  # The method that checks a user's answers where no other reaches.

    @property
    def methods(self) -> Mapping[str, Method]:
        """The baseline is first."""
        adapter: Any = load(self.adapter)
        return adapter.methods

    @property
    def baseline(self) -> str:
        return next(iter(self.methods))


def _adapter(module: str, name: str) -> str:
    return f"finetsp.experiments.problems.{module}:{name}"


def _families(module: str, *names: str) -> dict[str, str]:
    return {name: f"finetsp.generators.{module}:{name}" for name in names}


_POINTS = _families("points", "uniform", "clustered", "grid", "line", "strip", "spiral", "parabola")
_GRAPHS = _families("graphs", "random_weights", "random_weights_nearest", "euclidean", "euclidean_nearest")
_OPTIMA = _families("local_optima", "euclidean_3_optimal", "triangle_free_3_optimal")
_MOVE_INPUTS = {
    **_GRAPHS,
    **_families("local_optima", "locally_optimal", "triangle_reduction", "tolls"),
    **_OPTIMA,
    **_families("planar_tours", "grazing", "long_edges"),
}
_BOTTLENECKS = {
    **_families("points", "uniform", "shuffled", "grid", "strip", "spiral"),
    **_families("bottlenecks", "facing_arcs", "disjointness", "emptying", "two_columns"),
}
_PLANAR_TOURS = {
    **_families("planar_tours", "uniform", "clustered", "grid", "circle", "nested", "long_edges", "two_lines"),
    **_families("planar_tours", "collinear", "planted", "lattice"),
    **_families("planar_tours", "many_rings", "many_scales", "doubling_line", "spokes"),
    **_families("planar_tours", "grazing", "grazing_mirrored"),
}

PROBLEMS = {
    "pyramidal": ProblemEntry(
        _adapter("tours", "ShortestTour"), _POINTS | _families("points", "shuffled", "fan", "focus")
    ),
    "bitonic": ProblemEntry(_adapter("tours", "BitonicTour"), _POINTS | _families("points", "wall", "zigzag")),
    "disk_union": ProblemEntry(
        _adapter("disks", "Coverage"),
        _families("disks", "uniform", "dense", "facing_arcs", "sorted_arcs"),
        takes_commands=False,
        referee="disks",
    ),
    "bottleneck_decision": ProblemEntry(_adapter("disks", "Decision"), _BOTTLENECKS, referee="disks"),
    "bottleneck": ProblemEntry(_adapter("tours", "BottleneckTour"), _BOTTLENECKS),
    "triangle_reduction": ProblemEntry(
        _adapter("triangles", "Triangles"),
        _OPTIMA,
        classic_bound="n^3",
        referee="negative_triangle",
    ),
    "best_move": ProblemEntry(_adapter("moves", "BestMove"), _MOVE_INPUTS, k=range(2, 8), classic_bound="n^{k}"),
    "plain_best_move": ProblemEntry(
        _adapter("plain", "PlainBestMove"), _MOVE_INPUTS, referee="tandem", k=range(2, 8), classic_bound="n^{k}"
    ),
    "local_search": ProblemEntry(
        _adapter("descents", "Descent"),
        _GRAPHS,
        k=range(2, 4),
        phases=("setup", "move"),
        takes_commands=False,
        classic_bound="n^{k}",
    ),
    "planar": ProblemEntry(_adapter("detection", "Detection"), _PLANAR_TOURS, k=range(2, 4), classic_bound="n^{k}"),
    "planar_count": ProblemEntry(
        _adapter("counting", "MoveCount"), _families("random_tours", "uniform", "clustered", "hub", "rectangle")
    ),
}
ENTRIES = PROBLEMS | {PROGRAM: ProblemEntry(_adapter("anything", "Anything"), {}, classic_bound="")}


@dataclass(frozen=True)
class FileTask:
    """A problem that is posed on users' files. Tours and pyramidal orders are the file's, unless `by_x`."""

    name: str
    problem: str
    k: int | None = None
    planar: bool = True
    by_x: bool = False
    special_case_of: str = ""  # A problem whose methods solve this one too.


FILE_TASKS = (
    FileTask("pyramidal", "pyramidal"),
    FileTask("bitonic", "bitonic", by_x=True, special_case_of="pyramidal"),
    FileTask("bitonic_bottleneck", "bottleneck", by_x=True),
    *(FileTask(f"best_{k}_move", "best_move", k, planar=False) for k in (2, 3, 4)),
    *(FileTask(f"planar_{k}opt", "planar", k) for k in (2, 3)),
)
