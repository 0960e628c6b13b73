"""Timing methods on a user's own file. Prefixes of it show first whether the whole is in reach."""

import json
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.instance import restricted
from finetsp.algorithms.pyramidal.ordering import left_to_right
from finetsp.experiments.measuring.calls import benchmark, probe, warm_up
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.records import Record, mark_disagreements
from finetsp.experiments.measuring.suites import write_suites
from finetsp.experiments.planning.jobs import FileJob, Named
from finetsp.experiments.planning.registry import FILE_TASKS, FileTask
from finetsp.experiments.problems.base import Problem
from finetsp.files.instances.reading import read_instance

_SMALLEST_PREFIX = 16
_COMPILING_SECONDS = 600.0
_GROWTH = 16  # The most that a method's time grows when n doubles. That of the classic best 4-move does.

_read = cache(read_instance)


def _prefix(path: str, by_x: bool, n: int, problem: Problem) -> tuple[Any, ...]:
    instance = _read(path)
    vertices = (left_to_right(instance.points) if by_x and instance.points is not None else np.arange(n))[:n]
    return problem.file_arguments(restricted(instance, vertices))


def _time(worker: Worker, job: FileJob, task: FileTask, record: Record) -> None:
    subject, limits, sizes = record.subject, job.limits, [record.n]
    while sizes[0] // 2 >= _SMALLEST_PREFIX:
        sizes.insert(0, sizes[0] // 2)

    def call(timeout: float, function: Any, n: int, *more: Any) -> Outcome:
        source = partial(_prefix, job.path, task.by_x, n)
        return worker.call(task.name, timeout, function, subject, "total", source, *more)

    outcome = call(_COMPILING_SECONDS if subject.method.built_in else limits.timeout_seconds, warm_up, sizes[0])
    for n in sizes:
        if outcome.status != "ok":
            break
        outcome = call(limits.timeout_seconds, probe, n, 0.0)
        if n < record.n and outcome.value and outcome.value.seconds > limits.timeout_seconds / _GROWTH:
            outcome = Outcome("skipped", note=f"its first {n:,} vertices alone took {outcome.value.seconds:.2g} s")
    record.take(call(limits.timeout_seconds, benchmark, record.n, outcome.value, True) if outcome.value else outcome)


def measure_file(job: FileJob, output: Path) -> None:
    instance, tasks, records = _read(job.path), {task.name: task for task in FILE_TASKS}, []
    with Worker(Named("built-in"), job.limits.memory_gib) as ours:
        for name, subject in job.subjects:
            if instance.points is not None or not tasks[name].planar:
                records.append(Record(subject, name, instance.n, 0))
                with Worker(subject.method, job.limits.memory_gib) as theirs:
                    _time(ours if subject.method.built_in else theirs, job, tasks[name], records[-1])
    mark_disagreements(records)
    write_suites(output, records, (), file=json.dumps(job.name))
