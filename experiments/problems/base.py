"""What the harness needs to know of a problem."""

import math
import numbers
import tracemalloc
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from finetsp.algorithms.model.method import Method
from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.plugins import load
from finetsp.files.instances.writing import write_rows

RELATIVE = 1e-9
TEXT_SUFFIX = ".txt"  # Of the copy of an instance that a command reads.

Arrays = dict[str, NDArray[Any]]
Solver = Callable[..., Any]


class WrongAnswerError(Exception):
    """A result that fails its check."""


@dataclass(frozen=True)
class Answer:
    """What methods must agree on, and by how much they may differ."""

    value: float | str
    tolerance: float = 0.0
    shown: str = ""  # For people, if the value is a checksum.

    def agrees_with(self, other: "Answer") -> bool:
        if isinstance(self.value, str) or isinstance(other.value, str):
            return self.value == other.value
        return abs(self.value - other.value) <= max(self.tolerance, other.tolerance)


@dataclass(frozen=True)
class Trial:
    """One measured call: `run(*prepare())`, of which only `run` is timed."""

    prepare: Callable[[], tuple[Any, ...]]
    run: Solver
    units: Callable[[Any], int] = lambda result: 1  # Time and work are reported per unit.


class Problem:
    warm_up_size = 16  # Large enough to reach every kernel.
    trivial_size = 4
    suffix = ".npz"
    solver: Solver | None = None  # The library's function, which checks its arguments and takes `method=`.
    methods: ClassVar[Mapping[str, Method]] = {}  # The library's own list of them. The baseline is first.

    def __init__(self, k: int) -> None:
        self.k = k

    def build(self, generated: Any) -> Arrays:
        """Check what a family returned, and complete it to an instance that can be stored."""
        raise NotImplementedError

    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        """What a method is called with."""
        raise NotImplementedError

    def method(self, name: str) -> Solver:
        """A built-in method, with the same signature as a user's."""
        if self.solver is None:
            return self.methods[name].function
        return partial(self.solver, method=name)

    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer | None:
        """Check a result on its own, raising WrongAnswerError, and reduce it to an answer that others can share."""
        raise NotImplementedError

    def questions(self, path: Path) -> list[dict[str, str]]:
        """A trial runs a command once for each. They fill in the command's words."""
        return [{}]

    def printed_answer(self, path: Path, lines: Sequence[str]) -> Answer | None:
        """From the last line that a command printed, for each question."""
        for kind in (int, float):
            with suppress(ValueError):
                return Answer(as_number(kind(lines[0]), "a number"))
        raise WrongAnswerError(f"the last line that it printed is no number: {lines[0][:40]!r}")

    def instance(self, generated: Any, n: int | None) -> Any:
        """From what a family returned. If `n` is given, it must have that size."""
        arrays = self.build(generated)
        if n is not None and len(given_array(arrays)) != n:
            raise InputError(f"the family was asked for n = {n} and gave {len(given_array(arrays))}")
        return arrays

    def store(self, generated: Any, path: Path, as_text: bool) -> int:
        """Write an instance, also as text if a command is to read it, and return its checksum."""
        np.savez(path, **generated)
        if as_text:
            with open(path.with_suffix(TEXT_SUFFIX), "w", encoding="ascii") as file:
                write_rows(given_array(generated), file)
        checksum = 0
        for array in generated.values():
            checksum = zlib.crc32(np.ascontiguousarray(array).data, checksum)
        return checksum

    def load(self, path: Path) -> tuple[Any, ...]:
        with np.load(path) as file:
            return self.arguments(dict(file))

    def users_method(self, method: Named) -> Solver:
        return load(method.function or "", method.folder)

    def peak_bytes(self, trial: Trial, prepared: tuple[Any, ...]) -> int | None:
        tracemalloc.start()
        try:
            trial.run(*prepared)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def trial(self, name: str, method: Solver, phase: str, arguments: tuple[Any, ...]) -> Trial:
        return Trial(lambda: copies(arguments), method)

    def file_arguments(self, instance: Any) -> tuple[Any, ...]:
        """What a method is called with for a user's file."""
        return self.arguments(self.build(instance.points))


def given_array(arrays: Arrays) -> NDArray[Any]:
    """The points or the matrix. Any further array of an instance follows from its problem."""
    return np.ascontiguousarray(next(iter(arrays.values())))


def copies(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    """Fresh arrays, so that a function which changes its input cannot change the instance."""
    return tuple(np.array(value) if isinstance(value, np.ndarray) else value for value in arguments)


def require(condition: Any, fault: str) -> None:
    if not condition:
        raise WrongAnswerError(fault)


def as_number(result: Any, expected: str) -> float:
    is_real = isinstance(result, numbers.Real) and not isinstance(result, bool)
    require(is_real and math.isfinite(result), f"it returned {repr(result)[:40]}, not {expected}")
    return int(result) if isinstance(result, numbers.Integral) else float(result)


def yes_or_no(found: Any) -> Answer:
    return Answer("yes" if found else "no")


def printed_truth(line: str) -> bool:
    truths = {"1": True, "yes": True, "true": True, "0": False, "no": False, "false": False}
    require(line.lower() in truths, f"the last line that it printed is neither 1 nor 0: {line[:40]!r}")
    return truths[line.lower()]
