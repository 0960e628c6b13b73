"""How a run ends: its small tables, in a terminal's width."""

import textwrap
from itertools import zip_longest
from pathlib import Path

from finetsp.experiments.judging.results import read_results
from finetsp.experiments.reporting.failures import faults
from finetsp.experiments.reporting.small_tables.bounds import INPUT
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.storage import read_table
from finetsp.files.text import printable

_COLUMNS = 100
_GAP = 2
_INDENT = "  "


def _widths(header: list[str], rows: list[list[str]], room: int) -> list[int]:
    """Each column is as wide as its cells, and its head may wrap. Then the widest give way until the table fits."""
    columns = zip(header, *rows, strict=True)
    widths = [max(map(len, [*head.split(), *cells, ""])) for head, *cells in columns]
    while sum(widths) + _GAP * (len(widths) - 1) > room:
        widths[widths.index(max(widths))] -= 1
    return widths


def _wrapped(row: list[str], widths: list[int]) -> list[str]:
    cells = [textwrap.wrap(cell, max(width, 1)) for cell, width in zip(row, widths, strict=True)]
    lines = zip_longest(*cells, fillvalue="")
    return [(_INDENT + (" " * _GAP).join(map(str.ljust, line, widths))).rstrip() for line in lines]


def _as_text(table: SmallTable) -> str:
    """The first column becomes headings between the rows, unless it names the rows."""
    if table.name != "races":  # The report has room for the inputs.
        table.drop(INPUT)
    first = 1 if table.header[0] == "Problem" else 0
    rows = [[printable(cell) for cell in row] for row in table.rows]
    widths = _widths(table.header[first:], [row[first:] for row in rows], _COLUMNS - len(_INDENT))
    lines = [table.heading, *textwrap.wrap(table.introduction, _COLUMNS), "", *_wrapped(table.header[first:], widths)]
    for row in rows:
        lines += textwrap.wrap("".join(row[:first]), _COLUMNS)
        lines += _wrapped(row[first:], widths)
    if table.notes:
        lines += ["", *(textwrap.fill(note, _COLUMNS) for note in table.notes)]
    return "\n".join([*lines, ""])


def last_screen(folder: Path) -> str:
    parts = [textwrap.fill(line, _COLUMNS) for line in faults(folder, ("timeout",))]
    parts += [_as_text(table) for table in small_tables(read_results(folder))]
    if len(read_table(folder, "files")):
        parts.append("Your files are in files.csv, beside the report.")
    return "\n".join([*parts, f"Report: {folder / 'report.html'}"])


def announce(folder: Path) -> None:
    print(printable(last_screen(folder)))
