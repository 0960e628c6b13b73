"""Gathering measurements into timings.csv and files.csv, and holding all methods to the same answers."""

import json
import shutil
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any

import pyperf

from finetsp.experiments.tables import FORMAT_VERSION, make_table, write_table
from finetsp.files.writing import write_text

Record = dict[str, Any]


def _agree(one: Record, other: Record) -> bool:
    if isinstance(one["answer"], str) or isinstance(other["answer"], str):
        return bool(one["answer"] == other["answer"])
    return bool(abs(one["answer"] - other["answer"]) <= max(one["tolerance"], other["tolerance"]))


def mark_disagreements(records: Sequence[Record]) -> None:
    """Hold the records of one instance to the baseline's answer.

    Where the baseline is out of reach, built-in methods must all agree, and stand in for it.
    """
    answered = [record for record in records if record["status"] == "ok"]
    judges = [r for r in answered if r["is_baseline"]] or [r for r in answered if r["built_in"]]
    for record in answered:
        others = [other for other in judges or answered if other is not record]
        against = next((other for other in others if not _agree(record, other)), None)
        if against:
            note = f"answered {record['answer']}, but {against['algorithm']} answered {against['answer']}"
            record.update(status="wrong", note=note)
        elif not others and not record["built_in"]:
            record["note"] = "no other method reached this instance to check the answer"


def _load(path: Path, machines: list[Record]) -> list[Record]:
    content = json.loads(path.read_text(encoding="utf-8"))
    machines.append(content["machine"])
    if any("benchmark" in record for record in content["records"]):
        suite = pyperf.BenchmarkSuite.load(str(path.with_suffix(".pyperf.json")))
        values = {benchmark.get_name(): benchmark.get_values() for benchmark in suite}
        for record in content["records"]:
            record["values"] = values.get(record.get("benchmark"))
    return list(content["records"])


def _check(records: list[Record], *instance_keys: str) -> None:
    groups = defaultdict(list)
    for record in records:
        groups[tuple(record[key] for key in instance_keys)].append(record)
    for group in groups.values():
        mark_disagreements(group)


def _keep_for_replay(folder: Path, records: list[Record]) -> None:
    shutil.rmtree(folder / "wrong", ignore_errors=True)
    for record in records:
        name = f"{record['family']}-{record['n']}-{record['seed']}.npz"
        source = folder / "instances" / record["experiment"] / name
        if record["status"] == "wrong" and source.exists():
            (folder / "wrong").mkdir(exist_ok=True)
            shutil.copyfile(source, folder / "wrong" / f"{record['experiment']}-{name}")


def collect(
    folder: Path,
    preset: str,
    measurements: Sequence[tuple[Path, Record]],
    files: Sequence[tuple[Path, str]],
    baselines: dict[str, str],
    family_order: dict[str, list[str]],
) -> None:
    """`measurements` pairs each job's records with the columns that they share; `files` with the file's name."""
    machines: list[Record] = []
    records = [shared | record for path, shared in measurements for record in _load(path, machines)]
    for record in records:
        record["is_baseline"] = record["algorithm"] == record["baseline"]
    _check(records, "experiment", "family", "phase", "n", "seed")
    _keep_for_replay(folder, records)
    series = {key: rank for rank, key in enumerate(dict.fromkeys((r["experiment"], r["algorithm"]) for r in records))}
    records.sort(
        key=lambda r: (
            series[r["experiment"], r["algorithm"]],
            family_order[r["experiment"]].index(r["family"]),
            r["phase"] == "move",
            r["n"],
            r["seed"],
        )
    )
    rows = [record | {"seconds": value} for record in records for value in record.get("values") or [None]]
    write_table(folder, "timings", make_table("timings", rows))

    rows = [record | {"file": name} for path, name in files for record in _load(path, machines)]
    for row in rows:
        row["is_baseline"] = row["algorithm"] == baselines[row["problem"]]
        row["seconds"] = median(row["values"]) if row.get("values") else None
    _check(rows, "file", "problem")
    write_table(folder, "files", make_table("files", rows))

    nodes = {machine.pop("node") for machine in machines}
    distinct = [machine for at, machine in enumerate(machines) if machine not in machines[:at]]
    description = {"format_version": FORMAT_VERSION, "preset": preset, **distinct[0], "nodes": len(nodes)}
    if distinct[1:]:
        description["also_measured_with"] = distinct[1:]
    write_text(folder / "machine.json", json.dumps(description, indent=2) + "\n")
