"""Timing methods on a user's own file. Prefixes of it show first whether the whole would pass the budget."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.weights import reordered
from finetsp.algorithms.pyramidal.tours import left_to_right
from finetsp.experiments.measuring.calls import Probe, Subject, benchmark, probe, warm_up
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.ladder import PATIENCE, over_budget
from finetsp.experiments.measuring.records import Recorder
from finetsp.experiments.planning.plan import Limits, Named
from finetsp.experiments.planning.registry import FileTask
from finetsp.experiments.problems.base import Problem
from finetsp.files.instances import read_instance

_SMALLEST_PREFIX = 16
_TELLING_SECONDS = 0.05  # Shorter calls are too noisy to extrapolate from.
_BUDGET_SHARE = 0.25  # Of the timeout.

_read = cache(read_instance)


def _prefix(path: str, by_x: bool, n: int, problem: Problem) -> tuple[Any, ...]:
    instance = _read(path)
    vertices = (left_to_right(instance.points) if by_x and instance.points is not None else np.arange(n))[:n]
    points = None if instance.points is None else instance.points[vertices]
    weights = reordered(instance.weights, vertices)
    return problem.file_arguments(replace(instance, n=n, points=points, ids=instance.ids[vertices], weights=weights))


def _time(worker: Worker, path: str, instance: Instance, task: FileTask, method: Named, limits: Limits) -> Outcome:
    subject, what = Subject(task.problem, task.k, method), f"{task.name} {method.name}"
    sizes = [instance.n]
    while sizes[0] // 2 >= _SMALLEST_PREFIX:
        sizes.insert(0, sizes[0] // 2)
    patience = limits.timeout_seconds if method.function else PATIENCE
    outcome = worker.call(what, patience, warm_up, subject, "total", partial(_prefix, path, task.by_x, sizes[0]))
    probes: list[tuple[int, Probe]] = []
    for n in sizes:
        if probes and probes[-1][1].seconds > _TELLING_SECONDS:
            budget = _BUDGET_SHARE * limits.timeout_seconds
            outcome = over_budget(probes, instance.n, budget, limits.memory_gib) or outcome
        if outcome.status != "ok":
            return outcome
        source = partial(_prefix, path, task.by_x, n)
        outcome = worker.call(what, limits.timeout_seconds, probe, subject, "total", source)
        probes += [(n, outcome.value)] if outcome.status == "ok" else []
    if outcome.status != "ok":
        return outcome
    return worker.call(what, limits.timeout_seconds, benchmark, subject, "total", source, outcome.value.seconds)


def measure_file(path: str, tasks: Sequence[tuple[FileTask, Named]], limits: Limits, output: Path, log: Path) -> None:
    instance, recorder = _read(path), Recorder()
    with Worker(log, limits.memory_gib) as worker:
        for task, method in tasks:
            if instance.points is not None or not task.planar:
                outcome = _time(worker, path, instance, task, method, limits)
                columns = {"n": instance.n, "problem": task.name, "algorithm": method.name}
                recorder.add(f"{task.name}/{method.name}", outcome, **columns, built_in=not method.function)
    recorder.write(output)
