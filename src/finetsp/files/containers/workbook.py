"""Workbooks in Excel's .xlsx format."""

import datetime
import io
import warnings
from bisect import bisect
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.sheet_xml import Merged, lean_workbook
from finetsp.files.remarks import remark
from finetsp.files.tables import Row, Table, make_row, new_table

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS = 1 << 20  # As in Excel.
_MOST_CELLS = 20_000_000  # Empty ones count, as far as a row's last.
_MOST_MERGED = 1_000_000  # Those that are filled from above.


class Sheet(NamedTuple):
    table: Table
    others: list[str]  # The sheets that are not read.
    doubt: str  # The likely cause if the table is refused, or "".


class _Sheet(NamedTuple):
    title: str
    member: str  # Of the archive.
    is_visible: bool
    rows: list[Row]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.6f} s"
    if isinstance(value, float):
        is_an_integer = value.is_integer() and abs(value) < 2**53
        return f"{value:.0f}" if is_an_integer else f"{value:.17e}"  # No mark in that form can be doubted.
    return " ".join(str(value).split())


def _open(data: bytes, data_only: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only)


def _sheets(data: bytes) -> list[_Sheet]:
    sheets, cells = [], 0
    for sheet in _open(data, data_only=True).worksheets:
        sheet.reset_dimensions()  # Many programs state them wrongly.
        rows = []
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            cells += len(values)
            if line > _MOST_ROWS or cells > _MOST_CELLS:
                raise InputError(f"the workbook is over the limit of {_MOST_ROWS:,} rows, or of {_MOST_CELLS:,} cells")
            if any(value is not None for value in values):
                rows.append(make_row(line, [_cell_text(value) for value in values]))
        filled = [row for row in rows if row.cells]
        sheets.append(_Sheet(sheet.title, sheet._worksheet_path, sheet.sheet_state == "visible", filled))
    return sheets


def _filled_down(rows: list[Row], merged: list[Merged]) -> list[Row]:
    """A cell that is merged with those below it stands in each of their rows."""
    from openpyxl.utils import column_index_from_string

    cells = {row.line: list(row.cells) for row in rows}
    lines = list(cells)
    filled = added = 0
    for span in merged:
        column = column_index_from_string(span.column) - 1
        value = Row(span.top, cells.get(span.top, [])).cell(column)
        if not value:
            continue
        for line in lines[bisect(lines, span.top) : bisect(lines, span.bottom)]:
            missing = max(0, column + 1 - len(cells[line]))
            filled += 1
            added += missing
            if filled > _MOST_MERGED or added > _MOST_CELLS:
                raise InputError(f"the workbook is over the limit of {_MOST_MERGED:,} merged cells")
            cells[line] += [""] * missing
            cells[line][column] = value
    return [Row(line, row) for line, row in cells.items()]


def _first_bare_formula(data: bytes, title: str) -> str:
    """The place of a formula with no stored value, or "". Only a spreadsheet computes the values."""
    both = [_open(data, data_only=only)[title] for only in (True, False)]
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


def _read(data: bytes) -> Sheet:
    lean = lean_workbook(data)
    sheets = _sheets(lean.data)
    sheet = _chosen(sheets)
    rows = _filled_down(sheet.rows, lean.merged.get(sheet.member, []))
    others = [f"the sheet {other.title!r}" for other in sheets if other.rows and other is not sheet]
    table = new_table(f"the sheet {sheet.title!r} of a workbook", rows)
    formula = _first_bare_formula(lean.data, sheet.title) if lean.has_formulas else ""
    if not formula:
        return Sheet(table, others, "")
    advice = "open the workbook in a spreadsheet and save it"
    return Sheet(table, others, f"formulas such as that in {formula} have no stored values; {advice}")


def read_sheet(data: bytes) -> Sheet:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles.
            return _read(data)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged archive fails in as many ways as it has parts.
        raise InputError("this archive or workbook is damaged, or is not .xlsx; save it as .xlsx or CSV") from None
