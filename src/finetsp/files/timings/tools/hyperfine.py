"""hyperfine's JSON and CSV. Version 2 has a block of statistics for each metric, with a unit."""

import math
from collections.abc import Sequence
from typing import Any

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.timings.tools.output import Result, ToolOutput, chosen_time, time_in
from finetsp.files.timings.tools.records import PARAMETER, csv_header, csv_records, has_header
from finetsp.files.units import unit_in_cell

_CSV_HEADER = csv_header("command", "mean", "stddev", "median")
_CSV_HEADER_2 = csv_header("command", r"(?:name[^\w\n]++)?\w++(?<=_unit)", r"\w++(?<=_mean)")
_GROUP = "hyperfine"  # One group holds all commands, which are told apart once the size is known.
_WALL_CLOCK = "time_wall_clock_"
_STATISTICS = ("mean", "median", "min", "max")
_OLD_NAMES = {"user": "time_user_mean", "system": "time_system_mean"}


def _output(form: str, entries: list[dict[str, Any]], times: Sequence[str]) -> ToolOutput:
    """The entries are those of version 1."""
    key, results = chosen_time(times, "median"), []
    for entry in entries:
        columns = {name.removeprefix(PARAMETER): value for name, value in entry.items() if name.startswith(PARAMETER)}
        parameters = {name: str(value) for name, value in (entry.get("parameters") or columns).items() if value != ""}
        seconds = time_in(entry, key) if set(entry.get("exit_codes", [0])) <= {0, "0"} else math.nan
        results.append(Result(_GROUP, parameters, seconds, entry["command"].strip()))
    members = ["command", "name", key, _WALL_CLOCK + key, "parameters", "exit_codes", "exit_code"]
    members += [name for entry in entries for name in entry if name.startswith(PARAMETER)]
    return ToolOutput(f"hyperfine's {form}", f"{key!r} (s)", results, members)


def _as_version_1(columns: dict[str, Any]) -> dict[str, Any]:
    """A row of version 2's CSV, with its times in seconds and under their old names too."""
    entry = {key: value for key, value in columns.items() if key.startswith("parameter") or key == "exit_codes"}
    entry["command"] = columns.get("name") or columns["command"]
    for key, value in columns.items():
        metric, _, statistic = key.rpartition("_")
        unit = unit_in_cell(columns.get(f"{metric}_unit") or "")
        if unit and statistic in _STATISTICS:
            entry[key] = entry[key.removeprefix(_WALL_CLOCK)] = unit.seconds * value
    if "median" not in entry:
        raise InputError("these results of hyperfine have no wall-clock time; leave out its option --metrics")
    return entry | {old: entry[new] for old, new in _OLD_NAMES.items() if new in entry}


def _as_columns(result: dict[str, Any]) -> dict[str, Any]:
    """A result of version 2's JSON, as a row of its CSV."""
    columns = {"command": result["command"], "name": result.get("name")}
    for metric, statistics in result["summary"].items():
        columns |= {f"{metric}_{statistic}": value for statistic, value in (statistics or {}).items()}
    columns["parameters"] = {name: given["value"] for name, given in result.get("parameters", {}).items()}
    columns["exit_codes"] = [run.get("exit_code") for run in result.get("measurements", [])] or [0]
    return columns


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    entries = content.get("results") if isinstance(content, dict) else None
    if not (isinstance(entries, list) and entries and isinstance(entries[0], dict) and "command" in entries[0]):
        return None
    if "summary" in entries[0]:
        entries = [_as_version_1(_as_columns(entry)) for entry in entries]
    return _output("JSON", entries, times)


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    if has_header(_CSV_HEADER, text):
        records = csv_records(_CSV_HEADER, text, lambda key: key != "command" and not key.startswith(PARAMETER))
        entries = list(records.values())
    elif has_header(_CSV_HEADER_2, text):
        records = csv_records(_CSV_HEADER_2, text, lambda key: key.startswith("time_") and key.endswith(_STATISTICS))
        entries = [_as_version_1(record) for record in records.values()]
    else:
        return None
    return _output("CSV, which has no exit statuses", entries, times)._replace(records=records)
