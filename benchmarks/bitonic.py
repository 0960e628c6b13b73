"""The sweep: against one sort, and against itself at a tenth of the size."""

import math
from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import Row, arguments, peak_bytes, seconds
from finetsp import bitonic_tour
from finetsp.algorithms.runtime.jit import Array
from finetsp.experiments.planning.registry import PROBLEMS

SIZES = (2**12, 2**16)


def _unsorted(family: str, n: int) -> Array:
    return np.random.default_rng(0).permutation(arguments("bitonic", None, family, n)[0])


def _against_a_sort() -> Iterator[Row]:
    for family in PROBLEMS["bitonic"].families:
        points = _unsorted(family, 10**6)
        ours, theirs = seconds(bitonic_tour, points), seconds(np.argsort, points[:, 0])
        target = 0.1 if family in ("uniform", "grid", "strip") else math.nan
        yield Row("bitonic_tour / numpy.argsort of x", f"{family}, n = 10^6, unsorted", ours, theirs, "s", target)


def _ten_million() -> Iterator[Row]:
    for family in ("uniform", "grid", "strip"):
        small, large = _unsorted(family, 10**6), _unsorted(family, 10**7)
        case = f"{family}, n = 10^7, unsorted"
        ours, tenth = seconds(bitonic_tour, large), seconds(bitonic_tour, small)
        yield Row("bitonic_tour / itself at n = 10^6", case, ours, tenth, "s", 1 / 15)
        yield Row(
            "bitonic_tour memory / cap", case, (large.nbytes + peak_bytes(bitonic_tour, large)) / 1e6, 2000, "MB", 1
        )


def bitonic() -> Iterator[Row]:
    bitonic_tour(_unsorted("uniform", 1000))  # Loads the kernels.
    yield from _against_a_sort()
    yield from _ten_million()
