"""Where a table holds points: what stands above them, their header, and what follows them."""

import re
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import is_numeric
from finetsp.files.instances.point_columns import names_coordinates
from finetsp.files.tables import Row, Rows, Table, column_name, is_total, require_width

_SAMPLE = 50  # A header is among the first rows.
_FOOTER = 3  # Rows that may follow the points.
_DECIMAL = r"[+-]?\d+(?:\.\d+)?"
_PAIR = re.compile(rf"[(\[]? *({_DECIMAL})(?:, +|; *|(?<=\d),(?=[+-]?\d+\.))({_DECIMAL}) *[)\]]?")
_WELL_KNOWN_TEXT = re.compile(rf"POINT ?\(({_DECIMAL}) ({_DECIMAL})\)", re.IGNORECASE)
_TITLES_OF_COUNTS = ("n", "count", "cities")


class PointLayout(NamedTuple):
    header: Row | None
    body: Rows


def find_named_header(rows: Rows) -> int | None:
    for at, row in enumerate(rows.first(_SAMPLE)):
        if sum(map(is_numeric, row.cells[:9])) < 2 and names_coordinates(row.cells):
            return at
    return None


def _with_pairs_split(rows: Rows) -> Rows:
    """Both coordinates may share a cell, as in "61.06, 21.83" or "POINT (21.83 61.06)"."""
    last = rows[-1].cells
    pairs = [(at, form) for at, cell in enumerate(last) for form in (_WELL_KNOWN_TEXT, _PAIR) if form.fullmatch(cell)]
    pairs = [(at, form) for at, form in pairs if not is_numeric(last[at])]  # As 1,234.5 is.
    if not pairs or find_named_header(rows) is not None:
        return rows
    column, pattern = pairs[0]

    def split(row: Row) -> Row:
        cell = row.cell(column)
        match = pattern.fullmatch(cell)
        if match:
            halves = list(match.groups())
        elif len(row.cells) != len(last) or any(map(str.isdigit, cell)):
            return row
        elif pattern is _WELL_KNOWN_TEXT:
            halves = ["x", "y"]  # With --globe, x is the longitude.
        elif re.search(r"lat.*(lon|lng)", cell.lower()):
            halves = ["lat", "lon"]
        elif re.search(r"(lon|lng).*lat", cell.lower()):
            halves = ["lon", "lat"]
        else:
            halves = [f"{cell}_first", f"{cell}_second"]
        return Row(row.line, [*row.cells[:column], *halves, *row.cells[column + 1 :]])

    if pattern is _WELL_KNOWN_TEXT and pattern.fullmatch(rows[0].cell(column)):  # Its order needs no header.
        rows = Rows([Row(0, [*[""] * column, "point", *[""] * (len(last) - column - 1)]), *rows])
    return rows.changed(split)


def _with_joined_name(row: Row) -> Row:
    """Blanks may have split a name, as in `New York 3 4`."""
    words = next((at for at, cell in enumerate(row.cells) if is_numeric(cell)), 0)
    if len(row.cells) <= 3 or words <= 1:
        return row
    return Row(row.line, [" ".join(row.cells[:words]), *row.cells[words:]])


def _is_pandas_header(rows: Rows, is_csv: bool) -> bool:
    """Without names, pandas numbers its columns, after an empty cell if it writes the index too."""
    line, cells = rows[0]
    if cells[:3] == ["", "0", "1"]:
        return True
    if cells not in (["0", "1"], ["0", "1", "2"]) or len(rows) < 2:
        return False
    below = [cell for row in rows.first(_SAMPLE)[1:] for cell in row.cells[-2:]]
    if not any(cell.lstrip("-").isdigit() for cell in below):
        return True
    if len(cells) == 2 and is_csv:
        advice = "write x,y in its place if it is a header, or above it if it is a point"
        raise InputError(f"line {line}: 0,1 may be a point, or the header that pandas writes; {advice}")
    return False


def _is_point(row: Row, last: Row) -> bool:
    """It has two numbers, or one and the shape of the last row. A fault in it is then named later."""
    cells, numbers = row.cells, sum(map(is_numeric, row.cells))
    if len(cells) < 2 or not numbers or cells[0].endswith((":", "=")):
        return False
    if len(cells) == 2 and column_name(cells[0]) in _TITLES_OF_COUNTS:
        return False
    is_shaped = is_numeric(cells[0]) or len(cells) == len(last.cells)
    if numbers > 1:
        return is_shaped or not is_numeric(last.cells[0])
    return is_shaped and not (len(cells) > 2 and all(map(is_numeric, last.cells)))


def _first_point(rows: Rows, is_csv: bool) -> int:
    last = rows[-1]
    for at, row in enumerate(rows):
        if _is_point(row, last):
            return at + _is_pandas_header(rows.part(at), is_csv and not at)
    raise InputError("no points found; expected a TSPLIB file, a matrix, or rows of 'x y', 'id x y' or 'name x y'")


def _named_header(row: Row, body: Rows) -> Row:
    """R leaves out the name of its row names, and `numpy.savetxt` puts a # first."""
    if row.cells[0] == "#" and len(row.cells) > len(body[-1].cells):
        return Row(row.line, row.cells[1:])
    has_row_names = body[0].cells[0] == "1" and body[-1].cells[0] == str(len(body))
    if has_row_names and len(body[0].cells) == len(row.cells) + 1:
        return Row(row.line, ["", *row.cells])
    return row


def _other_header(row: Row, body: Rows, is_split_by_blanks: bool) -> Row | None:
    """The row above the points, if it has a name for each column. The last columns may be mostly empty."""
    if any(map(is_numeric, row.cells)):
        return None
    spare = len(row.cells) - len(body[0].cells)
    return row if spare == 0 or (spare > 0 and not is_split_by_blanks) else None


def _counts(above: list[Row]) -> list[Row]:
    """A lone number above the points is their count. Some files add the optimum, as a second."""
    return [row for row in above if len(row.cells) == 1 and is_numeric(row.cells[0])]


def _without_footer(body: Rows, stated: list[float]) -> Rows:
    """Below the points may stand words; and a number too, if the count above shows that no point is cut short."""
    stop = len(body)
    while stop > 1 and len(body) - stop < _FOOTER:
        cells = body[stop - 1].cells
        numbers = sum(map(is_numeric, cells))
        is_labelled = cells[0].endswith((":", "=")) and len(cells) == 2
        is_beyond_count = numbers == 1 and any(stop - _FOOTER <= count < stop for count in stated)
        is_a_word = len(cells) == 1 and cells[0][0].isalpha() and not numbers
        if not (is_beyond_count or is_labelled or is_a_word or is_total(body[stop - 1])):
            break
        stop -= 1
    return body.part(0, stop)


def find_points(table: Table) -> PointLayout:
    rows = _with_pairs_split(table.rows)
    named = find_named_header(rows)
    start = _first_point(rows, table.form == "CSV") if named is None else named + 1
    above, below = rows.first(start), rows.part(start)
    if not below:
        raise InputError("the header is followed by no points")
    counts = _counts(above)
    stated = Rows(counts).numbers([0])[:, 0].tolist()
    body = _without_footer(below, stated)
    if named is not None:
        if any(len(row.cells) > 1 and all(map(is_numeric, row.cells)) for row in above[:-1]):
            raise InputError(f"line {above[-1].line}: a header in the middle of the points")
        header: Row | None = _named_header(above[-1], body)
    else:
        header = _other_header(above[-1], body, table.is_split_by_blanks) if above else None
    if header is None:
        body = body.changed(_with_joined_name)
    require_width(body.shapes(), len(header.cells) if header else min(len(body[0].cells), len(body[-1].cells)))
    if counts and len(body) not in stated:
        raise InputError(f"line {counts[0].line}: the count is {counts[0].cells[0]}, but {len(body)} points follow")
    return PointLayout(header, body)
