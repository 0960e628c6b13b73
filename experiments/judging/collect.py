"""From pyperf suites, and nothing else, to rows of timings.csv and files.csv."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import Any

import pyperf

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.tables.storage import make_table, write_table

Row = dict[str, Any]


def _suite_rows(path: Path) -> Iterator[Row]:
    if not path.exists():
        raise InputError(f"{path} is missing. Delete {path.parent}, and run again")
    suite = pyperf.BenchmarkSuite.load(str(path))
    for run in (run for benchmark in suite for run in benchmark.get_runs()):
        yield from (run.get_metadata() | {"seconds": value} for value in run.values)
    shared = suite.get_metadata()
    names = {key: shared.get(key) for key in ("experiment", "family", "algorithm", "file")}
    yield from (names | row for row in json.loads(shared.get("unmeasured", "[]")))


def collect(methods: Sequence[str], raw: Sequence[Path], folder: Path) -> None:
    """A row per measured value, and one for each instance that has none."""
    rows = []
    for path in (family / f"{method}.json" for method in methods for family in raw):
        rows += sorted(_suite_rows(path), key=lambda row: (row["phase"] == "move", row["n"], row["seed"]))
    write_table(folder, "timings", make_table("timings", rows))


def file_rows(raw: Path) -> list[Row]:
    calls: dict[tuple[str, str], list[Row]] = {}
    for row in (row for path in sorted(raw.glob("*.json")) for row in _suite_rows(path)):
        calls.setdefault((row["phase"], row["algorithm"]), []).append(row)
    rows = []
    for (task, _), (first, *others) in sorted(calls.items()):
        seconds = median(row["seconds"] for row in (first, *others)) if "seconds" in first else None
        rows.append(first | {"file": json.loads(first["file"]), "problem": task, "seconds": seconds})
    return rows
