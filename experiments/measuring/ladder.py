"""Methods over an experiment's families and sizes.

An untimed pilot climbs each family until the next size would pass a budget, and takes peak memory on the way.
Then each seed gets a process of its own, which times the sizes in shuffled order so that drift cannot follow n.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from numba.core import registry

from finetsp.experiments.measuring.calls import Probe, Source, Subject, benchmark, probe, stored, warm_up
from finetsp.experiments.measuring.instances import (
    TRIVIAL_SIZE,
    instance_path,
    load_problem,
    make_instance,
    read_faults,
)
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.records import Recorder
from finetsp.experiments.planning.plan import Limits, Named
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.base import Problem

PATIENCE = 600.0  # Seconds for a built-in method to compile, or for our own check of its answer.


def predict(known: Sequence[tuple[int, float]], n: int) -> float:
    """Extend the last two values by a power law, taking growth to be at least linear."""
    (before, earlier), (last, value) = [known[0], *known][-2:]
    slope = math.log(max(value, 1e-12) / max(earlier, 1e-12)) / math.log(last / before) if last > before else 1.0
    return value * (n / last) ** min(max(slope, 1.0), 8.0)


def over_budget(probes: Sequence[tuple[int, Probe]], n: int, seconds: float, memory_gib: float) -> Outcome | None:
    if probes and predict([(size, p.seconds) for size, p in probes], n) > seconds:
        return Outcome("skipped", note=f"predicted to pass the budget of {seconds:g} s")
    if probes and predict([(size, p.peak_bytes) for size, p in probes], n) > memory_gib * 2**30:
        return Outcome("skipped", note=f"predicted to pass the budget of {memory_gib:g} GiB")
    return None


def generated(subject: Subject, n: int, problem: Problem) -> tuple[Any, ...]:
    family = Named(next(iter(PROBLEMS[subject.problem].families)))
    return problem.arguments(make_instance(subject.problem, subject.k, family, n, 0))


class _Ladder:
    def __init__(self, subject: Subject, limits: Limits, index: Path, worker: Worker) -> None:
        self.subject, self.limits, self.index, self.worker = subject, limits, index, worker
        self.phases = PROBLEMS[subject.problem].phases
        self.faults = read_faults(index)
        self.warm = True  # Until a warm-up has failed: a method that always hangs is not waited for twice.

    def call(self, what: str, function: Any, phase: str, source: Source, *more: Any) -> Outcome:
        timeout = self.limits.timeout_seconds
        if not self.worker.running and self.warm:
            small = partial(generated, self.subject, 4 * TRIVIAL_SIZE)
            patience = timeout if self.subject.method.function else PATIENCE
            self.warm = self.worker.call("warm-up", patience, warm_up, self.subject, phase, small).status == "ok"
        return self.worker.call(f"{what} {phase}", timeout, function, self.subject, phase, source, *more)

    def on(self, family: str, n: int, seed: int, function: Any, phase: str, *more: Any) -> Outcome:
        path = instance_path(self.index, family, n, seed)
        return self.faults.get(path.name) or self.call(path.stem, function, phase, partial(stored, path), *more)

    def overhead(self, phase: str) -> dict[str, Any]:
        """The cost of a trivial call, which tells the fit which sizes to trust."""
        source = partial(generated, self.subject, TRIVIAL_SIZE)
        first = self.call("trivial", probe, phase, source)
        if first.status != "ok":
            return {}
        reading = self.call("trivial", benchmark, phase, source, first.value.seconds, False).value
        return {
            "overhead_seconds": reading and median(reading.run.values),
            "overhead_work": reading and reading.work,
            "overhead_peak_bytes": first.value.peak_bytes,
        }

    def climb(self, family: str, sizes: Sequence[int], phase: str) -> dict[int, Outcome]:
        outcomes: dict[int, Outcome] = {}
        probes: list[tuple[int, Probe]] = []
        stop = None
        for n in sizes:
            stop = stop or over_budget(probes, n, self.limits.budget_seconds, self.limits.memory_gib)
            outcomes[n] = stop or self.on(family, n, 0, probe, phase)
            if outcomes[n].status == "ok":
                probes.append((n, outcomes[n].value))
            elif not stop:
                stop = Outcome("skipped", note=f"{outcomes[n].status} at n = {n}")
        return outcomes


def _record(ladder: _Ladder, families: Sequence[str], sizes: Sequence[int], recorder: Recorder) -> None:
    method, worker = ladder.subject.method, ladder.worker
    overheads = {phase: ladder.overhead(phase) for phase in ladder.phases}
    pilot = {
        (family, phase, n): outcome
        for family in families
        for phase in ladder.phases
        for n, outcome in ladder.climb(family, sizes, phase).items()
    }
    for seed in range(ladder.limits.seeds):
        if seed:
            worker.stop()
        for family, phase, n in random.Random(seed).sample(list(pilot), len(pilot)):
            outcome, peak = pilot[family, phase, n], None
            if outcome.status == "ok":
                peak = outcome.value.peak_bytes if seed == 0 else None
                outcome = ladder.on(family, n, seed, benchmark, phase, outcome.value.seconds)
            columns = {"family": family, "phase": phase, "n": n, "seed": seed, "peak_bytes": peak}
            columns |= {"algorithm": method.name, "built_in": not method.function, **overheads[phase]}
            recorder.add(f"{method.name}/{family}/{phase}/{n}/{seed}", outcome, **columns)
            if outcome.value and outcome.value.fault:
                worker.write(f"{family}-{n}-{seed} {phase}: wrong: {outcome.value.fault}")


def measure(
    problem: str,
    k: int | None,
    methods: Sequence[tuple[Named, float, Path]],
    families: Sequence[str],
    sizes: Sequence[int],
    limits: Limits,
    index: Path,
    output: Path,
) -> None:
    """A method has a budget factor and a log. One job takes several, so that a comparison stays on one node."""
    recorder = Recorder()
    registry.cpu_target.target_context.refresh()  # Starts Numba once, before forking.
    load_problem(problem, k)
    for method, factor, log in methods:
        own = replace(limits, budget_seconds=factor * limits.budget_seconds)
        with Worker(log, limits.memory_gib) as worker:
            _record(_Ladder(Subject(problem, k, method), own, index, worker), families, sizes, recorder)
    recorder.write(output)
