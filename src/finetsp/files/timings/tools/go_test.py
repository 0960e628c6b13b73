"""What `go test -bench` prints, after Go's benchmark data format."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from finetsp.files.timings.tools.output import MARGIN, Result, ToolOutput

_NAME = re.compile(r"Benchmark\S*+")
_SURE_NAME = re.compile(r"Benchmark[^a-z\s:]\S*+")  # Prose says "Benchmarks", and a function's name does not.
_TIME = re.compile(r"\s*+(?:\d++\s++)?(?:\S++ \S++\s++)*?(\d[\d.]*+(?:e[+-]?\d++)?)\s++ns/op\b")
_LONE_TIME = re.compile(r"\s*+\d++\s++(?:\d\S*+ \S++\s++)*?(\d[\d.]*+(?:e[+-]?\d++)?)\s++ns/op\b")  # No log's line.
_FIGURE = re.compile(r"(?<!\S)(\d\S*+)(?: ([^\d\s]\S*+))?")
_ENDING = re.compile(r"--- (FAIL|SKIP): (Benchmark\S*+)")
_SETTING = re.compile(r"(goos|goarch|pkg|cpu): (.+)")  # It applies to all rows that follow.
_PROCESSORS = re.compile(r"-(\d{1,3})$")


class _Run(NamedTuple):
    name: str
    settings: tuple[tuple[str, str], ...]
    seconds: float  # NaN if it failed.


def _runs(text: str) -> tuple[list[_Run], dict[int, dict[str, str]]]:
    """A benchmark that prints has its name on one line, and its time on a later one. One that crashes has no time."""
    runs: list[_Run] = []
    records = {}
    settings: dict[str, str] = {}
    waiting = ""
    for number, line in enumerate(text.split("\n"), start=1):
        line = line.lstrip(MARGIN).rstrip()
        name = _NAME.match(line)
        time = _TIME.match(line, name.end()) if name else _LONE_TIME.match(line)
        ending = _ENDING.search(line)
        setting = _SETTING.fullmatch(line)
        if time and (name or waiting):
            runs.append(_Run(name[0] if name else waiting, tuple(settings.items()), 1e-9 * float(time[1])))
            waiting = ""
        elif ending:
            runs.append(_Run(ending[2], tuple(settings.items()), math.nan))
            waiting = ""
        elif name and _SURE_NAME.match(line):
            waiting = name[0]
        elif waiting and line.startswith(("panic:", "fatal error:", "signal:", "*** Test killed", "Test killed")):
            runs.append(_Run(waiting, tuple(settings.items()), math.nan))
            waiting = ""
        elif setting:
            settings[setting[1]] = setting[2]
        else:
            continue
        records[number] = {unit or "iterations": value for value, unit in _FIGURE.findall(line) if time}
    return runs, records


def _shared_ending(runs: list[_Run]) -> str:
    """Names end with the number of processors, unless it is 1."""
    endings = set()
    for run in runs:
        if not math.isnan(run.seconds):
            ending = _PROCESSORS.search(run.name)
            endings.add(ending[0] if ending else "")
    return endings.pop() if len(endings) == 1 else ""


def from_text(text: str, times: Sequence[str]) -> ToolOutput | None:
    """Sizes stand in the names."""
    if "ns/op" not in text:
        return None
    runs, records = _runs(text)
    if all(math.isnan(run.seconds) for run in runs):
        return None
    ending = _shared_ending(runs)
    parents = {run.name.rpartition("/")[0] for run in runs}  # One fails whenever a benchmark under it does.
    values_by_key = Counter(key for key, _ in {setting for run in runs for setting in run.settings})
    results = []
    for run in runs:
        if math.isnan(run.seconds) and run.name in parents:
            continue
        scope = " ".join(value for key, value in run.settings if values_by_key[key] > 1)
        results.append(Result(run.name.removesuffix(ending), {}, run.seconds, scope=scope))
    has_failed = re.search(r"^(FAIL\b|panic: )", text, re.MULTILINE) is not None
    return ToolOutput("the text of go test", "'ns/op'", results, ["ns/op"], records, has_failed=has_failed)
