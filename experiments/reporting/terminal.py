"""How a run ends: its small tables, in a terminal's width."""

import textwrap
from pathlib import Path

from finetsp.experiments.judging.results import Results
from finetsp.experiments.reporting.small_tables.bounds import ANSWER, CLASSIC_SLOPE, INPUT
from finetsp.experiments.reporting.small_tables.of_a_run import small_tables
from finetsp.experiments.reporting.small_tables.table import SmallTable
from finetsp.experiments.tables.storage import make_table, read_table
from finetsp.experiments.tables.words import aligned
from finetsp.files.text import printable

_COLUMNS = 120
_SHORT_HEADS = {"Bound's slope": "Bound's", CLASSIC_SLOPE: "Classic", ANSWER: "Within it?"}


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else f"{text[: width // 2 - 1]}…{text[-((width + 1) // 2) :]}"


def _fitted(rows: list[list[str]]) -> list[list[str]]:
    """Shorten the widest columns until the table fits."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    while sum(widths) + 2 * (len(widths) - 1) > _COLUMNS:
        widths[widths.index(max(widths))] -= 1
    return [[_cut(cell, width) for cell, width in zip(row, widths, strict=True)] for row in rows]


def _narrow_staircase(rows: list[list[str]]) -> list[list[str]]:
    """Each method's name gets a line of its own, and "yes in steps" is shortened."""
    narrow = [[rows[0][0], *rows[0][2:]]]
    for method, kind, *cells in rows[1:]:
        if method:
            narrow.append([method, *[""] * len(cells)])
        narrow.append([f"  {kind}", *(cell.replace("yes in steps", "in steps") for cell in cells)])
    return narrow


def _as_text(table: SmallTable) -> str:
    if table.name == "answers":  # The report has room for the inputs.
        table.drop(INPUT)
    rows = [[_SHORT_HEADS.get(head, head) for head in table.header], *table.rows]
    if max(map(len, aligned(rows).splitlines())) > _COLUMNS and not table.header[1]:
        rows = _narrow_staircase(rows)
    parts = [table.heading, textwrap.fill(table.introduction, _COLUMNS), "", aligned(_fitted(rows)), ""]
    if table.notes:
        parts += [*(textwrap.fill(note, _COLUMNS) for note in table.notes), ""]
    return "\n".join(parts)


def last_screen(folder: Path) -> str:
    fits, answers, races = (read_table(folder, name) for name in ("fits", "answers", "races"))
    results = Results(make_table("timings", []), fits, answers=answers, races=races)
    parts = [_as_text(table) for table in small_tables(results)]
    if len(read_table(folder, "files")):
        parts.append("Your files are in files.csv, beside the report.")
    return "\n".join([*parts, f"Report: {folder / 'report.html'}"])


def announce(folder: Path) -> None:
    print(printable(last_screen(folder)))
