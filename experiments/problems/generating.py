"""Making the instances of a family. Each is a pure function of its family, its size and its seed."""

import zlib
from inspect import signature
from typing import Any

import numpy as np

from finetsp.algorithms.model.checks import as_integer
from finetsp.algorithms.runtime.errors import UPGRADING, InputError, require_known
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.plugins import load
from finetsp.experiments.planning.registry import ENTRIES, PROBLEMS
from finetsp.experiments.problems.base import Problem, given_array

_SMALL = 8
_BYTES_PER_POINT, _BYTES_PER_WEIGHT = 600, 40  # At the peak. Some families run a local search.


def load_problem(problem: str, k: int | None) -> Problem:
    return load(ENTRIES[problem].adapter)(k)


def make_instance(problem: str, k: int | None, family: Named, n: int, seed: int) -> Any:
    generator = load(family.function or ENTRIES[problem].families[family.name], family.folder)
    rng = np.random.default_rng([zlib.crc32(family.name.encode()), n, seed])
    generated = generator(
        n, rng, **({"k": k} if problem in PROBLEMS and "k" in signature(generator).parameters else {})
    )
    return load_problem(problem, k).instance(generated, n if family.function else None)


def k_of(problem: str, k: int | None) -> int | None:
    allowed = PROBLEMS[problem].k
    if allowed is None and k is not None:
        raise InputError(f"problem {problem!r} has no k")
    if allowed is None:
        return None
    return as_integer(allowed[0] if k is None else k, "k", allowed[0], allowed[-1])


def generate(problem: str, family: str, n: int, seed: int = 0, k: int | None = None) -> Array:
    """The input that the workflow times, bit for bit: points or a matrix, in the order of the tour.

    Parameters
    ----------
    problem, family
        As `finetsp list` shows them.
    n
        The size, at least 4.
    seed
        The workflow takes the seeds from 0 on.
    k
        For the problems that have one. It defaults to the smallest.
    """
    require_known("problem", problem, PROBLEMS, UPGRADING)
    require_known(f"family of {problem}", family, PROBLEMS[problem].families)
    n, seed, k = as_integer(n, "n", 4, 2**40), as_integer(seed, "seed", 0), k_of(problem, k)
    is_matrix = "matrix" in make_instance(problem, k, Named(family), _SMALL, 0)
    require_memory(_BYTES_PER_WEIGHT * n * n if is_matrix else _BYTES_PER_POINT * n, f"{family} at n = {n:,}")
    return given_array(make_instance(problem, k, Named(family), n, seed))
