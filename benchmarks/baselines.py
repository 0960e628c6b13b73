"""Each method against its own baseline, and its memory against a cap."""

import math
from collections.abc import Iterator
from itertools import islice, zip_longest
from time import perf_counter

import numpy as np

import finetsp
from benchmarks.measuring import Row, arguments, peak_bytes, seconds
from finetsp.algorithms.solving.descents import descent
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.disks import JUST_BELOW


def tours() -> Iterator[Row]:
    solve = finetsp.pyramidal_tour
    for family, power, target in (*((name, 16, 1) for name in PROBLEMS["pyramidal"].families), ("uniform", 18, 100)):
        call, case = (*arguments("pyramidal", None, family, 2**power), "length"), f"{family}, n = 2^{power}"
        ours, theirs = (seconds(solve, *call, method) for method in ("voronoi", "quadratic"))
        yield Row(f"voronoi / quadratic, n = 2^{power}", case, ours, theirs, "s", target)
        yield Row(
            "voronoi memory / cap", case, peak_bytes(solve, *call, "voronoi") / 2**power, 2000, "bytes per point", 1
        )
    for family in ("shuffled", "strip", "spiral"):
        ours = seconds(finetsp.bitonic_tour, arguments("pyramidal", None, family, 10**6)[0], "bottleneck")
        yield Row("bitonic bottleneck auto", f"{family}, n = 10^6", ours, math.nan, "s", math.nan)
    memory = peak_bytes(finetsp.bitonic_tour, arguments("pyramidal", None, "shuffled", 10**6)[0], "bottleneck")
    yield Row("bitonic bottleneck auto memory / cap", "shuffled, n = 10^6", memory / 2**20, 1024, "MiB", 1)


def decision() -> Iterator[Row]:
    for family in ("strip", "facing_arcs", "disjointness", "two_columns"):
        points, optimum = arguments("bottleneck_decision", None, family, 2**17)
        ours, theirs = (
            seconds(finetsp.bottleneck_feasible, points, optimum * JUST_BELOW, m) for m in ("disks", "quadratic")
        )
        yield Row("disks / quadratic", f"{family}, n = 2^17, just below the optimum", ours, theirs, "s", 40)


def moves() -> Iterator[Row]:
    for family in ("random_weights", "euclidean"):
        call, case = arguments("best_move", 4, family, 400), f"{family}, n = 400"
        ours, theirs = (seconds(finetsp.best_move, *call, method) for method in ("dp", "enumerate"))
        yield Row("dp / enumerate, k = 4", case, ours, theirs, "s", 15)
        matrices = peak_bytes(finetsp.best_move, *call, "dp") / (400**2 * call[0].weights.matrix.itemsize)
        yield Row("dp memory / cap, k = 4", case, matrices, 3, "n x n matrices", 1)


def planar() -> Iterator[Row]:
    plans = (
        (2, 2**16, "uniform", (5, 50)),
        (2, 2**15, "many_scales", ()),
        (3, 2**11, "uniform", (math.nan, 100)),
        (3, 618, "doubling_line", ()),
    )
    for k, n, family, targets in plans:
        call = arguments("planar", k, family, n)
        theirs = seconds(finetsp.improving_move, *call, "enumerate")
        for method, target in zip_longest(("lifted", "radius", "detour"), targets, fillvalue=math.nan):
            ours = seconds(finetsp.improving_move, *call, method)
            yield Row(f"{method} / enumerate, k = {k}", f"{family}, n = {n}", ours, theirs, "s", target)


def _per_move(call: tuple[finetsp.Instance, object, int], method: str, count: int) -> float:
    steps, began = descent(call[0], np.arange(call[0].n), call[2], method), perf_counter()
    made = sum(1 for _ in islice(steps, count))
    return (perf_counter() - began) / made


def repeated() -> Iterator[Row]:
    for family in ("euclidean", "random_weights"):
        for k, n, count, target in ((2, 8000, 100, 3), (3, 724, 20, math.nan)):
            call, case = arguments("local_search", k, family, n), f"{family}, n = {n}"
            ours, theirs = (_per_move(call, method, count) for method in ("trees", "rescan"))
            yield Row(f"trees / rescan, k = {k}", case, ours, theirs, "s per move", target)
            if k == 2:
                memory = peak_bytes(finetsp.local_search, *call, "trees", 5) / math.comb(n, 2)
                yield Row("trees memory / cap, k = 2", case, memory, 40, "bytes per unordered pair", 1)
        call = arguments("local_search", 2, family, 2000)
        ours, theirs = (seconds(finetsp.local_search, *call, method) for method in ("auto", "rescan"))
        yield Row("local_search auto / rescan, k = 2", f"{family}, n = 2000, whole descent", ours, theirs, "s", 20)
