"""Reading timings from whichever format their content shows."""

import re
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import of_parts, read_file
from finetsp.files.source import Source, chosen_part
from finetsp.files.text import PathLike, excerpt, naming
from finetsp.files.timings.patterns import read_log
from finetsp.files.timings.series import OUR_NUMBERS, SERIES_KEYS, Timings, read_series
from finetsp.files.timings.sizes import Size
from finetsp.files.timings.tools import (
    asv,
    cargo_bench,
    go_test,
    google_benchmark,
    hyperfine,
    jmh,
    pyperf_suites,
    pytest_benchmark,
)
from finetsp.files.timings.tools.output import tool_series

_DOCUMENT_TOOLS = (asv, hyperfine, pytest_benchmark, pyperf_suites, google_benchmark, jmh)
_TEXT_TOOLS = (hyperfine, google_benchmark, jmh, go_test, cargo_bench)
# Texts in which the general reader would find some columns. By its mark: what each is, and what to give in its place.
_UNREAD = {
    r"Time \((?:mean|abs) ": ("hyperfine's console text", "run it with --export-json FILE"),
    r"Name \(time in \S{1,3}\)": ("pytest-benchmark's console table", "run it with --benchmark-json FILE"),
    r"Mean \+- std dev: ": ("pyperf's console text", "run it with -o FILE.json"),
    r"\bsec/op ++(?:│|vs base)|old time/op": ("benchstat's table", "give the text of go test -bench itself"),
    r"benchmark name ++samples ++iterations": ("Catch2's console table", "write a table of 'n' and 'seconds'"),
    r"fastest ++│ slowest": ("Divan's table", "write a table of 'n' and 'seconds'"),
}


def _from_tool(source: Source, size: Size, times: Sequence[str]) -> Timings | None:
    """An adapter trusts its tool's structure. A tool's CSV is still that tool's in a workbook."""
    if source.document is None:
        outputs = (tool.from_text(source.text, times) for tool in _TEXT_TOOLS)
    else:
        outputs = (tool.from_document(source.document, times) for tool in _DOCUMENT_TOOLS)
    try:
        ours = pyperf_suites.our_suite(source.document)
        output = None if ours else next(filter(None, outputs), None)
        return tool_series(output, size) if output else ours
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, ArithmeticError, IndexError) as error:
        raise InputError(f"the benchmark results are incomplete or damaged, at {str(error)[:80]}") from None


def _naming_the_way_out(error: InputError, text: str) -> InputError:
    """With the line that the error names, or else the first that holds a digit."""
    named = re.match(r"line (\d+)", str(error))
    first = int(named[1]) if named else 0
    for number, line in enumerate(text.split("\n"), start=1):
        if number == first or (number > first and re.search(r"\d", line)):
            shown = f"line {number}, {excerpt(line.strip())},"
            return InputError(f"{error}. If it is a log, describe {shown} with --pattern")
    return InputError(f"{error}. If it is a log, describe its lines with --pattern")


def _from_parts(parts: dict[str, Source], read: Callable[[Source], Timings], wanted: str | None) -> Timings:
    """Every sheet or member is judged, and names its series."""
    tables, readings = [], {}
    for name in [chosen_part({name: name for name in parts}, wanted)] if wanted else parts:
        with naming(f"the part {name!r} (to read only one, say --part)"):
            table, readings[name] = read(parts[name])
        tables.append(_with_defaults(table))
        tables[-1]["experiment"] = (f"{name} " + tables[-1].experiment).str.strip()
    return pd.concat(tables, ignore_index=True), of_parts(parts, readings)


def _from_source(
    source: Source, size: Size, times: Sequence[str], patterns: Sequence[str], part: str | None
) -> Timings:
    read_part = partial(_from_source, size=size, times=times, patterns=patterns, part=None)
    if len(source.sheets) > 1:
        return _from_parts(source.parts(), read_part, part)
    if patterns:
        return read_log(source.text, patterns, size)
    try:
        lines = source.text if source.document is None else ""  # A document's rows are not its lines.
    except InputError as error:
        raise _naming_the_way_out(error, source.text) from None
    found = _from_tool(source, size, times)
    if not found and source.parts():
        return _from_parts(source.parts(), read_part, part)
    if part:
        raise InputError("--part chooses a sheet or a member, and this file has no others")
    if found:
        return found
    try:
        for mark, (form, advice) in _UNREAD.items():
            if re.search(mark, lines):
                raise InputError(f"this is {form}, which is not read; {advice}")
        return read_series(source.table(), size, times)
    except InputError as error:
        raise (error if "say --time" in str(error) else _naming_the_way_out(error, lines)) from None


def _with_defaults(table: pd.DataFrame) -> pd.DataFrame:
    defaults = dict.fromkeys(SERIES_KEYS, "") | dict.fromkeys(OUR_NUMBERS, np.nan)
    defaults |= {"status": "ok", "are_repeats": False, "is_time": True, "has_failed": False}
    table = table.assign(**{key: value for key, value in defaults.items() if key not in table})
    return table.assign(phase=table.phase.replace("", "total"))


def read_timings(
    path: PathLike, size: str = "", times: Sequence[str] = (), patterns: Sequence[str] = (), part: str | None = None
) -> pd.DataFrame:
    """A row per time, with the series' keys, n, seconds, status, and our own tables' seed, round and overhead.

    `are_repeats` says that the file itself declares the rows of one series and size to be runs of one benchmark.
    `is_time` is false where the unit is not known. Those values stand under `seconds` all the same.
    `has_failed` says that the tool failed, at no size that it names.
    """
    if patterns and times:
        raise InputError("--time chooses a column; with --pattern, the field {time} holds the times")
    return _with_defaults(read_file(path, lambda source: _from_source(source, Size.parse(size), times, patterns, part)))
