"""Three of the headline's series, timed by an ordinary pyperf script.

python examples/pyperf_runner.py --processes 3 -o times.json
finetsp fit times.json
"""

from collections.abc import Callable
from functools import cache
from time import perf_counter

import numpy as np
import pyperf

import finetsp

# For each problem, family and method: what to call, and at which sizes.
SERIES = {
    ("pyramidal", "fan", "voronoi"): (
        lambda points: finetsp.pyramidal_tour(points, method="voronoi"),
        [2048, 4096, 8192, 16384, 32768, 65536],
    ),
    ("bitonic", "zigzag", "sweep"): (
        lambda points: finetsp.pyramidal_tour(points, method="sweep"),
        [4096, 8192, 16384, 32768, 65536, 131072],
    ),
    ("planar_count", "uniform", "two_level"): (
        lambda points: finetsp.count_improving_moves(points, np.arange(len(points)), "two_level"),
        [2048, 4096, 8192, 16384, 32768, 65536],
    ),
}

instance = cache(finetsp.generate)


def time_loops(loops: int, solve: Callable[[np.ndarray], object], problem: str, family: str, n: int) -> float:
    points = instance(problem, family, n)
    solve(points[:2048])  # A worker's first call loads the compiled kernels.
    began = perf_counter()
    for _ in range(loops):
        solve(points)
    return perf_counter() - began


if __name__ == "__main__":
    runner = pyperf.Runner()
    for (problem, family, method), (solve, sizes) in SERIES.items():
        for n in sizes:
            runner.bench_time_func(f"{problem}/{family}/{method}/{n}", time_loops, solve, problem, family, n)
