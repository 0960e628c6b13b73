"""Workbooks in Excel's .xlsx format."""

import datetime
import io
import math
import warnings
from bisect import bisect
from dataclasses import replace
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.sheet_xml import Lean, Merged, lean_workbook
from finetsp.files.tables import Row, Table, holds_data, make_row, new_table, with_spare_columns

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS = 1 << 20  # As in Excel.
_MOST_CELLS = 20_000_000  # Empty ones count, as far as a row's last.
_MOST_MERGED = 1_000_000  # Those that are filled from above.


class Sheet(NamedTuple):
    title: str
    table: Table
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


def _bare_formulas(data: bytes, title: str) -> list[Any]:
    """The cells that have a formula and no stored value. Only a spreadsheet computes the values."""
    both = [_open(data, data_only=only)[title] for only in (True, False)]
    for sheet in both:
        sheet.reset_dimensions()
    pairs = (
        pair for rows in zip(*(sheet.iter_rows() for sheet in both), strict=True) for pair in zip(*rows, strict=True)
    )
    return [own for value, own in pairs if own.data_type == "f" and value.value is None and value.data_type == "n"]


def _as_table(sheet: _Sheet, lean: Lean) -> Sheet:
    """A formula without a value is no gap and no number, so a column that has one cannot be used."""
    formulas = _bare_formulas(lean.data, sheet.title) if lean.has_formulas else []
    cells = {row.line: row.cells for row in _filled_down(sheet.rows, lean.merged.get(sheet.member, []))}
    for formula in formulas:
        row = cells.setdefault(formula.row, [])
        row += [""] * (formula.column - len(row))
        row[formula.column - 1] = "=formula"
    rows = with_spare_columns([Row(line, cells[line]) for line in sorted(cells)], lambda row: math.inf)
    table = new_table(f"the {'' if sheet.is_visible else 'hidden '}sheet {sheet.title!r} of a workbook", rows)
    if not formulas:
        return Sheet(sheet.title, table, "")
    cause = f"formulas such as that in {formulas[0].coordinate} have no stored values"
    return Sheet(sheet.title, table, f"{cause}; open the workbook in a spreadsheet and save it")


def _read(data: bytes) -> list[Sheet]:
    """The sheets that hold data; the visible ones, if any does. Failing those, the first that has a table."""
    lean = lean_workbook(data)
    sheets = sorted((sheet for sheet in _sheets(lean.data) if sheet.rows), key=lambda sheet: not sheet.is_visible)
    chosen = [sheet for sheet in sheets if holds_data(sheet.rows)]
    chosen = [sheet for sheet in chosen if sheet.is_visible == chosen[0].is_visible]
    chosen = chosen or [sheet for sheet in sheets if any(len(row.cells) > 1 for row in sheet.rows)][:1]
    if not chosen:
        raise InputError("no sheet of this workbook has a table")
    aside = [f"the sheet {sheet.title!r}" for sheet in sheets if sheet not in chosen]
    found = [_as_table(sheet, lean) for sheet in chosen]
    return [sheet._replace(table=replace(sheet.table, aside=aside)) for sheet in found]


def read_sheets(data: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles.
            return _read(data)
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged archive fails in as many ways as it has parts.
        raise InputError("this archive or workbook is damaged, or is not .xlsx; save it as .xlsx or CSV") from None
