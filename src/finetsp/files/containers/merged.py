"""Merged cells that were saved as text: the value stands once, and the rest of its range is empty."""

from itertools import pairwise

from finetsp.files.tables import Row


def with_upper_titles(header: Row, above: list[Row]) -> Row:
    """pandas writes columns such as (fast, mean) in two rows. An upper title may stand only once, as if merged."""
    titles = [cell for cell in header.cells if cell]
    if not above or len(set(titles)) == len(titles) or len(above[-1].cells) < 2:
        return header
    cells, upper = [], ""
    for at, cell in enumerate(header.cells):
        upper = above[-1].cell(at) or upper
        cells.append(f"{upper} {cell}".strip() if cell else cell)
    return Row(header.line, cells)


def fill_down(columns: list[list[str]]) -> None:
    """In the first columns, a value may stand only once above its rows."""
    for cells in columns[:-1]:
        repeats_itself = any(cell and cell == below for cell, below in pairwise(cells))
        if not cells[0] or all(cells) or repeats_itself or 2 * cells.count("") < len(cells):
            return
        for row in range(1, len(cells)):
            cells[row] = cells[row] or cells[row - 1]
