"""A job's records as pyperf suites: a file per method, a benchmark per size, and a run per round and seed.

All else that a table needs is in the runs' metadata. pyperf has no place for a call without a time, so those are
listed as JSON under the key `unmeasured`.
"""

import json
import shutil
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyperf

from finetsp.experiments.measuring.machine import describe_machine
from finetsp.experiments.measuring.records import Record
from finetsp.experiments.planning.jobs import MACHINE_FILE


def _plain(note: str) -> str:
    """Results are shared, so what may hold a path stays in the log."""
    if "/" in note:
        note = f"{note.partition('/')[0].rpartition(': ')[0] or 'it failed'}; the log has the message"
    return " ".join(note.split()).encode(errors="backslashreplace").decode()


def _columns(record: Record, trivial: Sequence[Record]) -> dict[str, Any]:
    columns = {"phase": record.phase, "n": record.n, "seed": record.seed, "status": record.status}
    columns |= {"note": _plain(record.note), "clock": record.subject.clock}
    if record.runs:
        columns |= {"work": record.work, "instructions": record.instructions, "instance": record.instance}
        columns |= {"cache_misses": record.cache_misses, "unchecked": "yes" if record.unchecked else ""}
        columns |= {"peak_bytes": None if record.seed else record.probe.peak_bytes}
        columns |= {"answer": record.answer and str(record.answer.value)}
    for other in trivial:
        if (other.subject, other.phase) == (record.subject, record.phase) and other.runs and record.runs:
            columns |= {"overhead_seconds": other.least, "overhead_work": other.work}
            columns |= {"overhead_peak_bytes": other.probe.peak_bytes, "overhead_instructions": other.instructions}
    return {key: value for key, value in columns.items() if value not in (None, "")}


def _suite(records: Sequence[Record], trivial: Sequence[Record], shared: dict[str, Any]) -> Any:
    if unmeasured := [_columns(record, ()) for record in records if not record.runs]:
        shared = shared | {"unmeasured": json.dumps(unmeasured)}
    runs = defaultdict(list)
    for record in records:
        name = f"{record.phase} n={record.n}".removeprefix("total ")
        for number, run in record.runs.items():
            metadata = run.get_metadata() | shared | _columns(record, trivial) | {"name": name, "round": number}
            runs[name].append(pyperf.Run(run.values, run.warmups, metadata, collect_metadata=False))
    if not runs:  # A suite cannot be empty, but a run may have no value.
        runs["none"].append(pyperf.Run([], [(1, 0.0)], shared | {"name": "none"}, collect_metadata=False))
    return pyperf.BenchmarkSuite([pyperf.Benchmark(own) for own in runs.values()])


def write_suites(folder: Path, records: Sequence[Record], trivial: Sequence[Record], **shared: str) -> None:
    machine = describe_machine()
    host = {"cpu_model_name": machine["cpu"], "cpu_count": machine["cores"], "platform": machine["system"]}
    host |= {"python_version": machine["versions"]["python"]}
    shutil.rmtree(folder, ignore_errors=True)  # The job's output comes last, so that half a folder never counts.
    folder.mkdir(parents=True)
    for name in dict.fromkeys(record.subject.method.name for record in records):
        own = [record for record in records if record.subject.method.name == name]
        _suite(own, trivial, host | shared | {"algorithm": name}).dump(str(folder / f"{name}.json"))
    (folder / MACHINE_FILE).write_text(json.dumps(machine), encoding="utf-8")
