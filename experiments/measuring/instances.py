"""Generating an experiment's instances as files. Each is a pure function of family, size and seed."""

import json
import zlib
from collections.abc import Sequence
from inspect import signature
from pathlib import Path

import numpy as np

from finetsp.algorithms.model.errors import InputError
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.planning.plan import Limits, Named
from finetsp.experiments.planning.plugins import load
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.base import Arrays, Problem
from finetsp.files.writing import replacing, write_text

TRIVIAL_SIZE = 4
_BUILT_IN_TIMEOUT = 3600.0


def load_problem(problem: str, k: int | None) -> Problem:
    return load(PROBLEMS[problem].adapter)(k)


def make_instance(problem: str, k: int | None, family: Named, n: int, seed: int) -> Arrays:
    generator = load(family.function or PROBLEMS[problem].families[family.name], family.folder)
    rng = np.random.default_rng([zlib.crc32(family.name.encode()), n, seed])
    generated = generator(n, rng, **({"k": k} if "k" in signature(generator).parameters else {}))
    arrays = load_problem(problem, k).build(generated)
    size = len(next(iter(arrays.values())))
    if family.function and size != n:
        raise InputError(f"family {family.name!r} was asked for n = {n} and gave {size}")
    return arrays


def instance_path(index: Path, family: str, n: int, seed: int) -> Path:
    return index.with_name(f"{family}-{n}-{seed}.npz")


def _store(problem: str, k: int | None, family: Named, n: int, seed: int, path: Path) -> None:
    with replacing(path) as temporary:
        np.savez(temporary, allow_pickle=False, **make_instance(problem, k, family, n, seed))


def generate(
    problem: str,
    k: int | None,
    families: Sequence[Named],
    sizes: Sequence[int],
    limits: Limits,
    index: Path,
    log: Path,
) -> None:
    """Write the instances, and last an index of those that could not be made."""
    load_problem(problem, k)  # Imported once here, not in each child.
    faults = {}
    with Worker(log, limits.memory_gib) as worker:
        for family in families:
            outcome = Outcome("ok")
            for n in sizes:
                for seed in range(limits.seeds):
                    path = instance_path(index, family.name, n, seed)
                    timeout = 10 * limits.timeout_seconds if family.function else _BUILT_IN_TIMEOUT
                    if outcome.status == "ok":
                        outcome = worker.call(path.stem, timeout, _store, problem, k, family, n, seed, path)
                    if outcome.status != "ok":
                        faults[path.name] = (outcome.status, f"no instance: {outcome.note}")
    write_text(index, json.dumps({"faults": faults}))


def read_faults(index: Path) -> dict[str, Outcome]:
    faults = json.loads(index.read_text(encoding="utf-8"))["faults"]
    return {name: Outcome(status, note=note) for name, (status, note) in faults.items()}
