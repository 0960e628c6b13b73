"""Every `auto` against the best other method, on every family. The target is a factor of 2, above 10 ms."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import finetsp
from benchmarks.measuring import Row, arguments, seconds
from finetsp.algorithms.model.errors import TooLargeError
from finetsp.experiments.measuring.instances import load_problem
from finetsp.experiments.planning.registry import PROBLEMS

SIZES = {
    ("pyramidal", None): (2**13, 2**15),
    ("bottleneck", None): (2**14, 2**16),
    ("best_move", 2): (6000,),
    ("best_move", 3): (1000,),
    ("best_move", 4): (300,),
    ("best_move", 5): (50,),
    ("planar", 2): (2**13, 2**15),
    ("planar", 3): (512, 2048),
    ("local_search", 2): (500, 2000),
    ("local_search", 3): (250,),
}
_NEGLIGIBLE = 0.01


def _method(problem: str, k: int | None, name: str) -> Callable[..., Any]:
    if problem == "local_search":
        return lambda instance, tour, k: finetsp.local_search(instance, tour, k, name)
    return load_problem(problem, k).method(name)


def autos(only: str) -> Iterator[Row]:
    for (problem, k), sizes in SIZES.items():
        for family, n in ((family, n) for family in PROBLEMS[problem].families for n in sizes):
            if problem != only:
                continue
            try:
                call = arguments(problem, k, family, n)
            except TooLargeError:
                continue  # That many length scales do not fit in floating point.
            # For best moves, `enumerate` is `dp` with fewer free edges, and never ahead of it.
            names = [name for name in PROBLEMS[problem].methods if (problem, name) != ("best_move", "enumerate")]
            times = {name: seconds(_method(problem, k, name), *call) for name in names}
            ours = times.pop("auto")
            best, label = min(times, key=times.__getitem__), problem + (f", k = {k}" if k else "")
            target = 0.5 if ours > _NEGLIGIBLE else math.nan
            yield Row(f"auto / best other: {label}", f"{family}, n = {n}", ours, times[best], "s", target, best)
