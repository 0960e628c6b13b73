"""All that is known of one method on one instance, and holding all methods to the same answers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from finetsp.experiments.measuring.calls import Probe
from finetsp.experiments.measuring.isolation import Outcome
from finetsp.experiments.planning.jobs import Subject
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.base import Answer


@dataclass(eq=False)
class Record:
    subject: Subject
    phase: str
    n: int
    seed: int
    status: str = "ok"
    note: str = ""
    probe: Probe = Probe(0.0, None)  # noqa: RUF009
    runs: dict[int, Any] = field(default_factory=dict)  # By round.
    work: float | None = None
    answer: Answer | None = None
    instructions: float | None = None
    cache_misses: float | None = None
    instance: str = ""  # Its checksum.
    unchecked: bool = False  # Whether it is a user's answer that no other method could check.

    @property
    def least(self) -> float:
        return float(min(min(run.values) for run in self.runs.values()))

    def take(self, outcome: Outcome, round_number: int = 0) -> None:
        """Add the outcome of a benchmark, or a failure."""
        self.status, self.note = outcome.status, outcome.note
        if reading := outcome.value:
            self.runs[round_number], self.work = reading.run, reading.work
            if reading.fault:
                self.status, self.note = "wrong", reading.fault
            self.answer = reading.answer or self.answer


def mark_disagreements(records: Sequence[Record]) -> None:
    """Hold the records of each instance to the baseline's answer.

    Where the baseline is out of reach, built-in methods must all agree, and stand in for it. Without a problem,
    the first that answered stands in.
    """
    instances = defaultdict(list)
    for record in records:
        if record.status == "ok" and record.answer:
            instances[record.phase, record.n, record.seed].append((record, record.answer))
    for answered in instances.values():
        first = answered[0][0].subject
        leads = first.problem not in PROBLEMS or first.method.name == PROBLEMS[first.problem].baseline
        judges = answered[:1] if leads else [pair for pair in answered if pair[0].subject.method.built_in] or answered
        for record, answer in answered:
            for other, theirs in judges:
                if record.status == "ok" and not answer.agrees_with(theirs):
                    record.status = "wrong"
                    own, name = answer.shown or answer.value, other.subject.method.name
                    record.note = f"answered {own}, but {name} answered {theirs.shown or theirs.value}"
            has_a_judge = any(other is not record for other, _ in judges) or (leads and len(answered) > 1)
            if not has_a_judge and not record.subject.method.built_in:
                record.unchecked = True
                record.note = "no other method reached this instance to check the answer"
