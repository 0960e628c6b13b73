"""Where the paper's two Voronoi methods overtake their baselines, at sizes that the workflow's ladders leave out."""

import math
from collections.abc import Iterator

from benchmarks.measuring import Row, arguments, seconds
from finetsp import pyramidal_tour


def _race(problem: str, objective: str, family: str, n: int) -> Row:
    points = arguments(problem, None, family, n)[0]
    ours, theirs = (seconds(pyramidal_tour, points, objective, method) for method in ("voronoi", "quadratic"))
    return Row(f"voronoi / quadratic near the crossover: {problem}", f"{family}, n = {n}", ours, theirs, "s", math.nan)


def crossings() -> Iterator[Row]:
    for step in range(8):  # Between powers of two, the time per point is a sawtooth.
        yield _race("pyramidal", "length", "strip", round(2 ** (16 + step / 4)))
    for power in range(15, 20):
        row = _race("bottleneck", "bottleneck", "uniform", 2**power)
        yield row
        if row.ours < row.theirs:
            return
