"""A results file of airspeed velocity. It has the values of the parameters, but not their names."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from finetsp.files.timings.tools.output import Result, ToolOutput


def _columns(content: dict[str, Any], stored: Any) -> dict[str, Any]:
    """Version 2 stores a list, and version 1 an object or a bare value."""
    if "result_columns" in content:
        return dict(zip(content["result_columns"], stored, strict=False))
    return stored if isinstance(stored, dict) else {"result": [stored]}


def from_document(content: Any, times: Sequence[str]) -> ToolOutput | None:
    if not (isinstance(content, dict) and {"commit_hash", "results"} <= content.keys()):
        return None
    if not isinstance(content["results"], dict):
        return None
    results, others = [], 0
    for name, stored in content["results"].items():
        if not name.rpartition(".")[2].lower().startswith("time"):
            others += 1
            continue
        columns = _columns(content, stored)
        cases = product(*(columns.get("params") or []))
        for value, case in zip(columns.get("result") or [None], cases, strict=False):
            parameters = {f"arg{at}": str(text).strip("'\"") for at, text in enumerate(case, start=1)}
            results.append(Result(name, parameters, math.nan if value is None else float(value)))
    return ToolOutput("asv's JSON", "'result' (s)", results, ["results"], left_out={"not a time": others})
