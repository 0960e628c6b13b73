"""Tours that list the names of their places."""

import unicodedata
from difflib import get_close_matches
from itertools import dropwhile

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Grid
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.tables import Row, Rows
from finetsp.files.text import excerpt
from finetsp.files.tour_texts import ARROW, has_arrows
from finetsp.files.writing import text_of_cell

_LOOKED_FOR = 10  # Names that tell whether a text lists any.
_LONGEST_NAME = 80


def _folded(name: str) -> str:
    """Without its case and its accents."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return letters if letters.isascii() else "".join(char for char in letters if not unicodedata.combining(char))


def _one_to_a_row(rows: list[Row]) -> Grid:
    return Grid(None, Rows([Row(row.line, [cell]) for row in rows for cell in row.cells if cell]), [0])


def _listed_names(text: str, known: dict[str, str]) -> Grid:
    """One name to a line, or a column of names, or names along a line."""
    lines = [Row(number, [line.strip().strip('"')]) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if len(lines) > 1 and _folded(lines[-1].cells[0]) in known:
        return _one_to_a_row(lines)
    if has_arrows(text):
        routes = [(line, cells[0].rpartition(": ")[2]) for line, cells in lines if has_arrows(cells[0])]
        return _one_to_a_row([Row(line, [word.strip() for word in ARROW.split(route)]) for line, route in routes])
    first_line = 1
    if len(lines) < len(known):
        label, _, text = text.rpartition(": ")
        first_line += label.count("\n")
        text = text.rstrip("]) \n").lstrip("[( ").replace("'", '"')
    rows = read_delimited(text, first_line).rows
    columns = [at for at, cell in enumerate(rows[-1].cells) if _folded(cell) in known]
    if len(columns) == 1:
        return Grid(None, rows, columns)
    return _one_to_a_row(list(rows))


def _refusal(word: str, known: dict[str, str]) -> InputError:
    close = get_close_matches(_folded(word[:_LONGEST_NAME]), known, 1)
    advice = f"; did you mean {excerpt(known[close[0]])}?" if close else ""
    return InputError(f"the instance has no node named {excerpt(word)}{advice}")


def vertices_by_name(text: str, instance: Instance) -> tuple[list[int], Grid] | None:
    """None unless the text lists names. They are recognised in any spelling, and must then be exact."""
    names = instance.names or ()
    known = {_folded(name): name for name in names}
    has_no_ids = bool(names) and not any(map(str.isdigit, text))
    folded = _folded(text) if names else ""
    if not has_no_ids and not any(name in folded for name in list(known)[:_LOOKED_FOR] if name and not name.isdigit()):
        return None
    grid = _listed_names(text, known)
    (column,) = grid.columns
    rows = [Row(row.line, list(map(text_of_cell, row.cells))) for row in grid.body]
    if not has_no_ids and 2 * sum(_folded(row.cell(column)) in known for row in rows) <= len(rows):
        return None
    index = {name: vertex for vertex, name in enumerate(names)}
    if len(index) < len(names):
        raise InputError("this tour lists names, but two nodes of the instance have the same name; list their ids")
    below_titles = list(dropwhile(lambda row: _folded(row.cell(column)) not in known, rows))
    rows = rows[-max(len(below_titles), len(names)) :]
    for row in rows:
        if row.cell(column) not in index:
            raise _refusal(row.cell(column), known)
    return [index[row.cell(column)] for row in rows], grid._replace(body=Rows(rows))
