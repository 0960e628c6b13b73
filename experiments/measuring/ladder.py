"""One method on one family, at a list of sizes."""

from functools import partial
from pathlib import Path
from typing import Any

from finetsp.experiments.measuring.calls import benchmark, probe, stored, warm_up
from finetsp.experiments.measuring.instances import TRIVIAL, WARM_UP, instance_path, read_checksums, read_faults
from finetsp.experiments.measuring.isolation import Outcome, Worker
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import Limits, Subject
from finetsp.experiments.planning.registry import PROGRAM
from finetsp.experiments.problems.generating import load_problem


class Ladder:
    def __init__(self, subject: Subject, phase: str, limits: Limits, instances: Path, worker: Worker) -> None:
        self.subject, self.phase, self.worker = subject, phase, worker
        self._limits, self._instances, self._faults = limits, instances, read_faults(instances)
        self._problem, self._warms = load_problem(subject.problem, subject.k), bool(subject.method.function)
        self.trivial = Record(subject, phase, self._problem.trivial_size, TRIVIAL)
        self.records: list[Record] = []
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

    def _seeds(self, n: int) -> range:
        """A family that is not random gives one instance for all seeds, and it is timed as one."""
        checksums = {self._checksums.get(self.path(n, seed).name) for seed in range(self._limits.seeds)}
        is_one_instance = len(checksums) == 1 and None not in checksums
        return range(1 if is_one_instance and self.subject.problem != PROGRAM else self._limits.seeds)

    def _add_records(self, n: int, outcome: Outcome) -> None:
        for seed in self._seeds(n):
            record = Record(self.subject, self.phase, n, seed, outcome.status, outcome.note)
            record.probe = outcome.value or record.probe
            record.instance = self._checksums.get(self.path(n, seed).name, "")
            self.records.append(record)

    def climb(self) -> None:
        """An untimed call at each size, until one fails or passes the budget. The sizes after that are skipped."""
        outcome = self._probe(0, TRIVIAL)
        self.trivial.status, self.trivial.probe = outcome.status, outcome.value or self.trivial.probe
        budget, why_it_ended = self._limits.budget_seconds, ""
        for n in self.subject.sizes:
            if why_it_ended:
                self._add_records(n, Outcome("skipped", note=why_it_ended))
                continue
            outcome = self._probe(n, 0)
            self._add_records(n, outcome)
            if outcome.status != "ok":
                why_it_ended = f"{outcome.status} at n = {n}"
            elif self.subject.has_budget and outcome.value.seconds > budget:
                why_it_ended = f"n = {n} took longer than the budget of {budget:g} s"

    def open_records(self) -> list[Record]:
        return [record for record in (self.trivial, *self.records) if record.status == "ok"]

    def time(self, record: Record, round_number: int) -> None:
        check = record is not self.trivial and not record.runs
        record.take(self._call(benchmark, record.n, record.seed, record.probe, check), round_number)
