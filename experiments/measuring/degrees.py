"""degrees.csv: the exact degree of each plain program's count of steps, as a polynomial in n.

The differences of a polynomial at consecutive n are a polynomial of one degree less. So we count the steps at
consecutive n, and take differences until they are all 0. That needs no fit, no margin and no formula for the count.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.meter import counting
from finetsp.algorithms.solving.instruments import PLAIN_BEST_METHODS, PLAIN_METHODS
from finetsp.experiments.planning.jobs import DegreesJob
from finetsp.experiments.tables.storage import make_table, write_table
from finetsp.experiments.tables.words import ONE_SIGNATURE, WHOLE

_LARGEST_WHOLE_K = 6  # Signatures multiply more than tenfold with each k.
_ZEROS = 4  # So many sizes must confirm a polynomial, beyond those that fix it.
_HIGHEST_DEGREE = 12


class NoPolynomialError(Exception):
    """A count whose differences do not end."""


class Degree(NamedTuple):
    degree: int
    n_min: int
    n_max: int


def _differences(counts: list[int], times: int) -> list[int]:
    for _ in range(times):
        counts = [after - before for before, after in pairwise(counts)]
    return counts


def exact_degree(steps_at: Callable[[int], int], first: int) -> Degree:
    counts = [steps_at(first + offset) for offset in range(_ZEROS)]
    for degree in range(_HIGHEST_DEGREE + 1):
        counts.append(steps_at(first + len(counts)))
        if not any(_differences(counts, degree + 1)):
            return Degree(degree, first, first + len(counts) - 1)
    raise NoPolynomialError(f"the steps from n = {first} on are no polynomial up to degree {_HIGHEST_DEGREE}: {counts}")


def steps_of(program: Callable[..., Any], k: int, n: int) -> int:
    """On a tour that no move improves. On others, tracing the best move back adds a few steps that depend on it."""
    instance = Instance.from_matrix(np.ones((n, n), np.int32))
    with counting() as tally:
        program(instance, np.arange(n), k)
    return tally.steps


def count_degrees(job: DegreesJob, folder: Path) -> None:
    rows = []
    for claim in job.claims:
        scope, methods = (WHOLE, PLAIN_BEST_METHODS) if claim.k <= _LARGEST_WHOLE_K else (ONE_SIGNATURE, PLAIN_METHODS)
        method = methods[claim.method]
        found = exact_degree(partial(steps_of, method.function, claim.k), first=claim.k)
        row = {"k": claim.k, "algorithm": method.name, "origin": method.origin, "scope": scope}
        rows.append(row | {"claimed_degree": claim.degree} | found._asdict())
    write_table(folder, "degrees", make_table("degrees", rows))
