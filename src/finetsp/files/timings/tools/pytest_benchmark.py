"""pytest-benchmark's JSON."""

from collections.abc import Sequence
from typing import Any

from finetsp.files.timings.tools.output import Result, ToolOutput, chosen_time, time_in


def _names(entries: list[dict[str, Any]]) -> list[str]:
    """Without their parameters. The file is part of a name only where two tests would otherwise share it."""
    short, full = ([entry[key].partition("[")[0] for entry in entries] for key in ("name", "fullname"))
    return full if len(set(short)) < len(set(full)) else short


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    entries = content.get("benchmarks") if isinstance(content, dict) else None
    if not entries or "stats" not in entries[0]:
        return None
    key, results = chosen_time(times, "median"), []
    for entry, name in zip(entries, _names(entries), strict=True):
        parameters = {parameter: str(value) for parameter, value in (entry.get("params") or {}).items()}
        value = time_in(entry["stats"], key)
        results.append(Result(name, parameters, 1 / value if key == "ops" else value))
    return ToolOutput("pytest-benchmark's JSON", f"{key!r} (s)", results, ["name", "fullname", "params", "param", key])
