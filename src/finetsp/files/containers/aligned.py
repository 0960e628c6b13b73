"""Text whose columns are parted by blanks, which may stand within a cell too."""

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import has_value, is_missing, is_numeric
from finetsp.files.tables import Row
from finetsp.files.units import unit_in_cell

_PLUS_MINUS = ("±", "+-", "+/-")
_LONGEST_CELL = 80


def with_units_joined(row: Row) -> Row:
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


def require_columns_in_line(rows: list[Row]) -> None:
    """Blanks cannot show an empty cell. So a short row must begin like a full one, or its cells may have shifted."""
    full = max(rows, key=lambda row: len(row.cells))
    for row in rows:
        is_alike = all(has_value(cell) == has_value(other) for cell, other in zip(row.cells, full.cells, strict=False))
        has_gaps = any(map(is_missing, row.cells + full.cells[: len(row.cells)]))
        if len(row.cells) < len(full.cells) and not is_alike and not has_gaps:
            raise InputError(
                f"line {row.line}: its {len(row.cells)} cells do not line up with the {len(full.cells)} of line "
                f"{full.line}; separate the columns by commas or tabs"
            )
