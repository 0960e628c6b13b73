"""Tours as people have them: with a far depot, in clusters, or on the globe. And the first use of the commands."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import numpy as np

from benchmarks.measuring import OURS_STOPPED, Row, seconds
from benchmarks.real_tours import first_descent
from finetsp import Instance, check_tour, greedy_tour, read_instance
from finetsp.algorithms.model.instance import great_circle_instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.progress import TimeIsUpError, time_limit

_N = 10_000
_LONGEST_WAIT = 90


def depot(n: int) -> Array:
    uniform = np.random.default_rng(0).random((n, 2))
    return np.vstack([[5.0, 5.0], uniform[1:]])


def _around(centres: Array, spread: float, n: int, rng: np.random.Generator) -> Array:
    chosen = rng.integers(len(centres), size=n)
    return centres[chosen] + rng.normal(scale=spread, size=(n, 2))


def clusters(n: int) -> Array:
    rng = np.random.default_rng(0)
    return _around(rng.random((10, 2)), 0.005, n, rng)


def towns(n: int) -> Array:
    rng = np.random.default_rng(1)
    latitudes, longitudes = rng.uniform(-50, 65, 20), rng.uniform(-170, 170, 20)
    return _around(np.column_stack([latitudes, longitudes]), 0.05, n, rng)


def _long_descent(instance: Instance, case: str) -> Row:
    began, note = perf_counter(), ""
    try:
        with time_limit(_LONGEST_WAIT):
            first_descent(instance, 4)
    except TimeIsUpError:
        note = OURS_STOPPED
    return Row("greedy and first descent, k = 4 / cap", case, perf_counter() - began, 60, "s", 1, note)


def hard_tours() -> Iterator[Row]:
    first_descent(Instance.from_points(depot(300)), 4)
    for family in (depot, clusters):
        instance, case = Instance.from_points(family(_N)), f"{family.__name__}, n = {_N}"
        order = first_descent(instance, 3).order
        yield Row("check, k = 4 / cap", f"{case}, 3-optimal", seconds(check_tour, instance, order, 4), 2, "s", 1)
        yield _long_descent(instance, case)
    for n in (4000, 20_000, 100_000):
        on_globe = seconds(first_descent, great_circle_instance(towns(n)), 3)
        in_plane = seconds(first_descent, Instance.from_points(towns(n)), 3)
        yield Row("first descent, k = 3: globe / plane", f"towns, n = {n}", on_globe, in_plane, "s", 1 / 3)


def repeated_points() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for n in (10_000, 40_000):
        uniform = seconds(greedy_tour, Instance.from_points(rng.random((n, 2))))
        for places in (3, 100, n // 10):
            instance = Instance.from_points(_around(rng.random((places, 2)), 0.0, n, rng))
            case = f"{places} places, n = {n}"
            yield Row("greedy tour: repeated / uniform points", case, seconds(greedy_tour, instance), uniform, "s", 0.5)


def _first_use(*arguments: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        began = perf_counter()
        command = [sys.executable, "-m", "finetsp", *arguments]
        subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": empty}, capture_output=True, check=True)
        return perf_counter() - began


def hard_files(data: Path) -> Iterator[Row]:
    first_descent(read_instance(data / "tsplib/kroA100.tsp"), 5)
    instance = read_instance(data / "tsplib/p654.tsp")
    order = first_descent(instance, 4).order
    note = "a 5-move is found" if check_tour(instance, order, 5).move else "it is 5-optimal"
    yield Row("check, k = 5 / cap", "p654, 4-optimal", seconds(check_tour, instance, order, 5), 60, "s", 1, note)
    file, tour = str(data / "tsplib/berlin52.tsp"), str(data / "tsplib/berlin52.opt.tour")
    for name, flags in (("check", ["--tour", tour]), ("improve", [])):
        yield Row(f"first use of {name} / cap", "berlin52", _first_use(name, file, *flags), 7, "s", 1)
