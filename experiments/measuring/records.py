"""What one measuring job leaves on disk: a pyperf suite, and beside it all that pyperf has no place for."""

import json
from pathlib import Path
from typing import Any

import pyperf

from finetsp.experiments.measuring.calls import Reading
from finetsp.experiments.measuring.isolation import Outcome
from finetsp.experiments.measuring.machine import describe_machine
from finetsp.files.writing import replacing, write_text


def suite_path(records: Path) -> Path:
    return records.with_suffix(".pyperf.json")


class Recorder:
    def __init__(self) -> None:
        self._records: list[dict[str, Any]] = []
        self._benchmarks: list[Any] = []

    def add(self, name: str, outcome: Outcome, **columns: Any) -> None:
        record = {**columns, "status": outcome.status, "note": outcome.note}
        if isinstance(reading := outcome.value, Reading):
            metadata = reading.run.get_metadata() | {"name": name}
            run = pyperf.Run(reading.run.values, metadata=metadata, collect_metadata=False)
            self._benchmarks.append(pyperf.Benchmark([run]))
            record |= {"benchmark": name, "work": reading.work}
            if reading.answer is None:
                record |= {"status": "wrong", "note": reading.fault}
            else:
                record |= {"answer": reading.answer.value, "tolerance": reading.answer.tolerance}
        self._records.append(record)

    def write(self, path: Path) -> None:
        """The records go last, and whole: they are what marks the job as done."""
        suite_path(path).unlink(missing_ok=True)
        if self._benchmarks:
            with replacing(suite_path(path)) as temporary:
                pyperf.BenchmarkSuite(self._benchmarks).dump(str(temporary))
        write_text(path, json.dumps({"machine": describe_machine(), "records": self._records}))
