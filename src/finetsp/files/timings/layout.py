"""Where a table holds its timings: the header, the rows of data, and the titles of their blocks."""

import re
from itertools import pairwise
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.blocks import block_titles, split_blocks
from finetsp.files.cells import has_value, is_missing, is_numeric, parse_number
from finetsp.files.containers.aligned import require_columns_in_line, with_units_joined
from finetsp.files.containers.assignments import as_columns
from finetsp.files.containers.merged import with_upper_titles
from finetsp.files.tables import Row, Table, column_name, is_summary, is_total, require_width
from finetsp.files.timings.sizes import SIZE_NAMES
from finetsp.files.units import parse_size, unit_in_cell, unit_in_title

_SAMPLE = 50  # A header is among the first rows.
_MOST_COLUMNS = 1000
_NAME_OF_A_SIZE = re.compile(r"^(n|size) ?[=:] ?", re.IGNORECASE)


class Layout(NamedTuple):
    header: Row
    rows: list[Row]
    titles: list[Row]  # Per row: the title of its block. It is "#2", on line 0, for a second block that has none.
    lines: list[int]  # Those that it was made from, besides its rows'.
    size_column: int | None = None  # If the header lists the sizes. Then every other column holds times.
    has_header: bool = True


class _Across(NamedTuple):
    header: Row
    rows: list[Row]
    title: Row


def _values_in(row: Row) -> int:
    return sum(map(has_value, row.cells))


def _holds_data(row: Row) -> bool:
    return len(row.cells) > 1 and any(map(has_value, row.cells)) and not is_total(row)


def _as_sizes_across(row: Row) -> tuple[list[str], list[str]]:
    """The cells before the sizes with which such a header ends, and those sizes. Each may follow "n ="."""
    if parse_size(_NAME_OF_A_SIZE.sub("", row.cells[-1])) is None:
        return [], []
    cells = [_NAME_OF_A_SIZE.sub("", cell) for cell in row.cells]
    if cells.count("=") >= 3:  # Blanks have split each "n = 50".
        cells = [cell for cell, after in pairwise([*cells, ""]) if "=" not in (cell, after)]
    first = next((at for at, cell in enumerate(cells) if parse_size(cell) is not None), 0)
    sizes = [parse_size(cell) or 0.5 for cell in cells[first:]]
    is_sorted = all(a < b for a, b in pairwise(sizes)) or all(a > b for a, b in pairwise(sizes))
    if first and len(sizes) >= 3 and is_sorted and all(size % 1 == 0 for size in sizes):
        return cells[:first], cells[first:]
    return [], []


def _transposed(header: Row, rows: list[Row], title: Row) -> Layout:
    corner, sizes = _as_sizes_across(header)
    if len(rows) > _MOST_COLUMNS:
        raise InputError(f"line {header.line}: a table with its sizes across has a limit of {_MOST_COLUMNS:,} series")
    require_width(rows, len(corner) + len(sizes))
    names = [" ".join(filter(None, row.cells[: len(corner)])) for row in rows]
    unit = unit_in_title(corner[0])
    if unit:
        names = [f"{name} ({unit.text})" for name in names]
    turned = [Row(header.line, [size, *(row.cell(at) for row in rows)]) for at, size in enumerate(sizes, len(corner))]
    return Layout(Row(header.line, ["n", *names]), turned, [title] * len(turned), [row.line for row in rows], 0)


def _across(first: Row, rows: list[Row], comments: list[Row]) -> list[Layout]:
    """Tables whose headers list the sizes. There are none if the first row's label recurs, as that of data would."""
    corner, sizes = _as_sizes_across(first)
    opening = {block.rows[0].line for block in split_blocks(rows, comments, _holds_data, at_gaps=True)}

    def is_header(row: Row) -> bool:
        """A later one has two of three marks of a header."""
        own_corner, own_sizes = _as_sizes_across(row)
        return bool(own_sizes) and (row.line in opening) + (own_corner == corner) + (own_sizes == sizes) >= 2

    blocks = split_blocks(rows, comments, lambda row: row.line > first.line and _holds_data(row) and not is_header(row))
    if any(row.cells[: len(corner)] == corner for block in blocks for row in block.rows):
        return []
    tables: list[_Across] = []
    for block, title in zip(blocks, block_titles(blocks, _is_title), strict=True):
        header = next(filter(is_header, reversed(block.above)), tables[-1].header if tables else first)
        if not tables or header is not tables[-1].header or block.rows[0].cells[0] == tables[-1].rows[0].cells[0]:
            tables.append(_Across(header, [], title or Row(0, [f"#{len(tables) + 1}"])))
        tables[-1].rows.extend(block.rows)
    return [_transposed(*table) for table in tables]


def _is_row_of_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    return not _values_in(row) and any(unit_in_cell(cell) and column_name(cell) != "seconds" for cell in filled)


def _is_header(row: Row, data: Row) -> bool:
    has_known_name = any(re.fullmatch(SIZE_NAMES, column_name(cell)) for cell in row.cells)
    is_wide_enough = len(row.cells) >= len(data.cells) or has_known_name
    return len(row.cells) > 1 and is_wide_enough and not any(map(is_numeric, row.cells))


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
            row = with_upper_titles(row, above[:at])
            is_commented = row.cells[0] == "#" and len(row.cells) > len(data.cells)
            return Row(row.line, row.cells[1:]) if is_commented else row
    for comment in reversed(comments):
        row = with_units_joined(Row(comment.line, re.split(r"[\s,;]+", comment.cells[0])))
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
        fits_above = numbers > 1 and len(row.cells) <= len(below.cells)
        if _as_sizes_across(row)[1] or (numbers and is_like_below) or fits_above:
            return at
        if numbers and at and len(row.cells) > 1 and _is_header(rows[at - 1], row) and _values_in(row) > 1:
            return at
    first = ", ".join(rows[0].cells)[:80]
    raise InputError(f"no rows of sizes and times, such as under 'n' and 'seconds'; the first row is {first!r}")


def _is_title(row: Row) -> bool:
    words = row.cells[0].split()
    is_stray_data = len(words) > 1 and all(map(is_numeric, words))
    return (len(row.cells) == 1 or not _values_in(row)) and not is_stray_data


def _is_no_data(row: Row, data: Row) -> bool:
    """A title, a closing remark, or a row of totals."""
    sums_up = is_summary(row.cells[0]) and is_numeric(data.cells[0])
    is_title = len(row.cells) == 1 and not is_numeric(row.cells[0])
    return sums_up or is_total(row) or is_title or not _values_in(row)


def _down(rows: list[Row], comments: list[Row], header: Row, first: Row) -> list[Layout]:
    """A table for each header that differs from the one before. A title or a repeated header starts a block in it."""
    heads = [row.cells for row in rows if header.line <= row.line < first.line and not _values_in(row)]
    heads = [header.cells, *(cells for cells in heads if len(cells) > 1)]
    names = set(map(column_name, header.cells)) - {""}

    def is_data(row: Row) -> bool:
        """A damaged row between the header and the first good one is data too."""
        is_below = row.line >= first.line or (row.line > header.line and len(row.cells) > 1)
        return is_below and row.cells not in heads and not _is_no_data(row, first)

    def is_head(row: Row) -> bool:
        return row.cells in heads or (_is_header(row, first) and bool(names & set(map(column_name, row.cells))))

    blocks = split_blocks(rows, comments, is_data)
    if not blocks:
        raise InputError("the header is followed by no rows")
    titles = block_titles(blocks, lambda row: row.line != header.line and not is_head(row) and _is_title(row))
    layouts, title = [Layout(header, [], [], [])], Row(0, ["#1"])
    for number, (block, own_title) in enumerate(zip(blocks, titles, strict=True), start=1):
        own = [row for row in block.above if is_head(row)]
        if own and number > 1:
            title = Row(0, [f"#{number}"])
            later = header if own[-1].cells in heads else own[-1]
            if later.cells != layouts[-1].header.cells:
                layouts.append(Layout(later, [], [], []))
        title = own_title or title
        layouts[-1].rows.extend(block.rows)
        layouts[-1].titles.extend([title] * len(block.rows))
        layouts[-1].lines.extend(row.line for row in own)
    return layouts


def find_timings(table: Table) -> list[Layout]:
    """Most files have one table."""
    wide = [row for row in table.rows if len(row.cells) > _MOST_COLUMNS]
    if wide and not _as_sizes_across(wide[0])[1]:
        raise InputError(f"line {wide[0].line}: a table of timings has a limit of {_MOST_COLUMNS:,} columns")
    rows, comments = list(table.rows), [comment for comment in table.comments if comment.cells[0]]
    if table.is_split_by_blanks:
        rows = [with_units_joined(row) for row in rows]
    assigned = as_columns(rows)
    if assigned:
        return _down(assigned[1:], comments, assigned[0], assigned[1])
    start = _first_data(rows)
    if start >= len(rows):
        raise InputError("the header is followed by no rows")
    first = rows[start]
    header = _header_above(rows[:start], first, [comment for comment in comments if comment.line < first.line])
    names_a_size = header and any(re.fullmatch(SIZE_NAMES, column_name(cell)) for cell in header.cells)
    if not names_a_size and _as_sizes_across(first)[1] and (layouts := _across(first, rows, comments)):
        return layouts
    width = max(len(row.cells) for row in rows[start:] if row is first or _values_in(row))
    layouts = _down(rows, comments, header or Row(first.line, [f"column {at + 1}" for at in range(width)]), first)
    for layout in layouts:
        require_width(layout.rows, len(layout.header.cells))
        if table.is_split_by_blanks:
            require_columns_in_line(layout.rows)
    return [layout._replace(has_header=header is not None) for layout in layouts]
