"""Every `auto` against the best other method, on every family. The target holds for calls of over 10 ms."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import finetsp
from benchmarks.measuring import Row, arguments, seconds, seconds_up_to
from finetsp.algorithms.runtime.errors import TooLargeError, UnsuitableError
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.generating import load_problem

SIZES = {
    ("pyramidal", None): (2**15,),
    ("bottleneck", None): (2**14, 50_000),
    ("best_move", 2): (8192,),
    ("best_move", 3): (1000,),
    ("best_move", 4): (800,),
    ("best_move", 5): (50,),
    ("planar", 2): (2**16,),
    ("planar", 3): (2048,),
    ("local_search", 2): (1000,),
    ("local_search", 3): (200,),
}
_LARGEST = {"many_scales": 39_000, "many_rings": 62_000, "spokes": 62_000, "doubling_line": 618}  # In floating point.
_HOSTILE = {("bottleneck", None, "facing_arcs"), ("best_move", 4, "triangle_reduction"), ("planar", 3, "doubling_line")}
_NEGLIGIBLE = 0.01


def _method(problem: str, k: int | None, name: str) -> Callable[..., Any]:
    if problem == "local_search":
        return lambda instance, tour, k: finetsp.local_search(instance, tour, k, name)
    return load_problem(problem, k).method(name)


def autos(problem: str) -> Iterator[Row]:
    """A rival is stopped once it has taken twice as long as `auto`."""
    cases = (
        (k, family, n)
        for (name, k), sizes in SIZES.items()
        if name == problem
        for n in sizes
        for family in PROBLEMS[name].families
    )
    for k, family, n in cases:
        call = arguments(problem, k, family, n := min(n, _LARGEST.get(family, n)))
        ours, others = seconds(_method(problem, k, "auto"), *call), []
        for name in PROBLEMS[problem].methods.keys() - {"auto"}:
            try:
                others.append((*seconds_up_to(max(2 * ours, _NEGLIGIBLE), _method(problem, k, name), *call), name))
            except (TooLargeError, UnsuitableError):
                continue
        theirs, stopped, best = min(others)
        target = 0.5 if ours > _NEGLIGIBLE else math.nan
        if (problem, k, family) in _HOSTILE or ((problem, k) == ("planar", 2) and ours > _NEGLIGIBLE):
            target = 1 / 1.5
        label = problem + (f", k = {k}" if k else "")
        yield Row(f"auto / best other: {label}", f"{family}, n = {n}", ours, theirs, "s", target, stopped or best)
