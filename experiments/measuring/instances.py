"""Generating a job's instances as files."""

import json
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

from finetsp.algorithms.runtime.errors import UnsuitableError
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.planning.checksums import file_digest
from finetsp.experiments.planning.jobs import FirstCalls, Named, TimingJob
from finetsp.experiments.planning.registry import ENTRIES, PROBLEMS, PROGRAM
from finetsp.experiments.problems.base import TEXT_SUFFIX, Problem
from finetsp.experiments.problems.generating import load_problem, make_instance
from finetsp.experiments.problems.programs import save_input

_BUILT_IN_TIMEOUT = 3600.0
_CHECKSUMS, _FAULTS = "checksums.json", "faults.json"
TRIVIAL, WARM_UP = -1, -2  # In place of a seed: the instances for the overhead, and for loading kernels.


def instance_path(folder: Path, problem: Problem, n: int, seed: int) -> Path:
    name = {TRIVIAL: f"{problem.trivial_size}-0-trivial", WARM_UP: f"{problem.warm_up_size}-0-warm-up"}
    return folder / (name.get(seed, f"{n}-{seed}") + problem.suffix)


def _store(problem: str, k: int | None, family: Named, n: int, seed: int, path: Path, as_text: bool = False) -> str:
    """Write the instance, also as text if a command is to read it, and return its checksum."""
    if problem == PROGRAM and not family.function:
        save_input(family, n, seed, path.with_suffix(TEXT_SUFFIX))
        return f"sum-{file_digest(path.with_suffix(TEXT_SUFFIX))[:8]}"
    checksum = load_problem(problem, k).store(make_instance(problem, k, family, n, seed), path, as_text)
    return f"sum-{checksum:08x}"  # With a prefix, no spreadsheet takes it for a number.


def _timeout(job: TimingJob, family: Named) -> float:
    return _BUILT_IN_TIMEOUT if family.built_in else 10 * job.limits.timeout_seconds


def generate(job: TimingJob, folder: Path) -> None:
    """Write the instances, and last the indexes of their checksums and of those that could not be made."""
    posed, family = (job.subjects[0].problem, job.subjects[0].k), job.family
    problem, as_text = load_problem(*posed), any(subject.method.command for subject in job.subjects)
    folder.mkdir(parents=True, exist_ok=True)
    small = Named(next(iter(PROBLEMS[posed[0]].families))) if family.function and posed[0] in PROBLEMS else family
    checksums, faults, outcome = {}, {}, Outcome("ok")
    with Worker(family, job.limits.memory_gib) as worker:
        for n, seed in ((problem.trivial_size, TRIVIAL), (problem.warm_up_size, WARM_UP)):
            path = instance_path(folder, problem, n, seed)
            worker.call(path.stem, _timeout(job, small), _store, *posed, small, n, 0, path, as_text)
        for n, seed in product(job.sizes, range(job.limits.seeds)):
            path = instance_path(folder, problem, n, seed)
            if outcome.status == "ok":
                outcome = worker.call(path.stem, _timeout(job, family), _store, *posed, family, n, seed, path, as_text)
            if outcome.status == "ok":
                checksums[path.name] = outcome.value
            else:
                faults[path.name] = (outcome.status, f"no instance: {outcome.note}")
    (folder / _CHECKSUMS).write_text(json.dumps(checksums), encoding="utf-8")
    (folder / _FAULTS).write_text(json.dumps(faults), encoding="utf-8")


def _read_index(path: Path) -> dict[str, Any]:
    return dict(json.loads(path.read_text(encoding="utf-8"))) if path.exists() else {}


def read_checksums(folder: Path) -> dict[str, str]:
    return _read_index(folder / _CHECKSUMS)


def read_faults(folder: Path) -> dict[str, Outcome]:
    faults = _read_index(folder / _FAULTS)
    return {name: Outcome(status, note=note) for name, (status, note) in faults.items()}


def compile_kernels(calls: FirstCalls) -> None:
    """Run and check each method on each family once. Timing would compile what it needs, but on one core."""
    entry, problem = ENTRIES[calls.problem], load_problem(calls.problem, calls.k)
    for family in calls.families or entry.families:
        arguments = problem.arguments(make_instance(calls.problem, calls.k, Named(family), problem.warm_up_size, 0))
        for method in calls.methods or entry.methods:
            trial = problem.trial(method, problem.method(method), entry.phases[-1], arguments)
            with suppress(UnsuitableError):
                problem.answer(method, entry.phases[-1], arguments, trial.run(*trial.prepare()))
