"""Timing a Python function in this process, with no config."""

import gc
import random
from collections.abc import Callable, Iterable
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.progress import Progress

_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 7
_PATIENCE = 5.0  # Seconds after which the fewest rounds will do.
_VISIT_SECONDS, _VISIT_CALLS = 0.005, 200  # A visit to a size ends after either.


def _one_call(function: Callable[[Any], object], argument: Any) -> float:
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        began = perf_counter()
        result = function(argument)
        spent = perf_counter() - began
    finally:
        if was_collecting:
            gc.enable()
    del result  # Freeing it is no part of the call.
    return spent


def visit(function: Callable[[Any], object], make_input: Callable[[int], Any], n: int) -> float:
    began, times = perf_counter(), list[float]()
    while not times or (perf_counter() - began < _VISIT_SECONDS and len(times) < _VISIT_CALLS):
        times.append(_one_call(function, make_input(n)))
    return median(times)


def as_sizes(sizes: Iterable[int]) -> list[int]:
    try:
        given = list(sizes)
        whole = [int(size) for size in given]
    except (TypeError, ValueError, OverflowError):
        raise InputError("sizes must be a list of whole numbers") from None
    if not whole or whole != given or min(whole) < 1:
        raise InputError(f"sizes must be whole numbers of at least 1, not {given!r:.80}")
    return whole


def time_function(
    function: Callable[[Any], object], make_input: Callable[[int], Any], sizes: Iterable[int]
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Time `function(make_input(n))` at each size, for `fit_claim(*time_function(...))`.

    Each call gets a new input, which it may change, and making that is not timed. Sizes are visited in three to seven
    shuffled rounds, and each keeps its least time.

    Returns
    -------
    sizes, seconds
        Two arrays, in the given order.
    """
    if not callable(function) or not callable(make_input):
        raise InputError("function and make_input must both be callable")
    whole = as_sizes(sizes)
    function(make_input(min(whole)))  # A first call may import or compile.
    least, order, shuffler = np.full(len(whole), np.inf), list(range(len(whole))), random.Random(0)
    began = perf_counter()
    with Progress("timing rounds", _MOST_ROUNDS) as progress:
        for done in range(_MOST_ROUNDS):
            if done >= _FEWEST_ROUNDS and perf_counter() - began > _PATIENCE:
                break
            shuffler.shuffle(order)
            for at in order:
                least[at] = min(least[at], visit(function, make_input, whole[at]))
                progress.reach(done)
    return np.array(whole), least
