"""Each method against its own baseline, and its memory against a cap."""

import math
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from time import perf_counter

import numpy as np

import finetsp
from benchmarks.measuring import Row, arguments, peak_bytes, seconds, seconds_up_to
from finetsp.algorithms.repeated import descent
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.disks import JUST_BELOW


def tours() -> Iterator[Row]:
    """The quadratic programs do the same work on any points, so one family times them for all."""
    solve = finetsp.pyramidal_tour
    for power, families, target in ((18, ["uniform"], 40), (19, list(PROBLEMS["pyramidal"].families), 1)):
        quadratic = seconds(solve, *arguments("pyramidal", None, "uniform", 2**power), "length", "quadratic")
        for family in families:
            call, case = (
                (*arguments("pyramidal", None, family, 2**power), "length", "voronoi"),
                f"{family}, n = 2^{power}",
            )
            began, memory = perf_counter(), peak_bytes(solve, *call)
            traced = perf_counter() - began
            slow = traced > 10  # Too slow to call twice; tracing adds little there.
            yield Row("voronoi / quadratic", case, traced if slow else seconds(solve, *call), quadratic, "s", target)
            yield Row("voronoi memory / cap", case, memory / 2**power, 2000, "bytes per point", 1)
    points, case = arguments("pyramidal", None, "shuffled", 10**6)[0], "uniform, n = 10^6"
    for objective, target, limit in (("length", 300, 900), ("bottleneck", 20, 30)):
        ours = seconds(finetsp.bitonic_tour, points, objective)
        theirs, note = seconds_up_to(limit, finetsp.bitonic_tour, points, objective, "quadratic")
        yield Row(f"bitonic {objective} auto / quadratic", case, ours, theirs, "s", target, note)
    memory = peak_bytes(finetsp.bitonic_tour, points, "bottleneck")
    yield Row("bitonic bottleneck auto memory / cap", case, memory / 2**20, 1024, "MiB", 1)


def decision() -> Iterator[Row]:
    for family in ("strip", "facing_arcs", "disjointness"):
        points, optimum = arguments("bottleneck_decision", None, family, 2**17)
        ours, theirs = (
            seconds(finetsp.bottleneck_feasible, points, optimum * JUST_BELOW, m) for m in ("disks", "quadratic")
        )
        yield Row("disks / quadratic", f"{family}, n = 2^17, just below the optimum", ours, theirs, "s", 20)


def moves() -> Iterator[Row]:
    for family in ("random_weights", "euclidean"):
        call, case = arguments("best_move", 4, family, 400), f"{family}, n = 400"
        ours, theirs = (seconds(finetsp.best_move, *call, method) for method in ("dp", "enumerate"))
        yield Row("dp / enumerate, k = 4", case, ours, theirs, "s", 15)
        matrices = peak_bytes(finetsp.best_move, *call, "dp") / (400**2 * call[0].weights.matrix.itemsize)
        yield Row("dp memory / cap, k = 4", case, matrices, 3, "n x n matrices", 1)


def planar() -> Iterator[Row]:
    for k, n, targets in ((2, 2**16, {"lifted": 5, "radius": 50}), (3, 2**12, {"lifted": math.nan, "radius": 100})):
        call = arguments("planar", k, "uniform", n)
        theirs = seconds(finetsp.improving_move, *call, "enumerate")
        for method, target in targets.items():
            ours = seconds(finetsp.improving_move, *call, method)
            yield Row(f"{method} / enumerate, k = {k}", f"uniform, n = {n}", ours, theirs, "s", target)
    for k, n in ((2, 2**17), (3, 2**13)):
        for family in ("uniform", "nested", "long_edges", "planted"):
            yield Row(
                f"generating, k = {k} / cap",
                f"{family}, n = {n}",
                seconds(arguments, "planar", k, family, n),
                60,
                "s",
                1,
            )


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
        yield Row("local_search auto / rescan, k = 2", f"{family}, n = 2000, whole descent", ours, theirs, "s", 10)


def reading() -> Iterator[Row]:
    for n in (10**5, 10**6):
        with tempfile.TemporaryDirectory() as folder:
            numbers, path = Path(folder, "numbers"), Path(folder, "points.tsp")
            np.savetxt(
                numbers,
                np.column_stack([1 + np.arange(n), np.random.default_rng(0).random((n, 2)) * 1e6]),
                "%d %.4f %.4f",
            )
            path.write_text(f"DIMENSION: {n}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{numbers.read_text()}EOF\n")
            ours, theirs = seconds(finetsp.read_instance, path), seconds(np.loadtxt, numbers)
            yield Row("read_instance / numpy.loadtxt", f"n = {n}", ours, theirs, "s", 1 / 3)
            memory = peak_bytes(finetsp.read_instance, path) / n
            yield Row("read_instance memory", f"n = {n}", memory, math.nan, "bytes per point", math.nan)
