"""Where a table holds its timings: the header, the rows of data, and the titles of their blocks."""

import re
from bisect import bisect
from itertools import pairwise
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import failure_in, is_missing, is_numeric, parse_number
from finetsp.files.remarks import remark
from finetsp.files.tables import Row, Table, column_name, is_total, require_width
from finetsp.files.timings.sizes import SIZE_NAMES
from finetsp.files.timings.units import parse_size, unit_in_cell, unit_in_title

_SAMPLE = 50  # A header is among the first rows.
_ASSIGNMENT = re.compile(r"([^\W\d]\w*) ?= ?(.+?),?")
_PLUS_MINUS = ("±", "+-", "+/-")
_LONGEST_CELL = 80
_SUMMARY = re.compile(r"mean|average|avg|median|min|max|geomean|slope|ratio")


class Layout(NamedTuple):
    header: Row
    rows: list[Row]
    blocks: list[str]  # Per row: the title above it. It is "#2" for the second block if that has none.
    left_out: int = 0  # Rows that are no data.
    size_column: int | None = None  # If the header lists the sizes. Then every other column holds times.
    has_header: bool = True


def _has_value(cell: str) -> bool:
    return parse_number(cell) is not None or (bool(failure_in(cell)) and not is_missing(cell))


def _values_in(row: Row) -> int:
    return sum(map(_has_value, row.cells))


def _with_units_joined(row: Row) -> Row:
    """Blanks split "3.4 ms", "3.4 ± 0.2" and "time (ms)"."""
    cells = row.cells[:1]
    for cell in row.cells[1:]:
        is_bracketed = cell.startswith(("(", "[")) and cell.endswith((")", "]"))
        is_a_spread = cell in _PLUS_MINUS or cells[-1].endswith(_PLUS_MINUS)
        is_a_unit = bool(cell and is_numeric(cells[-1].rpartition(" ")[2]) and unit_in_cell(cell))
        if (is_bracketed or is_a_spread or is_a_unit) and len(cells[-1]) < _LONGEST_CELL:
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    return Row(row.line, cells)


def _assignments(rows: list[Row]) -> list[Row]:
    """Lines such as `n=1000 time=0.3s` get a header of their keys. Other tables stay as they are."""
    records = []
    for row in rows:
        record = {}
        for at, cell in enumerate(row.cells, start=1):
            match = _ASSIGNMENT.fullmatch(cell)
            record[match[1] if match else f"column {at}"] = match[2] if match else cell
        records.append(record)
    if sum(bool(_ASSIGNMENT.fullmatch(cell)) for cell in rows[-1].cells) < 2:
        return rows
    keys = list(dict.fromkeys(key for record in records for key in record))
    filled = [Row(row.line, [record.get(key, "") for key in keys]) for row, record in zip(rows, records, strict=True)]
    return [Row(rows[0].line, keys), *filled]


def _sizes_across(row: Row) -> list[str]:
    """The sizes with which the row ends, if it is such a header."""
    cells = [re.sub(r"^(n|size) ?[=:] ?", "", cell, flags=re.IGNORECASE) for cell in row.cells]
    first = next((at for at, cell in enumerate(cells) if parse_size(cell) is not None), 0)
    sizes = [parse_size(cell) or 0.5 for cell in cells[first:]]
    is_sorted = all(a < b for a, b in pairwise(sizes)) or all(a > b for a, b in pairwise(sizes))
    if first and len(sizes) >= 3 and is_sorted and all(size % 1 == 0 for size in sizes):
        return cells[first:]
    return []


def _transposed(header: Row, rows: list[Row]) -> Layout | None:
    sizes = _sizes_across(header)
    first = len(header.cells) - len(sizes)
    titles = [" ".join(filter(None, row.cells[:first])) for row in rows]
    if not sizes or not rows or " ".join(header.cells[:first]) in titles:
        return None
    require_width(rows, len(header.cells))
    unit = unit_in_title(header.cells[0])
    if unit:
        titles = [f"{title} ({unit.text})" for title in titles]
    turned = [Row(header.line, [size, *(row.cell(at) for row in rows)]) for at, size in enumerate(sizes, start=first)]
    return Layout(Row(header.line, ["n", *titles]), turned, [""] * len(turned), size_column=0)


def _is_row_of_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    return not _values_in(row) and any(unit_in_cell(cell) and column_name(cell) != "seconds" for cell in filled)


def _is_header(row: Row, data: Row) -> bool:
    has_known_name = any(re.fullmatch(SIZE_NAMES, column_name(cell)) for cell in row.cells)
    is_wide_enough = len(row.cells) >= len(data.cells) or has_known_name
    return len(row.cells) > 1 and is_wide_enough and not any(map(is_numeric, row.cells))


def _with_upper_titles(header: Row, above: list[Row]) -> Row:
    """pandas writes columns such as (fast, mean) in two rows. An upper title may stand only once, as if merged."""
    titles = [cell for cell in header.cells if cell]
    if not above or len(set(titles)) == len(titles) or len(above[-1].cells) < 2:
        return header
    cells, upper = [], ""
    for at, cell in enumerate(header.cells):
        upper = above[-1].cell(at) or upper
        cells.append(f"{upper} {cell}".strip() if cell else cell)
    return Row(header.line, cells)


def _header_above(above: list[Row], data: Row, comments: list[Row]) -> Row | None:
    """With the units of a second row. Failing that, a comment may name the columns."""
    if len(above) > 1 and _is_row_of_units(above[-1]) and _is_header(above[-2], data):
        names, units = above[-2:]
        cells = [
            f"{name} ({units.cell(at).strip('()[]')})" if unit_in_cell(units.cell(at)) else name
            for at, name in enumerate(names.cells)
        ]
        return Row(names.line, cells)
    for at, row in reversed(list(enumerate(above))):
        if _is_header(row, data):
            row = _with_upper_titles(row, above[:at])
            is_commented = row.cells[0] == "#" and len(row.cells) > len(data.cells)
            return Row(row.line, row.cells[1:]) if is_commented else row
    for comment in reversed(comments):
        row = _with_units_joined(Row(comment.line, re.split(r"[\s,;]+", comment.cells[0])))
        if len(row.cells) == len(data.cells) and any(map(unit_in_title, row.cells)):
            return row
    return None


def _first_data(rows: list[Row]) -> int:
    for at, row in enumerate(rows[:_SAMPLE]):
        if {"n", "seconds"} <= set(map(column_name, row.cells)):
            has_units = at + 1 < len(rows) and _is_row_of_units(rows[at + 1])
            return at + 1 + has_units
    for at, row in enumerate(rows[:_SAMPLE]):
        below = rows[min(at + 1, len(rows) - 1)]
        numbers = sum(parse_number(cell) is not None for cell in row.cells)
        is_like_below = len(row.cells) == len(below.cells) > 1 and _values_in(row) == _values_in(below)
        if _sizes_across(row) or (numbers and is_like_below) or (numbers > 1 and len(row.cells) <= len(below.cells)):
            return at
        if numbers and at and len(row.cells) > 1 and _is_header(rows[at - 1], row) and _values_in(row) > 1:
            return at
    first = ", ".join(rows[0].cells)[:80]
    raise InputError(f"no rows of sizes and times, such as under 'n' and 'seconds'; the first row is {first!r}")


def _is_no_data(row: Row, data: Row) -> bool:
    """A title, a closing remark, or a row of totals."""
    is_summary = _SUMMARY.fullmatch(column_name(row.cells[0])) and is_numeric(data.cells[0])
    is_title = len(row.cells) == 1 and not is_numeric(row.cells[0])
    return bool(is_summary) or is_total(row) or is_title or not _values_in(row)


def _in_blocks(header: Row, above: list[Row], below: list[Row], comments: list[Row]) -> Layout:
    """A block starts after a title, a comment or a repeated header."""
    headers = [row.cells for row in above if len(row.cells) > 1 and row.line >= header.line] + [header.cells]
    rows = [row for row in below if row.cells not in headers and not _is_no_data(row, below[0])]
    if not rows:
        raise InputError("the header is followed by no rows")
    lines = [row.line for row in rows]
    kept, comment_lines = set(lines), {comment.line for comment in comments}
    titles: dict[int, str] = {}
    left_out = []
    for row in sorted([*above, *below, *comments]):
        if row.line in kept:
            continue
        start = bisect(lines, row.line)
        if row.cells in headers or row.line == header.line:
            titles.setdefault(start, f"#{len(titles) + 1}")
        elif row.line not in comment_lines and (start == len(rows) or _values_in(row) > (0 if start else 1)):
            left_out.append(row)
        else:
            titles[start] = " ".join(row.cells).strip(":# ")
    if left_out:
        remark(f"line {left_out[0].line}: rows that are no measurements are left out ({len(left_out)} in all)")
    blocks, title = [], "#1"
    for at in range(len(rows)):
        title = titles.get(at, title)
        blocks.append(title)
    return Layout(header, rows, blocks, len(left_out))


def _require_columns_in_line(rows: list[Row]) -> None:
    """Blanks cannot show an empty cell. So a short row must begin like a full one, or its cells may have shifted."""
    full = max(rows, key=lambda row: len(row.cells))
    for row in rows:
        is_alike = all(
            _has_value(cell) == _has_value(other) for cell, other in zip(row.cells, full.cells, strict=False)
        )
        has_gaps = any(map(is_missing, row.cells + full.cells[: len(row.cells)]))
        if len(row.cells) < len(full.cells) and not is_alike and not has_gaps:
            raise InputError(
                f"line {row.line}: its {len(row.cells)} cells do not line up with the {len(full.cells)} of line "
                f"{full.line}; separate the columns by commas or tabs"
            )


def find_timings(table: Table) -> Layout:
    rows, comments = list(table.rows), [comment for comment in table.comments if comment.cells[0]]
    if table.is_split_by_blanks:
        rows = [_with_units_joined(row) for row in rows]
    assigned = _assignments(rows)
    if assigned is not rows:
        return _in_blocks(Row(0, assigned[0].cells), [], assigned[1:], comments)
    start = _first_data(rows)
    if start >= len(rows):
        raise InputError("the header is followed by no rows")
    above, below = rows[:start], rows[start:]
    header = _header_above(above, below[0], [comment for comment in comments if comment.line < below[0].line])
    if header is None or not any(re.fullmatch(SIZE_NAMES, column_name(cell)) for cell in header.cells):
        transposed = _transposed(below[0], below[1:])
        if transposed:
            return transposed
    if header:  # A damaged first row is data too.
        damaged = [row for row in above if row.line > header.line and len(row.cells) > 1 and _values_in(row)]
        layout = _in_blocks(header, [row for row in above if row not in damaged], damaged + below, comments)
    else:
        names = [f"column {at + 1}" for at in range(max(len(row.cells) for row in below if _values_in(row)))]
        layout = _in_blocks(Row(below[0].line, names), above, below, comments)._replace(has_header=False)
    require_width(layout.rows, len(layout.header.cells))
    if table.is_split_by_blanks:
        _require_columns_in_line(layout.rows)
    return layout
