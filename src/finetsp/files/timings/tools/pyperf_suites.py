"""pyperf's JSON."""

import json
from collections.abc import Sequence
from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Reading
from finetsp.files.timings.tools.output import Result, ToolOutput, with_parameters_from_names

_MEMBERS = ("values", "metadata", "version")


def _suite_values(content: Any) -> list[dict[str, Any]]:
    """Each value with its run's metadata, if this is a suite. Warm-ups and calibration have no values."""
    entries = content.get("benchmarks") if isinstance(content, dict) else None
    if not entries or not isinstance(entries[0].get("runs"), list):
        return []
    import pyperf

    runs = [run for benchmark in pyperf.BenchmarkSuite.loads(json.dumps(content)) for run in benchmark.get_runs()]
    units = {run.get_metadata().get("unit", "second") for run in runs} - {"second"}
    if units:
        raise InputError(f"these values are not times: their unit is {units.pop()}")
    return [run.get_metadata() | {"seconds": value} for run in runs for value in run.values]


def our_suite(content: Any) -> tuple[pd.DataFrame, Reading] | None:
    values = _suite_values(content)
    if not (values and "clock" in values[0] and "family" in values[0]):
        return None
    meaning = "size 'n'; time each value (s)"
    reading = Reading("a pyperf suite of ours", meaning, len(values), members=_MEMBERS, is_of_document=True)
    return pd.DataFrame(values).assign(are_repeats=True), reading


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    """The parameters are any `n` or `size` in a benchmark's metadata, or else the numbers in its name."""
    values = _suite_values(content)
    if not values:
        return None
    results = with_parameters_from_names([Result(value["name"], {}, value["seconds"]) for value in values])
    for at, value in enumerate(values):
        stated: dict[str, str] = {key: str(value[key]) for key in ("n", "size") if key in value}
        if stated:
            results[at] = results[at]._replace(parameters=stated)
    return ToolOutput("pyperf's JSON", "each value (s)", results, _MEMBERS, are_repeats=True)
