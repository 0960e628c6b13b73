"""One method on one family: how far it climbs, and how precisely its growth is known.

Every rule here looks at the clock, a budget or the width of an interval. None knows what is claimed.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from finetsp.experiments.fitting.scatter import scatter_of
from finetsp.experiments.fitting.thresholds import MIN_SIZES, OVERHEAD_FACTOR
from finetsp.experiments.measuring.calls import Probe, benchmark, probe, stored, warm_up
from finetsp.experiments.measuring.instances import TRIVIAL, WARM_UP, instance_path, read_checksums, read_faults
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import Limits, Subject
from finetsp.experiments.planning.registry import PROGRAM
from finetsp.experiments.problems.generating import load_problem

_ENOUGH_SIZES = MIN_SIZES + 2  # The pilot is rough, and a size near the overhead may not count in the end.
_LONG_SECONDS = 0.5
_VERY_LONG_SECONDS = 1.5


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
        self.probes: dict[int, Probe] = {}  # By size, as far as it has climbed.
        self._stop: Outcome | None = None  # Why it has climbed no further.
        self._checksums = read_checksums(instances)

    def path(self, n: int, seed: int) -> Path:
        return instance_path(self._instances, self._problem, n, seed)

    def _call(self, function: Any, n: int, seed: int, *more: Any) -> Outcome:
        if self._warms and not self.worker.running and seed != WARM_UP:
            self._warms = self.warm_up()  # One that always hangs gets no second.
        path = self.path(n, seed)
        call = self.subject, self.phase, partial(stored, path), *more
        return self._faults.get(path.name) or self.worker.call(path.stem, self._limits.timeout_seconds, function, *call)

    def warm_up(self) -> bool:
        return self._call(warm_up, 0, WARM_UP).status == "ok"

    def _probe(self, n: int, seed: int) -> Outcome:
        return self._call(probe, n, seed, self._limits.timeout_seconds / 30)

    def _expect(self, n: int) -> Probe:
        seconds = predict([(size, known.seconds) for size, known in self.probes.items()], n)
        peaks = [(size, known.peak_bytes) for size, known in self.probes.items() if known.peak_bytes]
        return Probe(seconds, int(predict(peaks, n)) if peaks else None)

    def _time_at_once(self, n: int, expected: Probe) -> Outcome:
        """A very long call is timed only once, so an untimed one before it would double its cost."""
        first = len(self.records)
        self._add_records(n, Outcome("ok", expected))
        for record in self.records[first:]:
            self.time(record, 0)
            if record.status != "ok":
                return Outcome(record.status)
            record.probe = Probe(record.least, None)
        return Outcome("ok", self.records[first].probe)

    def _may_take(self, n: int) -> bool:
        return not self.subject.sizes or n in self.subject.sizes

    def reach(self, n: int, seconds: float, past_the_budget: bool = False) -> bool:
        """Try the next size, unless it is predicted to take too long or a smaller one has failed."""
        if n in self.probes:
            return True
        if any(record.status != "ok" for record in self.records) or not self._may_take(n):
            return False
        self._stop = over_budget(list(self.probes.items()), n, seconds, self._limits.memory_gib)
        if self._stop:
            return False
        if past_the_budget and self.probes and self._expect(n).seconds >= _VERY_LONG_SECONDS:
            outcome = self._time_at_once(n, self._expect(n))
        else:
            outcome = self._probe(n, 0)
            self._add_records(n, outcome)
        if outcome.status != "ok":
            self._stop = Outcome("skipped", note=f"{outcome.status} at n = {n}")
            return False
        self.probes[n] = outcome.value
        return True

    def _seeds(self, n: int) -> range:
        """A family that is not random gives one instance for all seeds, and it is timed as one."""
        checksums = {self._checksums.get(self.path(n, seed).name) for seed in range(self._limits.seeds)}
        is_one_instance = len(checksums) == 1 and None not in checksums
        return range(1 if is_one_instance and self.subject.problem != PROGRAM else self._limits.seeds)

    def wants_round(self, record: Record, number: int) -> bool:
        """A long call is timed once. It averages its own noise, and several seeds already repeat it."""
        if number == 0:
            return not record.runs
        longest = _VERY_LONG_SECONDS if len(self._seeds(record.n)) == 1 else _LONG_SECONDS
        return record.probe.seconds < longest

    def _add_records(self, n: int, outcome: Outcome) -> None:
        for seed in self._seeds(n):
            record = Record(self.subject, self.phase, n, seed, outcome.status, outcome.note)
            record.probe = outcome.value or record.probe
            record.instance = self._checksums.get(self.path(n, seed).name, "")
            self.records.append(record)

    def _sizes_clear_of_overhead(self) -> list[int]:
        return [n for n, known in self.probes.items() if known.seconds >= OVERHEAD_FACTOR * self.trivial.probe.seconds]

    def _budget(self) -> float:
        """Too short a ladder may stretch it."""
        budget = self._limits.budget_seconds * self.subject.budget_factor
        if self.subject.judged and len(self._sizes_clear_of_overhead()) < MIN_SIZES:
            return max(budget, self._limits.stretch_seconds)
        return budget

    def climb(self, sizes: Sequence[int]) -> None:
        """An untimed pilot: at all its own sizes, or else at these until the next would pass the budget."""
        outcome = self._probe(0, TRIVIAL)
        self.trivial.status, self.trivial.probe = outcome.status, outcome.value or self.trivial.probe
        is_fixed = bool(self.subject.sizes)
        for n in self.subject.sizes or sizes:
            if not self.reach(n, math.inf if is_fixed else self._budget(), past_the_budget=is_fixed):
                return

    def wanted_sizes(self) -> set[int]:
        """If too few sizes clear the overhead: one in each gap between them, and one below the first."""
        clear = self._sizes_clear_of_overhead()
        if self.subject.sizes or not 0 < len(clear) < _ENOUGH_SIZES:
            return set()
        below = [n for n in self.probes if n < clear[0]][-1:]
        return {round(math.sqrt(low * high)) for low, high in pairwise(below + clear)} - set(self.probes)

    def fill_in(self, sizes: Sequence[int]) -> None:
        """Take those of these new sizes that lie below one that it has reached, and so are within its budget."""
        self._faults, self._checksums = read_faults(self._instances), read_checksums(self._instances)
        tried = {record.n for record in self.records}
        for n in sizes:
            if n not in tried and n < max(self.probes, default=0) and self._may_take(n):
                outcome = self._probe(n, 0)
                self._add_records(n, outcome)
                if outcome.status == "ok":
                    self.probes = dict(sorted({**self.probes, n: outcome.value}.items()))
        self.records.sort(key=lambda record: record.n)

    def leap_to(self, n: int) -> None:
        """Reach one size beyond the budget, unless it is predicted to come near the timeout."""
        why_it_stopped = self._stop
        self.reach(n, self._limits.timeout_seconds / 2, past_the_budget=True)
        self._stop = self._stop or why_it_stopped

    def skip_the_rest(self, sizes: Sequence[int]) -> None:
        tried = {record.n for record in self.records}
        for n in sizes:
            if self._stop and n not in tried and self._may_take(n):
                self._add_records(n, self._stop)

    def open_records(self) -> list[Record]:
        return [record for record in (self.trivial, *self.records) if record.status == "ok"]

    def time(self, record: Record, round_number: int) -> None:
        check = record is not self.trivial and not record.runs
        record.take(self._call(benchmark, record.n, record.seed, record.probe, check), round_number)

    def _usable(self) -> dict[Record, float]:
        """The least times less the overhead, of the instances that clear it."""
        overhead = self.trivial.least if self.trivial.runs else 0.0
        records = [record for record in self.open_records() if record is not self.trivial]
        return {record: record.least - overhead for record in records if record.least >= OVERHEAD_FACTOR * overhead}

    def doubtful_records(self) -> list[Record]:
        """Those that another round may correct, if the slope is not yet precise."""
        usable = self._usable()
        scatter = scatter_of([(record.n, seconds) for record, seconds in usable.items()])
        if scatter is None or scatter.is_precise:
            return []
        slow = {record for record, seconds in usable.items() if scatter.lies_above(record.n, seconds)}
        return [record for record in self.open_records() if record in slow or not record.settled]
