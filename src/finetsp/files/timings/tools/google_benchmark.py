"""Google Benchmark: its JSON, its CSV and its console text."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from finetsp.files.cells import is_plain
from finetsp.files.timings.tools.output import MARGIN, Result, ToolOutput, chosen_time, time_in
from finetsp.files.timings.tools.records import csv_header, csv_records, has_header

_CSV_HEADER = csv_header("name", "iterations", "real_time")
_CONSOLE_HEADER = re.compile(r"^[^\w\n]*+Benchmark ++Time(?:\(\w++\))? ++CPU(?:\(\w++\))? ++Iterations", re.MULTILINE)
_NUMBER = r"\d[\d.]*+(?:e[+-]?\d++)?"
_CONSOLE_TIMES = re.compile(rf"(?<=\S)\s++({_NUMBER}) (ns|us|ms|s)\s++({_NUMBER}) \2\s++(\d++)(?!\S)")
_CONSOLE_FAILURE = re.compile(r"(?<=\S) ++(?:ERROR OCCURRED|SKIPPED)")
_SHORTENED = re.compile(r"(?<=[/:])(\d++(?:\.\d++)?)([kMG])(?![^/])")  # Older versions write 2048 as 2k.
_MEMBERS = ("name", "run_name", "time_unit", "error_occurred")
_AGGREGATES = ("mean", "median", "stddev", "cv", "BigO", "RMS")
_UNITS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
_SETTINGS = ("min_time", "min_warmup_time", "iterations", "repeats")
_IDLE = 0.1  # With CPU time below this share of the real time, the work was done elsewhere.


def _measurements(entries: list[dict[str, Any]]) -> list[tuple[str, dict[str, Any]]]:
    """Each run's name with its repetitions if they are reported, and else with their median or mean."""
    runs: dict[str, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
    names = {entry["name"] for entry in entries}
    for entry in entries:
        aggregate = entry.get("aggregate_name", "")
        stem, _, ending = entry["name"].rpartition("_")
        if "run_type" not in entry and (ending in _AGGREGATES or f"{stem}_mean" in names):  # A user may add more.
            aggregate = ending
        name = entry["name"].removesuffix(f"_{aggregate}") if aggregate else entry["name"]
        runs[entry.get("run_name") or name][aggregate].append(entry)
    return [(name, entry) for name, kinds in runs.items() for entry in kinds[""] or kinds["median"] or kinds["mean"]]


def _spelt_out(runs: list[tuple[str, dict[str, Any]]]) -> list[tuple[str, dict[str, Any]]]:
    """The tool's k is 1024. It writes no 1k, and nobody means 10,240 by 10k: such names are a user's, and stay."""
    if any(digits == "1" or digits.endswith("0") for name, _ in runs for digits, _ in _SHORTENED.findall(name)):
        return runs

    def in_full(found: re.Match[str]) -> str:
        return str(round(float(found[1]) * 1024 ** (1 + "kMG".index(found[2]))))

    return [(_SHORTENED.sub(in_full, name), entry) for name, entry in runs]


def _group_and_parameters(name: str) -> tuple[str, dict[str, str]]:
    first, *parts = name.split("/")
    words, parameters = [first], dict[str, str]()
    for part in parts:
        key, _, value = part.rpartition(":")
        if key in _SETTINGS:
            continue
        if is_plain(value):
            parameters[key or f"arg{len(parameters) + 1}"] = value
        else:
            words.append(part)
    return "/".join(words), parameters


def _has_failed(entry: dict[str, Any]) -> bool:
    has_error = entry.get("error_occurred") in (True, "true", "TRUE")
    return has_error or bool(entry.get("skipped")) or not entry.get("iterations", 0) > 0


def _seconds(entry: dict[str, Any], key: str) -> float:
    return time_in(entry, key) * _UNITS[entry.get("time_unit", "ns")]


def _clock_of(group: str, entries: list[dict[str, Any]]) -> str:
    """That of the tool's own fit, unless it misses the work."""
    if {"real_time", "manual_time"} & set(group.split("/")):
        return "real_time"
    cpu, real = (sum(_seconds(entry, key) for entry in entries if key in entry) for key in ("cpu_time", "real_time"))
    return "real_time" if cpu < _IDLE * real else "cpu_time"


def _output(form: str, entries: list[dict[str, Any]], times: Sequence[str]) -> ToolOutput:
    runs = [(*_group_and_parameters(name), entry) for name, entry in _spelt_out(_measurements(entries))]
    succeeded: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for group, _, entry in runs:
        if not _has_failed(entry):
            succeeded[group].append(entry)
    clocks = {group: chosen_time(times, "") or _clock_of(group, own) for group, own in succeeded.items()}
    results = [
        Result(group, parameters, math.nan if _has_failed(entry) else _seconds(entry, clocks[group]))
        for group, parameters, entry in runs
    ]
    used = list(dict.fromkeys(clocks.values()))
    output = ToolOutput(f"Google Benchmark's {form}", ", ".join(map(repr, used)), results, [*_MEMBERS, *used])
    return output._replace(left_out={"aggregate": len(entries) - len(runs)})


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    entries = content.get("benchmarks") if isinstance(content, dict) else None
    if not entries or "name" not in entries[0] or isinstance(entries[0].get("stats"), dict):
        return None
    return _output("JSON", entries, times)


def _console_records(text: str) -> dict[int, dict[str, Any]]:
    records: dict[int, dict[str, Any]] = {}
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.lstrip(MARGIN)
        if row := _CONSOLE_TIMES.search(line):
            measured = {"real_time": float(row[1]), "cpu_time": float(row[3]), "time_unit": row[2]}
            records[number] = measured | {"name": line[: row.start()], "iterations": int(row[4])}
            records[number]["counters"] = line[row.end() :]
        elif failure := _CONSOLE_FAILURE.search(line):
            records[number] = {"name": line[: failure.start()], "error_occurred": True}
    return records


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    if has_header(_CSV_HEADER, text):
        numeric = ("iterations", "real_time", "cpu_time", *times)
        form, records = "CSV", csv_records(_CSV_HEADER, text, numeric.__contains__)
    elif has_header(_CONSOLE_HEADER, text) or _CONSOLE_TIMES.search(text.lstrip().partition("\n")[0]):
        form, records = "console text", _console_records(text)
    else:
        return None
    return _output(form, list(records.values()), times)._replace(records=records)
