"""How often `assert_growth` without sizes is right, and how long it takes."""

import random
from collections.abc import Callable, Iterator
from time import perf_counter

from benchmarks.measuring import Row
from finetsp import assert_growth

_TRIALS, _MOST_SECONDS = 20, 20


def _numbers(n: int) -> list[int]:
    return random.sample(range(n), n)


def _without_repeats(numbers: list[int]) -> list[int]:
    """Quadratic, since each number is looked for in a list."""
    kept: list[int] = []
    for number in numbers:
        if number not in kept:
            kept.append(number)
    return kept


def _passes(function: Callable[[list[int]], object]) -> tuple[bool, float]:
    began = perf_counter()
    try:
        assert_growth(function, _numbers, "n log n")
    except AssertionError:
        return False, perf_counter() - began
    return True, perf_counter() - began


def gate() -> Iterator[Row]:
    for name, function, should_pass, target in (
        ("sorted", sorted, True, 19),
        ("a quadratic function", _without_repeats, False, 20),
    ):
        trials = [_passes(function) for _ in range(_TRIALS)]
        right = sum(passed == should_pass for passed, _ in trials)
        yield Row("assert_growth: trials / right ones", name, _TRIALS, right, "trials", target / _TRIALS)
        yield Row("assert_growth, slowest trial / cap", name, max(spent for _, spent in trials), _MOST_SECONDS, "s", 1)
