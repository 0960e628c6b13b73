"""Where a table holds a matrix: which rows, which columns, and which labels."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from finetsp.files.cells import is_label, is_missing, is_numeric
from finetsp.files.tables import Row, Rows

_SMALLEST = 3
ROWS_ABOVE = 50  # The most that may stand above the data.
_LOOKED_AT = 12  # Cells at each end of a row that tell its kind.


class MatrixLayout(NamedTuple):
    body: Rows
    weights: Sequence[int]  # Their columns.
    column_labels: list[str]
    row_labels: list[str]
    heading: Row | None
    label_column: int = 0


def counts_up(cells: list[str]) -> bool:
    return any(cells == [str(at + first) for at in range(len(cells))] for first in (0, 1))


def _is_heading(cells: list[str], n: int) -> bool:
    """Names or 1 to n, with or without a corner cell; or rising ids after a corner that has no digit."""
    if not n <= len(cells) <= n + 1:
        return False
    labels = cells[-n:]
    has_corner = len(cells) > n and not any(map(str.isdigit, cells[0]))
    if counts_up(labels) or all(map(is_label, labels)):
        return True
    are_whole = all(label.isascii() and label.isdigit() for label in labels)
    are_ids = are_whole and all(int(a) < int(b) for a, b in pairwise(labels))
    return has_corner and (are_ids or any(map(is_label, labels)))


def _is_data(row: Row) -> bool:
    return len(row.cells) > 1 and is_numeric(row.cells[-1]) and not row.cells[0].endswith(":")


def _label_columns(row: Row) -> int:
    return next((at for at, cell in enumerate(row.cells) if not is_label(cell)), len(row.cells))


def _by_names(rows: Rows) -> MatrixLayout | None:
    """A heading that repeats the rows' names tells where the weights are, whatever other columns there are."""
    for at, heading in enumerate(rows.first(ROWS_ABOVE)):
        body = rows.part(at + 1)
        if not _SMALLEST <= len(body) < len(heading.cells):
            continue
        places = {title: column for column, title in enumerate(heading.cells) if is_label(title)}
        for column in (column for column, cell in enumerate(body[0].cells) if cell in places):
            names = body.texts(column)
            if len(set(names)) == len(names) and places.keys() >= set(names):
                weights = [places[name] for name in names]
                return MatrixLayout(body, weights, names, names, heading, column)
    return None


def _begins_with_heading(body: Rows, firsts: list[str]) -> bool:
    """Whether the square's first row names its columns. A matrix without a diagonal starts with a gap too."""
    if is_numeric(firsts[0]) or not _is_heading(body[0].cells, len(body) - 1):
        return False
    has_no_diagonal = is_missing(firsts[0]) and is_missing(body[1].cell(1))
    return not has_no_diagonal or counts_up(firsts[1:]) or is_label(firsts[1])


def _is_a_numbered_triangle(body: Rows, firsts: list[str]) -> bool:
    """Points on a line have the distances 0, 1, 2 and so on too, but then all rows end in the same number."""
    if not counts_up(firsts) or 1 not in (len(body[0].cells), len(body[-1].cells)):
        return False
    may_be_chance = firsts[0] == "1" and len(body) == _SMALLEST
    return not may_be_chance and len({row.cells[-1] for row in body.sample()}) > 1


def _square(rows: Rows, n: int, width: int) -> MatrixLayout | None:
    """The last n rows, if they are a matrix with `width - n` columns of labels."""
    if not _SMALLEST <= n <= len(rows) <= n + ROWS_ABOVE:
        return None
    above, body = rows.first(len(rows) - n), rows.part(-n)
    is_headed = bool(above) and _is_heading(above[-1].cells[max(0, width - n - 1) :], n)
    if any(map(_is_data, above[:-1] if is_headed else above)):
        return None
    firsts = body.texts(0)
    heading = above[-1] if is_headed else None
    columns = heading.cells[-n:] if heading else []
    is_numbered = (firsts == columns or counts_up(firsts)) if n < width else _is_a_numbered_triangle(body, firsts)
    if all(map(is_label, firsts)) or is_numbered:
        if n < width:
            return MatrixLayout(body, range(width - n, width), columns, firsts, heading)
        has_a_lone_label = len(body[0].cells) == 1 or len(body[-1].cells) == 1
        if columns == firsts or has_a_lone_label:  # Without its diagonal, a triangle is one column short.
            return MatrixLayout(body, range(1, n + 1), columns, firsts, heading)
    elif n == width and not _begins_with_heading(body, firsts):
        return MatrixLayout(body, range(n), columns, [], heading)
    return None


def find_matrix(rows: Rows) -> MatrixLayout | None:
    layout = _by_names(rows)
    if layout:
        return layout
    samples = rows[-1], rows[len(rows) // 2]
    labels = max(1, min(map(_label_columns, samples)))
    if all(any(map(is_label, row.cells[labels:][:_LOOKED_AT] + row.cells[labels:][-_LOOKED_AT:])) for row in samples):
        return None
    width = max(len(row.cells) for row in [*filter(_is_data, rows.shapes()), rows[-1]])
    return _square(rows, width, width) or _square(rows, width - labels, width)
