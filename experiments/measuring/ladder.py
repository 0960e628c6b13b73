"""One method on one family: how far it climbs, and how precisely its growth is known.

Every rule here looks at the clock, a budget or the width of an interval. None knows what is claimed.
"""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from finetsp.experiments.judging.thresholds import MIN_SIZES, OVERHEAD_FACTOR
from finetsp.experiments.measuring.calls import Probe, benchmark, probe, stored, warm_up
from finetsp.experiments.measuring.instances import TRIVIAL, WARM_UP, instance_path, load_problem, read_faults
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import Limits, Subject


def predict(known: Sequence[tuple[int, float]], n: int) -> float:
    """Extend the last few values by a power law, taking growth to be at least linear."""
    (before, earlier), (last, value) = known[max(0, len(known) - 3)], known[-1]
    slope = math.log(max(value, 1e-12) / max(earlier, 1e-12)) / math.log(last / before) if last > before else 1.0
    return value * (n / last) ** min(max(slope, 1.0), 12.0)


def over_budget(probes: Sequence[tuple[int, Probe]], n: int, seconds: float, memory_gib: float) -> Outcome | None:
    if probes and predict([(size, p.seconds) for size, p in probes], n) > seconds:
        return Outcome("skipped", note=f"predicted to pass the budget of {seconds:g} s")
    peaks = [(size, p.peak_bytes) for size, p in probes if p.peak_bytes]
    if peaks and predict(peaks, n) > memory_gib * 2**30:
        return Outcome("skipped", note=f"predicted to pass the budget of {memory_gib:g} GiB")
    return None


class Ladder:
    def __init__(self, subject: Subject, phase: str, limits: Limits, instances: Path, worker: Worker) -> None:
        self.subject, self.phase, self.worker = subject, phase, worker
        self._limits, self._instances, self._faults = limits, instances, read_faults(instances)
        self._problem, self._warms = load_problem(subject.problem, subject.k), bool(subject.method.function)
        self.trivial = Record(subject, phase, self._problem.trivial_size, TRIVIAL)
        self.records: list[Record] = []

    def path(self, n: int, seed: int) -> Path:
        return instance_path(self._instances, self._problem, n, seed)

    def _call(self, function: Any, n: int, seed: int, *more: Any) -> Outcome:
        if self._warms and not self.worker.running and seed != WARM_UP:
            self._warms = self._call(warm_up, 0, WARM_UP).status == "ok"  # One that always hangs gets no second.
        path = self.path(n, seed)
        call = self.subject, self.phase, partial(stored, path), *more
        return self._faults.get(path.name) or self.worker.call(path.stem, self._limits.timeout_seconds, function, *call)

    def climb(self, sizes: Sequence[int]) -> None:
        """An untimed pilot, until the next size would pass the budget. Too short a ladder may stretch that."""
        limits, probes, stop = self._limits, list[tuple[int, Probe]](), None
        budget, traced = limits.budget_seconds * self.subject.budget_factor, limits.timeout_seconds / 30
        outcome = self._call(probe, 0, TRIVIAL, traced)
        self.trivial.status, self.trivial.probe = outcome.status, outcome.value or self.trivial.probe
        for n in sizes:
            usable = sum(p.seconds >= OVERHEAD_FACTOR * self.trivial.probe.seconds for _, p in probes)
            short = self.subject.judged and usable < MIN_SIZES
            stop = stop or over_budget(probes, n, max(budget, short * limits.stretch_seconds), limits.memory_gib)
            outcome = stop or self._call(probe, n, 0, traced)
            if outcome.status == "ok":
                probes.append((n, outcome.value))
            elif not stop:
                stop = Outcome("skipped", note=f"{outcome.status} at n = {n}")
            for seed in range(limits.seeds):
                known = {"probe": outcome.value} if outcome.value else {}
                self.records.append(Record(self.subject, self.phase, n, seed, outcome.status, outcome.note, **known))

    def open_records(self) -> list[Record]:
        return [record for record in (self.trivial, *self.records) if record.status == "ok"]

    def time(self, record: Record, round_number: int) -> None:
        check = record is not self.trivial and not record.runs
        record.take(self._call(benchmark, record.n, record.seed, record.probe, check), round_number)

    def slope_error(self) -> float:
        """The standard error that scatter gives the slope. A smooth bend does not count: no round would mend it."""
        overhead, by_size = self.trivial.least if self.trivial.runs else 0.0, dict[int, list[float]]()
        for record in self.open_records():
            if record is not self.trivial and record.least >= OVERHEAD_FACTOR * overhead:
                by_size.setdefault(record.n, []).append(record.least - overhead)
        if len(by_size) < MIN_SIZES:
            return 0.0
        x, y = np.log(list(by_size)), np.log([median(values) for values in by_size.values()])
        residuals = y - np.polynomial.Polynomial.fit(x, y, 2)(x)
        return math.sqrt(residuals @ residuals / (len(x) - 3) / (len(x) * x.var()))
