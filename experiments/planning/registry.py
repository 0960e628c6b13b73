"""The problems that a config can name, with their methods and families. Reading it imports none of them."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ProblemEntry:
    adapter: str  # module:Class
    baseline: str
    methods: dict[str, str]  # Name -> how it departs from the paper.
    families: dict[str, str]  # Name -> module:function.
    k: range | None = None
    phases: tuple[str, ...] = field(default=("total",))


def _families(module: str, *names: str) -> dict[str, str]:
    return {name: f"finetsp.generators.{module}:{name}" for name in names}


_ADAPTERS = "finetsp.experiments.problems"
_OURS = "not in the paper"
_POINTS = _families("points", "uniform", "clustered", "shuffled", "grid", "line", "strip", "spiral", "parabola", "fan")
_GRAPHS = _families("graphs", "random_weights", "random_weights_nearest", "euclidean", "euclidean_nearest")
_BOTTLENECKS = _families("points", "uniform", "shuffled", "grid", "strip", "spiral") | _families(
    "bottlenecks", "facing_arcs", "disjointness", "emptying"
)
_TREAPS = "envelopes are treaps in a hashed grid, so bounds are expected"

PROBLEMS = {
    "pyramidal": ProblemEntry(
        f"{_ADAPTERS}.tours:ShortestTour",
        baseline="quadratic",
        methods={
            "quadratic": "",
            "voronoi": "bounds are expected, not worst-case; point location can cost one more log",
            "kdtree": f"{_OURS}; no worst-case bound",
            "auto": f"{_OURS}; kd-trees that hand over to diagrams",
        },
        families=_POINTS,
    ),
    "disk_union": ProblemEntry(
        f"{_ADAPTERS}.disks:Coverage",
        baseline="scan",
        methods={"scan": "", "disks": _TREAPS},
        families=_families("disks", "uniform", "dense", "facing_arcs", "sorted_arcs"),
    ),
    "bottleneck_decision": ProblemEntry(
        f"{_ADAPTERS}.disks:Decision",
        baseline="quadratic",
        methods={"quadratic": "", "disks": f"{_TREAPS}; a disk enters an envelope only when a query needs it"},
        families=_BOTTLENECKS,
    ),
    "bottleneck": ProblemEntry(
        f"{_ADAPTERS}.tours:BottleneckTour",
        baseline="quadratic",
        methods={
            "quadratic": "",
            "voronoi": "bounds are expected; one descent replaces the unions; diagrams are built when reached",
            "bisection": f"{_OURS}; Theorem 3 over the bits of the bound",
            "auto": f"{_OURS}; bisection under a budget",
        },
        families=_BOTTLENECKS,
    ),
    "triangle_reduction": ProblemEntry(
        f"{_ADAPTERS}.triangles:Triangles",
        baseline="negative_triangle",
        methods={"negative_triangle": "", "triangle_to_3opt": "", "three_opt_to_triangle": ""},
        families=_families("local_optima", "euclidean_3_optimal", "triangle_free_3_optimal"),
    ),
    "best_move": ProblemEntry(
        f"{_ADAPTERS}.moves:BestMove",
        baseline="enumerate",
        methods={
            "enumerate": "",
            "dp": "largest non-interfering sets; no subdividing; a lower bound skips most scalar passes",
            "pruned": f"{_OURS}; no bound below n^k",
            "auto": f"{_OURS}; the pruned search under a budget",
        },
        families=_GRAPHS | _families("local_optima", "locally_optimal", "triangle_reduction"),
        k=range(2, 8),
    ),
    "local_search": ProblemEntry(
        f"{_ADAPTERS}.descents:Descent",
        baseline="rescan",
        methods={
            "rescan": "",
            "trees": "all trees share one shape; for 3-opt, one per pair of vertices, read by range minima",
            "auto": f"{_OURS}; the pruned search under a budget",
        },
        families=_GRAPHS,
        k=range(2, 4),
        phases=("setup", "move"),
    ),
    "planar": ProblemEntry(
        f"{_ADAPTERS}.moves:Detection",
        baseline="enumerate",
        methods={
            "enumerate": "",
            "lifted": "the paper's ranges on a kd partition tree, without its worst-case proof",
            "radius": f"{_OURS}; proved within the bound for polynomial spread of edge lengths",
            "auto": f"{_OURS}; radius or lifted, under a budget",
        },
        families=_families(
            "planar_tours",
            *("uniform", "clustered", "grid", "circle", "nested", "long_edges", "two_lines", "collinear"),
            *("planted", "many_rings", "many_scales", "doubling_line"),
        ),
        k=range(2, 4),
    ),
}


@dataclass(frozen=True)
class FileTask:
    """A problem that is posed on users' files. Tours and pyramidal orders are the file's, unless `by_x`."""

    name: str
    problem: str
    k: int | None = None
    planar: bool = True
    by_x: bool = False


FILE_TASKS = (
    FileTask("pyramidal", "pyramidal"),
    FileTask("bitonic", "pyramidal", by_x=True),
    FileTask("bitonic_bottleneck", "bottleneck", by_x=True),
    *(FileTask(f"best_{k}_move", "best_move", k, planar=False) for k in (2, 3, 4)),
    *(FileTask(f"planar_{k}opt", "planar", k) for k in (2, 3)),
)
