"""What every container gives: rows of cells. And how their columns are named and read."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.cells import has_value, is_numeric, parse_number, place_of, settle_marks

LONGEST_TITLE = 200  # Characters of a title that are looked at. Some patterns take quadratic time in that.
_MOST_GAPS = 20  # For each value in a table of objects, unless the table is small.
_HEAD = 50  # Rows or cells that are looked at.
_FEW_CELLS = 100_000


class Row(NamedTuple):
    line: int
    cells: list[str]  # Without blanks around them, and without empty ones at the end.

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def make_row(line: int, cells: Sequence[str]) -> Row:
    stripped = [cell.strip() for cell in cells]
    while stripped and not stripped[-1]:
        stripped.pop()
    return Row(line, stripped)


class Rows(Sequence[Row]):
    """The rows of a table. `containers/bulk.py` has a faster kind, for large clean files."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: int) -> Row:  # type: ignore[override]
        return self._rows[at]

    def part(self, start: int, stop: int | None = None) -> "Rows":
        return Rows(self._rows[start:stop])

    def first(self, count: int) -> list[Row]:
        return list(self.part(0, count))

    def sample(self) -> list[Row]:
        """A few rows from each end."""
        return self.first(5) + list(self.part(-5))

    def lines(self) -> Array:
        return np.array([row.line for row in self._rows], np.int64)

    def shapes(self) -> list[Row]:
        """Rows of all widths that there are, in order."""
        return self._rows

    def changed(self, change: Callable[[Row], Row]) -> "Rows":
        return Rows([change(row) for row in self._rows])

    def texts(self, column: int) -> list[str]:
        return [row.cell(column) for row in self._rows]

    def numbers(self, columns: Sequence[int], is_gap: Callable[[str], bool] | None = None) -> Array:
        """These columns as floats, with NaN for gaps."""
        cells = [row.cell(column) for row in self._rows for column in columns]
        shape, joined = (len(self), len(columns)), "".join(cells)
        if joined.isascii() and "_" not in joined:  # Python's float() would accept more than a number.
            try:
                return np.array(cells, np.float64).reshape(shape)
            except ValueError:
                pass

        def place(at: int) -> str:
            return place_of(self[at // len(columns)].line, cells[at])

        for at, cell in enumerate(cells):
            if is_numeric(cell) or (is_gap and is_gap(cell)):
                continue
            if cell:
                raise InputError(f"{place(at)} is not a number")
            row, column = divmod(at, len(columns))
            raise InputError(f"line {self[row].line}: column {columns[column] + 1} is empty")
        return settle_marks([parse_number(cell) for cell in cells], place).reshape(shape)


@dataclass(frozen=True)
class Table:
    form: str  # For people, such as "CSV".
    rows: Rows
    comments: Sequence[Row] = ()  # Each is one cell.
    is_split_by_blanks: bool = False
    dots_may_group: bool = False  # Whether it may come from a spreadsheet that writes a thousand as 1.000.
    continued_lines: Sequence[int] = ()  # They belong to the row above, whose cell holds a line break.
    members: Collection[str] | None = None  # Of a document: the keys whose values it holds; none for all of them.
    aside: Sequence[str] = ()  # What else the file has, that is neither a line, a column nor a member.
    left_out: Mapping[str, int] = field(default_factory=dict)  # By reason: items of a document that gave no row.


def new_table(form: str, rows: list[Row], comments: Sequence[Row] = (), is_split_by_blanks: bool = False) -> Table:
    """Without empty rows, and without columns at the left that are empty throughout."""
    filled = [row for row in rows if row.cells]
    if not filled:
        raise InputError("the file has no rows")
    margin = min(next(at for at, cell in enumerate(row.cells) if cell) for row in filled)
    if margin:
        filled = [Row(row.line, row.cells[margin:]) for row in filled]
    return Table(form, Rows(filled), comments, is_split_by_blanks)


def with_spare_columns(rows: list[Row], width_of: Callable[[Row], float]) -> list[Row]:
    """A header may end in columns with no name. `width_of` counts its cells as they were written."""
    widest = max((len(row.cells) for row in rows), default=0)
    for at, row in enumerate(rows[:_HEAD]):
        if 1 < len(row.cells) < widest <= width_of(row) and not any(map(is_numeric, row.cells)):
            rows[at] = Row(row.line, row.cells + [""] * (widest - len(row.cells)))
    return rows


def holds_data(rows: Iterable[Row]) -> bool:
    """Whether two rows have two numbers each. A list of notes or settings does not."""
    filled = (row for row in rows if sum(map(has_value, row.cells[:_HEAD])) > 1)
    return len(list(islice(filled, 2))) == 2


def common_keys(records: Sequence[Mapping[Any, Any]]) -> list[Any]:
    """The columns of a table of these objects. If each brings keys of its own, rare ones would make it quadratic."""
    counts = Counter(key for record in records for key in record)
    if len(counts) * len(records) <= _MOST_GAPS * counts.total() + _FEW_CELLS:
        return list(counts)
    common = [key for key, count in counts.items() if _MOST_GAPS * count >= len(records)]
    if not common:
        raise InputError(f"these {len(records):,} records share no key, so they are no table")
    return common


def is_total(row: Row) -> bool:
    """Whether a spreadsheet's user would call the row a sum of the others."""
    return re.fullmatch(r"(grand_)?totals?|sum|summe", column_name(row.cells[0])) is not None


def is_summary(label: str) -> bool:
    names = r"(grand_)?totals?|sum|summe|mean|average|avg|median|min|max|geomean|slope|ratio"
    return re.fullmatch(names, column_name(label)) is not None


def require_width(rows: Sequence[Row], width: int) -> None:
    for row in rows:
        if len(row.cells) > width:
            raise InputError(f"line {row.line}: expected {width} columns, found {len(row.cells)}")


def column_name(cell: str) -> str:
    """A header's cell in lower case with _ between its words, and without a comment mark or a bracketed unit."""
    without_unit = re.sub(r"\s*[(\[][^(\[]*[)\]]$", "", cell[:LONGEST_TITLE].lower())
    return "_".join(re.findall(r"[^\W_]+", without_unit))


def find_column(wanted: str, header: Sequence[str], width: int) -> int | None:
    """The column that a user names, or numbers from 1."""
    if header.count(wanted) == 1:
        return header.index(wanted)
    names = [column_name(cell) for cell in header]
    if names.count(column_name(wanted)) == 1:
        return names.index(column_name(wanted))
    if wanted.isascii() and wanted.isdigit() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    return None


def pick_column(wanted: str, header: Sequence[str], width: int, flag: str) -> int:
    column = find_column(wanted, header, width)
    if column is None:
        choices = ", ".join(header)[:200] or f"1 to {width}"
        raise InputError(f"{flag}: no one column is {wanted!r}; choose from {choices}")
    return column
