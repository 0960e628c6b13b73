"""Workbooks in Excel's .xlsx format."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.remarks import remark
from finetsp.files.tables import Row, Table, make_row, new_table
from finetsp.files.text import MAX_BYTES

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS = 1 << 20  # As in Excel.
_MOST_CELLS = 20_000_000  # Empty ones count, as far as a row's last.
_MOST_MERGED = 1_000_000
_MERGED = re.compile(rb"mergeCell ref=.([A-Z]{1,3}\d{1,10}:[A-Z]{1,3}\d{1,10})")
_FORMULA = re.compile(rb"<(?:\w{1,20}:)?f[ >/]")


class _Sheet(NamedTuple):
    title: str
    is_visible: bool
    rows: list[Row]


class _Features(NamedTuple):
    """Each takes one more pass over the workbook, so we first look whether it has any."""

    has_merged_cells: bool
    has_formulas: bool


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.6f} s"
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.17e}"  # No mark in that form can be doubted.
    return " ".join(str(value).split())


def _open(data: bytes, **options: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(data), **options)


def _features(data: bytes) -> _Features:
    from openpyxl.utils import range_boundaries

    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise InputError("the unpacked content is over the limit of 2 GiB")
    merged, has_formulas = 0, False
    for name in archive.namelist():
        content = archive.read(name) if name.endswith(".xml") else b""
        has_formulas |= _FORMULA.search(content) is not None
        for span in _MERGED.findall(content):
            left, top, right, bottom = range_boundaries(span.decode())
            merged += (abs(right - left) + 1) * (abs(bottom - top) + 1)
    if merged > _MOST_MERGED:
        raise InputError(f"the workbook is over the limit of {_MOST_MERGED:,} merged cells")
    return _Features(merged > 0, has_formulas)


def _sheets(data: bytes) -> list[_Sheet]:
    sheets, cells = [], 0
    for sheet in _open(data, read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # Many programs state them wrongly.
        rows = []
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            cells += len(values)
            if line > _MOST_ROWS or cells > _MOST_CELLS:
                raise InputError(f"the workbook is over the limit of {_MOST_ROWS:,} rows, or of {_MOST_CELLS:,} cells")
            if any(value is not None for value in values):
                rows.append(make_row(line, [_cell_text(value) for value in values]))
        sheets.append(_Sheet(sheet.title, sheet.sheet_state == "visible", [row for row in rows if row.cells]))
    return sheets


def _filled_down(data: bytes, sheet: _Sheet) -> list[Row]:
    """A cell that is merged with those below it stands in each of their rows."""
    cells = {row.line: list(row.cells) for row in sheet.rows}
    for span in _open(data, data_only=True)[sheet.title].merged_cells.ranges:
        column = span.min_col - 1
        value = Row(span.min_row, cells.get(span.min_row, [])).cell(column)
        for line in range(span.min_row + 1, span.max_row + 1):
            if value and line in cells:
                cells[line] += [""] * (column + 1 - len(cells[line]))
                cells[line][column] = value
    return [Row(line, row) for line, row in cells.items()]


def _first_bare_formula(data: bytes, title: str) -> str:
    """The place of a formula with no stored value, or "". Only a spreadsheet computes the values."""
    both = [_open(data, read_only=True, data_only=only)[title] for only in (True, False)]
    for sheet in both:
        sheet.reset_dimensions()
    for values, formulas in zip(*(sheet.iter_rows() for sheet in both), strict=True):
        for value, formula in zip(values, formulas, strict=True):
            if formula.data_type == "f" and value.value is None and value.data_type == "n":
                return str(formula.coordinate)
    return ""


def _chosen(sheets: list[_Sheet]) -> _Sheet:
    """The first visible sheet that has a table, or else the first hidden one."""
    with_tables = [sheet for sheet in sheets if any(len(row.cells) > 1 for row in sheet.rows)]
    if not with_tables:
        raise InputError("no sheet of this workbook has a table")
    chosen = min(with_tables, key=lambda sheet: not sheet.is_visible)
    others = [repr(sheet.title) for sheet in with_tables if sheet is not chosen]
    if others:
        remark(f"only the sheet {chosen.title!r} is read, and not {', '.join(others)}")
    if not chosen.is_visible:
        remark(f"the sheet {chosen.title!r} is hidden, but no visible one has a table")
    return chosen


def _read(data: bytes) -> tuple[Table, str]:
    features = _features(data)
    sheet = _chosen(_sheets(data))
    rows = _filled_down(data, sheet) if features.has_merged_cells else sheet.rows
    formula = _first_bare_formula(data, sheet.title) if features.has_formulas else ""
    return new_table(f"the sheet {sheet.title!r} of a workbook", rows), formula


@contextmanager
def workbook_table(data: bytes) -> Iterator[Table]:
    """One sheet's table. If the block refuses it, and it has formulas with no values, those are named as the cause."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles.
            table, formula = _read(data)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged archive fails in as many ways as it has parts.
        raise InputError("this archive or workbook is damaged, or is not .xlsx; save it as .xlsx or CSV") from None
    if not formula:
        yield table
        return
    doubt = f"formulas such as that in {formula} have no stored values; open the workbook in a spreadsheet and save it"
    remark(doubt)
    try:
        yield table
    except InputError as error:
        raise InputError(f"{doubt} ({error})") from None
