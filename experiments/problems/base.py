"""What the harness needs to know of a problem."""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array

RELATIVE = 1e-9

Arrays = dict[str, Array]
Method = Callable[..., Any]


class WrongAnswerError(Exception):
    """A result that fails its check."""


@dataclass(frozen=True)
class Answer:
    """What methods must agree on, and by how much they may differ."""

    value: float | str
    tolerance: float = 0.0


@dataclass(frozen=True)
class Trial:
    """One measured call: `run(*prepare())`, of which only `run` is timed."""

    prepare: Callable[[], tuple[Any, ...]]
    run: Method
    units: Callable[[Any], int] = lambda result: 1  # Time and work are reported per unit.


class Problem(ABC):
    warm_up_size = 16  # Large enough to reach every kernel.

    def __init__(self, k: int) -> None:
        self.k = k

    @abstractmethod
    def build(self, generated: Any) -> Arrays:
        """Check what a family returned, and complete it to an instance that can be stored."""

    @abstractmethod
    def arguments(self, arrays: Arrays) -> tuple[Any, ...]:
        """What a method is called with."""

    @abstractmethod
    def method(self, name: str) -> Method:
        """A built-in method, with the same signature as a user's."""

    @abstractmethod
    def answer(self, name: str, phase: str, arguments: tuple[Any, ...], result: Any) -> Answer:
        """Check a result on its own, raising WrongAnswerError, and reduce it to an answer."""

    def trial(self, name: str, method: Method, phase: str, arguments: tuple[Any, ...]) -> Trial:
        return Trial(lambda: copies(arguments), method)

    def file_arguments(self, instance: Instance) -> tuple[Any, ...]:
        """What a method is called with for a user's file."""
        return self.arguments(self.build(instance.points))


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
