"""Markdown's tables and fenced blocks, alone or within a page."""

import csv
import re
from contextlib import suppress
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import are_mostly_numbers
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.tables import Row, Table, make_row, new_table

_RULE = re.compile(r"^(?=[^\n]*[|+])[ \t|:+]*[-=][-=\t |:+]*$", re.MULTILINE)
_FENCED = re.compile(r"^```\w*[ \t]*\n((?:(?!```)[^\n]*+\n)*+)```[ \t]*$", re.MULTILINE)
_HEADING = re.compile(r"(#{1,6}) ")
_EMPHASIS = "*` "
_HEAD = 1 << 16
_LONGEST_HEADING = 200


class _Heading(NamedTuple):
    level: int
    text: str


def _has_a_table(text: str) -> bool:
    return "|" in text[:_HEAD] and any(
        "--" in rule[0] or ":" in rule[0] or " " not in rule[0] for rule in _RULE.finditer(text, 0, _HEAD)
    )


def _is_of_numbers(row: Row) -> bool:
    return len(row.cells) > 1 and are_mostly_numbers(row.cells)


def _fenced_tables(text: str) -> list[Table]:
    """Those whose rows mostly hold numbers. Other fences hold code or prose."""
    tables, line, counted = [], 1, 0
    for fence in _FENCED.finditer(text):
        line += text.count("\n", counted, fence.start(1))
        counted = fence.start(1)
        with suppress(InputError):
            table = read_delimited(fence[1], line)
            if 2 * sum(map(_is_of_numbers, table.rows)) >= len(table.rows):
                tables.append(table)
    return tables


def _with_upper_headings(lines: list[Row]) -> list[Row]:
    """A heading is known by those above it too, except for the title of the page."""
    levels = [len(found[1]) for line in lines if (found := _HEADING.match(line.cells[0]))]
    has_a_title = bool(levels) and all(level > levels[0] for level in levels[1:])
    path: list[_Heading] = []
    comments = []
    for line in lines:
        found, text = _HEADING.match(line.cells[0]), line.cells[0].strip("#" + _EMPHASIS)
        if found and not (has_a_title and len(found[1]) == levels[0]):
            path = [upper for upper in path if upper.level < len(found[1])]
            path.append(_Heading(len(found[1]), text[:_LONGEST_HEADING]))
            text = " ".join(heading.text for heading in path)
        comments.append(Row(line.line, [text]))
    return comments


def _table_row(number: int, line: str) -> Row:
    inner = re.sub(r"\\(?!\|)", "", line.strip().removeprefix("|"))
    cells = next(csv.reader([inner], delimiter="|", quoting=csv.QUOTE_NONE, escapechar="\\"), [])
    return make_row(number, [cell.strip(_EMPHASIS) for cell in cells])


def read_markdown(text: str) -> Table | None:
    """None unless it has a table or a fenced one. Lines outside those are comments."""
    has_a_table = _has_a_table(text)
    fenced = _fenced_tables(text) if "```" in text else []
    if not has_a_table and not fenced:
        return None
    rows, prose = [], []
    page = _FENCED.sub(lambda fence: fence[0] if _has_a_table(fence[1]) else "\n" * fence[0].count("\n"), text)
    for number, line in enumerate(page.split("\n"), start=1):
        if _RULE.fullmatch(line) or line.startswith("```"):
            continue
        if has_a_table and "|" in line:
            rows.append(_table_row(number, line))
        elif line.strip("#" + _EMPHASIS):
            prose.append(Row(number, [line]))
    comments = _with_upper_headings(prose)
    if rows:  # Beside tables, a fence counts only if it has their shape.
        lines = {row.line for row in rows}
        fenced = [table for table in fenced if len(table.rows[-1].cells) == len(rows[-1].cells)]
        fenced = [table for table in fenced if table.rows[-1].line not in lines]
    for table in fenced:
        rows += table.rows
        comments += table.comments
    form = "a Markdown table" if has_a_table else "fenced blocks"
    return new_table(form, sorted(rows), sorted(comments), any(table.is_split_by_blanks for table in fenced))
