"""A tool's CSV, as the objects that its JSON would hold."""

import re
from collections.abc import Callable
from typing import Any

from finetsp.files.cells import is_missing
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.tables import Row, Rows, require_width

_HEAD = 1 << 16
PARAMETER = "parameter_"


def csv_header(*titles: str) -> re.Pattern[str]:
    """For a line that starts with these titles, with any separator and quotes."""
    between = r"[^\w\n]++"
    return re.compile(r"^[^\w\n]*+" + between.join(titles), re.MULTILINE | re.IGNORECASE)


def has_header(header: re.Pattern[str], text: str) -> bool:
    return header.search(text, 0, _HEAD) is not None


def _key(title: str) -> str:
    """A parameter's name keeps its case."""
    if title.lower().startswith(PARAMETER):
        return PARAMETER + title[len(PARAMETER) :]
    return title.lower()


def csv_rows(header: re.Pattern[str], text: str) -> tuple[Row, list[Row]]:
    """That header, and the rows below it."""
    match = header.search(text)
    assert match is not None
    titles, *rows = read_delimited(text[match.start() :], 1 + text.count("\n", 0, match.start())).rows
    rows = [row for row in rows if row.cells != titles.cells]
    require_width(rows, len(titles.cells))
    return titles, rows


def csv_records(header: re.Pattern[str], text: str, is_number: Callable[[str], bool]) -> dict[int, dict[str, Any]]:
    """By their lines. `is_number` tells the columns of numbers by their names."""
    titles, rows = csv_rows(header, text)
    keys = [_key(title) for title in titles.cells]
    records: list[dict[str, Any]] = [{key: row.cell(at) for at, key in enumerate(keys)} for row in rows]
    numeric = [at for at, key in enumerate(keys) if is_number(key)]
    for record, values in zip(records, Rows(rows).numbers(numeric, is_missing).tolist(), strict=True):
        record.update({keys[at]: value for at, value in zip(numeric, values, strict=True)})
    return {row.line: record for row, record in zip(rows, records, strict=True)}
