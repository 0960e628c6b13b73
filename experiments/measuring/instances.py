"""Generating a job's instances as files. Each is a pure function of family, size and seed."""

import json
import zlib
from inspect import signature
from pathlib import Path

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.planning.jobs import FirstCalls, Named, TimingJob
from finetsp.experiments.planning.plugins import file_digest, load
from finetsp.experiments.planning.registry import ENTRIES, PROGRAM
from finetsp.experiments.problems.base import Arrays, Problem
from finetsp.experiments.problems.programs import save_input

_BUILT_IN_TIMEOUT = 3600.0
TRIVIAL, WARM_UP = -1, -2  # In place of a seed: the instances for the overhead, and for loading kernels.


def load_problem(problem: str, k: int | None) -> Problem:
    return load(ENTRIES[problem].adapter)(k)


def make_instance(problem: str, k: int | None, family: Named, n: int, seed: int) -> Arrays:
    generator = load(family.function or ENTRIES[problem].families[family.name], family.folder)
    rng = np.random.default_rng([zlib.crc32(family.name.encode()), n, seed])
    generated = generator(n, rng, **({"k": k} if "k" in signature(generator).parameters else {}))
    arrays = load_problem(problem, k).build(generated)
    size = len(next(iter(arrays.values())))
    if family.function and size != n:
        raise InputError(f"family {family.name!r} was asked for n = {n} and gave {size}")
    return arrays


def instance_path(folder: Path, problem: Problem, n: int, seed: int) -> Path:
    name = {TRIVIAL: f"{problem.trivial_size}-0-trivial", WARM_UP: f"{problem.warm_up_size}-0-warm-up"}
    return folder / (name.get(seed, f"{n}-{seed}") + problem.suffix)


def _store(problem: str, k: int | None, family: Named, n: int, seed: int, path: Path) -> str:
    """Write the instance, and return its checksum. Another processor may round its way to another instance."""
    if problem == PROGRAM:
        save_input(family, n, seed, path)
        return f"sum-{file_digest(path)[:8]}"
    arrays = make_instance(problem, k, family, n, seed)
    np.savez(path, allow_pickle=False, **arrays)
    checksum = 0
    for array in arrays.values():
        checksum = zlib.crc32(np.ascontiguousarray(array).data, checksum)
    return f"sum-{checksum:08x}"  # With a prefix, no spreadsheet takes it for a number.


def generate(job: TimingJob, folder: Path) -> None:
    """Write the instances, and last an index of those that could not be made."""
    posed, family, faults = (job.subjects[0].problem, job.subjects[0].k), job.family, {}
    problem, timeout = load_problem(*posed), _BUILT_IN_TIMEOUT if family.built_in else 10 * job.limits.timeout_seconds
    folder.mkdir(parents=True, exist_ok=True)
    small = Named(next(iter(ENTRIES[posed[0]].families))) if family.function else family
    with Worker(family, job.limits.memory_gib) as worker:
        for n, seed in ((problem.trivial_size, TRIVIAL), (problem.warm_up_size, WARM_UP)):
            path = instance_path(folder, problem, n, seed)
            worker.call(path.stem, _BUILT_IN_TIMEOUT if small.built_in else timeout, _store, *posed, small, n, 0, path)
        outcome, checksums = Outcome("ok"), {}
        for n, seed in ((n, seed) for n in job.sizes for seed in range(job.limits.seeds)):
            path = instance_path(folder, problem, n, seed)
            if outcome.status == "ok":
                outcome = worker.call(path.stem, timeout, _store, *posed, family, n, seed, path)
            if outcome.status == "ok":
                checksums[path.name] = outcome.value
            else:
                faults[path.name] = (outcome.status, f"no instance: {outcome.note}")
    (folder / "checksums.json").write_text(json.dumps(checksums), encoding="utf-8")
    (folder / "faults.json").write_text(json.dumps(faults), encoding="utf-8")


def read_checksums(folder: Path) -> dict[str, str]:
    return dict(json.loads((folder / "checksums.json").read_text(encoding="utf-8")))


def read_faults(folder: Path) -> dict[str, Outcome]:
    faults = json.loads((folder / "faults.json").read_text(encoding="utf-8"))
    return {name: Outcome(status, note=note) for name, (status, note) in faults.items()}


def compile_kernels(calls: FirstCalls) -> None:
    """Run each method on each family once. Timing would compile what it needs, but on one core."""
    entry, problem = ENTRIES[calls.problem], load_problem(calls.problem, calls.k)
    for family in calls.families or entry.families:
        arguments = problem.arguments(make_instance(calls.problem, calls.k, Named(family), problem.warm_up_size, 0))
        for method in calls.methods or entry.methods:
            trial = problem.trial(method, problem.method(method), entry.phases[-1], arguments)
            trial.run(*trial.prepare())
