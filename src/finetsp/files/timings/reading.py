"""Reading timings from whichever format their content shows."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import document_table, is_document, parse_document
from finetsp.files.containers.markdown import is_markdown, read_markdown
from finetsp.files.containers.workbook import is_workbook, workbook_table
from finetsp.files.remarks import remarks_if_read, say_read
from finetsp.files.tables import Table
from finetsp.files.text import PathLike, decode, naming, read_bytes
from finetsp.files.timings.series import OUR_NUMBERS, SERIES_KEYS, read_series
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
from finetsp.files.timings.tools.unread import refuse_known_text

_DOCUMENT_TOOLS = (asv, hyperfine, pytest_benchmark, pyperf_suites, google_benchmark, jmh)
_TEXT_TOOLS = (hyperfine, google_benchmark, jmh, go_test, cargo_bench)


@contextmanager
def _naming_damage() -> Iterator[None]:
    """An adapter trusts its tool's structure."""
    try:
        yield
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, AttributeError, ArithmeticError, IndexError, RecursionError) as error:
        raise InputError(f"the benchmark results are incomplete or damaged, at {str(error)[:80]}") from None


def _from_document(content: Any, size: Size, times: Sequence[str]) -> pd.DataFrame:
    with _naming_damage():
        values = pyperf_suites.suite_values(content)
        if values and "clock" in values[0] and "family" in values[0]:
            say_read("a pyperf suite of ours", "size 'n'; time each value (s)", len(values), 0)
            return pd.DataFrame(values).assign(are_repeats=True)
        for tool in _DOCUMENT_TOOLS:
            output = tool.from_document(content, times)
            if output:
                return tool_series(output, size).assign(are_repeats=tool is pyperf_suites)
    return read_series(document_table(content), size, times)


def _from_text(text: str, size: Size, times: Sequence[str]) -> pd.DataFrame | None:
    """None unless a tool wrote the text."""
    with _naming_damage():
        for tool in _TEXT_TOOLS:
            output = tool.from_text(text, times)
            if output:
                return tool_series(output, size)
    refuse_known_text(text)
    return None


def _from_sheet(table: Table, size: Size, times: Sequence[str]) -> pd.DataFrame:
    """A tool's CSV is still that tool's after a spreadsheet has saved it as a workbook."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row.cells for row in table.rows)
    series = _from_text(text.getvalue(), size, times)
    if series is not None:
        return series
    return read_series(table, size, times)


def _from_bytes(data: bytes, size: Size, times: Sequence[str]) -> pd.DataFrame:
    if is_workbook(data):
        with workbook_table(data) as table:
            return _from_sheet(table, size, times)
    text = decode(data)
    if is_document(text):
        return _from_document(parse_document(text), size, times)
    series = _from_text(text, size, times)
    if series is not None:
        return series
    return read_series(read_markdown(text) if is_markdown(text) else read_delimited(text), size, times)


def read_timings(path: PathLike, size: str = "", times: Sequence[str] = ()) -> pd.DataFrame:
    """A row per time, with the series' keys, n, seconds, status, and our own tables' seed, round and overhead.

    `are_repeats` says that the file itself declares the rows of one series and size to be runs of one benchmark.
    """
    with naming(path), remarks_if_read():
        table = _from_bytes(read_bytes(path), Size.parse(size), times)
    defaults = (
        dict.fromkeys(SERIES_KEYS, "") | {"status": "ok", "are_repeats": False} | dict.fromkeys(OUR_NUMBERS, np.nan)
    )
    table = table.assign(**{key: value for key, value in defaults.items() if key not in table})
    return table.assign(phase=table.phase.replace("", "total"))
