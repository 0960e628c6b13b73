"""What benchmark tools write, as series. Each tool's adapter gives results, and one parameter is their size."""

import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.files.account import Reading
from finetsp.files.text import excerpt
from finetsp.files.timings.sizes import SIZE_NAMES, Size, split_names
from finetsp.files.units import parse_size

MARGIN = " \t/#*>|"  # What a comment or a quotation puts before a line of a tool's text.
_MOST_PARAMETERS = 200


class Result(NamedTuple):
    group: str  # The benchmark, without its parameters.
    parameters: dict[str, str]
    seconds: float  # NaN if it failed.
    command: str = ""  # Its full name, if the parameters stand within that.
    scope: str = ""  # Such as its package. It splits series, and holds no size.


class ToolOutput(NamedTuple):
    form: str
    time: str  # Which of the tool's times it holds.
    results: list[Result]
    members: Collection[str]  # The keys that it used of the document's objects, or of the records.
    records: Mapping[int, Mapping[str, Any]] | None = None  # Of a text: each line that it understood, parsed.
    left_out: Mapping[str, int] = {}  # By reason: how many rows look like results, and are not among them.
    other_names: Mapping[str, str] = {}  # What else `--size` may call a parameter.
    are_repeats: bool = False  # The results of one benchmark are declared to be its runs.
    has_failed: bool = False  # The tool says that the run as a whole did.


def chosen_time(wanted: Sequence[str], default: str) -> str:
    return wanted[-1] if wanted else default


def time_in(entry: dict[str, Any], key: str) -> float:
    require_known("--time", key, [name for name, value in entry.items() if isinstance(value, float | int)])
    return float(entry[key])


def _templates(command: str, value: str) -> set[str]:
    """The command with each choice of the value's occurrences as the parameter: a 2 may be in a name too."""
    if value not in command:
        value = re.sub(r"\.0+$", "", value)  # A spreadsheet may have added that.
    if not value:
        return {command}
    first, *rest = command.split(value, 8)
    choices = product((value, "{n}"), repeat=len(rest))
    return {first + "".join(join + part for join, part in zip(joins, rest, strict=True)) for joins in choices}


def _values(results: list[Result]) -> dict[str, list[str]]:
    keys = dict.fromkeys(key for result in results for key in result.parameters)
    if len(keys) > _MOST_PARAMETERS:
        raise InputError(f"these results are over the limit of {_MOST_PARAMETERS} parameters")
    return {key: [result.parameters.get(key, "") for result in results] for key in keys}


def _size_parameter(results: list[Result], size: Size) -> str:
    """The parameter that holds this benchmark's size, or "". A reference command may lack it."""
    values = {key: [value for value in listed if value] for key, listed in _values(results).items()}
    numeric = [key for key, listed in values.items() if listed and None not in map(parse_size, listed)]
    if size.name in numeric:
        return size.name
    if size.name in values:
        stray = next((value for value in values[size.name] if parse_size(value) is None), "")
        raise InputError(f"--size: the value {stray!r} of {size.name} is not a size")
    if size.base:
        return ""
    varying = [key for key in numeric if len(set(values[key])) > 1]
    varying = [key for key in varying if key != "threads"] or varying
    named = [key for key in varying if re.fullmatch(SIZE_NAMES, key.lower())]
    if len(named) == 1:
        return named[0]
    if any(values[key] != values[varying[0]] for key in varying):
        raise InputError(f"which of {', '.join(varying)} is the size of {results[0].group}? Choose with --size")
    return varying[0] if varying else ""


def _splitting_parameters(results: list[Result], size_key: str) -> list[str]:
    """Those that vary, unless they merely grow with the size."""
    values = _values(results)
    sizes, keys = values[size_key], []
    for key, listed in values.items():
        is_tied = len(set(zip(sizes, listed, strict=True))) == len(set(listed)) == len(set(sizes))
        if len(set(listed)) > 1 and not is_tied:
            keys.append(key)
    return keys


def _rows(results: list[Result], key: str) -> list[dict[str, Any]]:
    others = _splitting_parameters(results, key)
    calls = {(result.command, result.parameters[key]) for result in results}
    shared = Counter(template for command, value in calls for template in _templates(command, value))
    rows = []
    for result in results:
        template = max(sorted(_templates(result.command, result.parameters[key])), key=shared.__getitem__)
        settings = [f"{other}={result.parameters.get(other, '')}" for other in others]
        name = " ".join([result.scope, template or result.group, *settings]).lstrip()
        size = parse_size(result.parameters[key])
        rows.append({"algorithm": name, "n": size, "seconds": result.seconds, "key": key})
    return rows


def _by_parameter(results: list[Result], size: Size) -> tuple[list[dict[str, Any]], list[Result]]:
    """Rows for the results that have a size, and the others."""
    groups: dict[tuple[str, str], list[Result]] = {}
    for result in results:
        groups.setdefault((result.scope, result.group), []).append(result)
    rows, unsized = [], []
    for own in groups.values():
        key = _size_parameter(own, size)
        sized = [result for result in own if key and result.parameters.get(key)]
        unsized += [result for result in own if not (key and result.parameters.get(key))]
        if sized:
            rows += _rows(sized, key)
    return rows, unsized


def with_parameters_from_names(results: list[Result]) -> list[Result]:
    names = [result.command or result.group for result in results]
    return [
        result._replace(group=split.stem, parameters=split.parameters | result.parameters, command=name)
        for result, name, split in zip(results, names, split_names(names), strict=True)
    ]


def tool_series(output: ToolOutput, size: Size) -> tuple[pd.DataFrame, Reading]:
    size = size._replace(name=output.other_names.get(size.name, size.name))
    if not output.results:
        raise InputError(f"this is {output.form}, but it holds no times")
    rows, unsized = _by_parameter(output.results, size)
    renamed = with_parameters_from_names(unsized)
    if size.name:
        require_known("--size", size.name, list(_values(output.results + renamed)) or ["(there is no parameter)"])
    more, unsized = _by_parameter(renamed, size)
    if not rows + more:
        raise InputError(f"this is {output.form}, but no benchmark has a number that varies, so there is no size")
    table = pd.DataFrame(rows + more)
    if (table.n < 0).any() or (table.seconds < 0).any() or not np.isfinite(table.n).all():
        raise InputError("a size or a time is negative or not finite")
    table = table.assign(n=size.of(table.n.to_numpy(float)), status=np.where(np.isfinite(table.seconds), "ok", "error"))
    if (table.status != "ok").all():
        raise InputError("every run failed; if a status other than 0 is normal, end the command with || true")
    failed = int((table.status != "ok").sum())
    sizes = ", ".join(str(Size(key, size.base)) for key in table.key.unique())
    has_failed = (output.has_failed and not failed) or any(math.isnan(result.seconds) for result in unsized)
    without_size = Counter(f"no size in {excerpt(result.command)}" for result in unsized)
    left_out = {"error": failed, **without_size, **output.left_out}
    reading = Reading(output.form, f"size {sizes}; time {output.time}", len(table) - failed, left_out=left_out)
    reading = replace(reading, members=output.members, records=output.records, is_of_document=output.records is None)
    return table.drop(columns="key").assign(are_repeats=output.are_repeats, has_failed=has_failed), reading
