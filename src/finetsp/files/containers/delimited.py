"""Delimited text as spreadsheets and people write it: any common separator, quotes, comments and titles."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import is_numeric, parse_number
from finetsp.files.tables import Row, Table, make_row, new_table, with_spare_columns

SAMPLE = 50  # Lines that decide the separator.
BLANKS = None  # As a separator.
FORMS = {",": "CSV", ";": "CSV with semicolons", "\t": "text with tabs", BLANKS: "text with blanks"}
_LINES_IN_A_CELL = 10
_QUOTED = re.compile(r'"[^"]*"')
_OPEN_QUOTE = re.compile(r'(^|[,;\t|]) *"([^"]|"")*\Z')
_IN_BRACKETS = re.compile(r"^ *+[(\[]([^()\[\]]*+)[)\]],? *+$")  # A row that was printed as a tuple or a list.
_HINT = re.compile(r'"?sep=(.)"?\s*')
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z][A-Z/0]+[!?]|#+[,;\t]\s*[-+.\d])")  # Cells, though they start with #.
_COMMENTED_HEADERS = (
    ({"x", "xcoord", "x_coord"}, {"y", "ycoord", "y_coord"}),
    ({"lat", "latitude"}, {"lon", "lng", "long", "longitude"}),
    ({"n", "size"}, {"seconds", "time"}),
)


class Line(NamedTuple):
    number: int
    text: str


def _stands_for_blanks(separator: str, sample: list[str]) -> bool:
    """Whether blanks split the lines after all, as in "1,5 2,5", or where tabs and blanks are mixed."""
    lines = [line for line in sample if separator in line]
    spaced = [line for line in lines if len(line.split()) > 1 and all(map(is_numeric, line.split()))]
    if separator == ",":
        return 2 * len(spaced) > len(lines)
    return separator == "\t" and any(len(line.split()) > len(line.split("\t")) for line in spaced)


def _share_of_numbers(separator: str, sample: list[str]) -> float:
    cells = [cell.strip() for line in sample for cell in line.split(separator, SAMPLE)[:SAMPLE] if cell.strip()]
    return sum(parse_number(cell) is not None for cell in cells) / max(1, len(cells))


def _is_regular(separator: str, sample: list[str]) -> bool:
    """Whether most lines have it equally often, as they would not if it parted the items of a list in a cell."""
    (count, lines), *_ = Counter(line.count(separator) for line in sample).most_common(1)
    return count > 0 and 2 * lines > len(sample)


def find_separator(lines: list[str]) -> str | None:
    """What splits the last lines, which are data whatever stands above. Of several, that which gives most numbers."""
    sample = [_QUOTED.sub("0", line[:2000]).strip(" ") for line in lines[-SAMPLE:]]
    common = [
        separator
        for separator in ";\t|,"
        if 2 * sum(separator in line for line in sample) >= len(sample) or separator in sample[-1]
    ]
    if not common:
        return BLANKS
    if "\t" in common and sum(map(is_numeric, sample[-1].split("\t", SAMPLE))) > 1:  # No cell holds a tab.
        common = ["\t"]
    common = [separator for separator in common if _is_regular(separator, sample)] or common
    separator = max(common, key=lambda separator: _share_of_numbers(separator, sample))
    return BLANKS if _stands_for_blanks(separator, sample) else separator


def split_line(line: Line, separator: str | None) -> Row:
    if '"' not in line.text:
        return make_row(line.number, line.text.split(separator))
    try:
        cells = next(csv.reader([line.text.strip("\n ")], delimiter=separator or " ", skipinitialspace=True))
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {line.number}: {error}") from None
    return make_row(line.number, cells)


def _lines_of_record(lines: list[str], start: int) -> int:
    """A quoted cell may hold line breaks. A quote that is never closed is only a character."""
    if lines[start].count('"') % 2 and _OPEN_QUOTE.search(lines[start]):
        for count, line in enumerate(lines[start + 1 : start + _LINES_IN_A_CELL], start=2):
            if line.count('"') % 2:
                return count
    return 1


def _records(text: str, first_line: int) -> tuple[list[Line], list[int]]:
    """The lines that are not empty, and the numbers of those that only continue another."""
    lines, start = io.StringIO(text).readlines(), 0
    records: list[Line] = []
    continued: list[int] = []
    while start < len(lines):
        count = _lines_of_record(lines, start)
        record = "".join(lines[start : start + count]).rstrip("\n").replace("\n", " ")
        if record.strip(' \t,;|"'):
            records.append(Line(first_line + start, record))
        continued += range(first_line + start + 1, first_line + start + count)
        start += count
    return records, continued


def _is_comment(line: Line) -> bool:
    """`numpy.savetxt` writes its header as a comment, so one that names columns is kept."""
    stripped = line.text.lstrip()
    if not stripped.startswith(("#", "%")) or _SPREADSHEET_ERROR.match(stripped):
        return False
    words = set(re.split(r"[\s,;]+", stripped[1:].strip().lower()))
    return not any(words & first and words & second for first, second in _COMMENTED_HEADERS)


def _looks_like(row: Row, data: Row) -> bool:
    """Whether it has numbers where that row of data has them, and as many."""
    ours, theirs = ([at for at, cell in enumerate(cells) if is_numeric(cell)] for cells in (row.cells, data.cells))
    return len(ours) > 1 and ours == theirs


def _sort_out_comments(marked: list[Line], data: Row, separator: str | None) -> tuple[list[Row], list[Row]]:
    """Rows whose name starts with #, such as "#12 Mill Lane", and true comments. Disabled data is neither."""
    rows, comments = [], []
    for line in marked:
        bare = line.text.lstrip("#% \t")
        if re.match(r"\s*#\d", line.text) and _looks_like(split_line(line, separator), data):
            rows.append(split_line(line, separator))
        elif not (bare and _looks_like(split_line(Line(line.number, bare), separator), data)):
            comments.append(Row(line.number, [bare.strip(" ,;\t#")]))
    return rows, comments


def read_delimited(text: str, first_line: int = 1) -> Table:
    lines, continued = _records(text, first_line)
    hint = _HINT.fullmatch(lines[0].text) if lines else None
    if hint:
        lines = lines[1:]
    marked = [line for line in lines if _is_comment(line)]
    if marked:
        lines = [line for line in lines if not _is_comment(line)]
    if not lines:
        raise InputError("the file has no rows")
    if _IN_BRACKETS.fullmatch(lines[-1].text):
        lines = [Line(line.number, _IN_BRACKETS.sub(r"\1", line.text)) for line in lines]
    separator = hint[1] if hint else find_separator([line.text for line in lines[-SAMPLE:]])
    widths = {line.number: line.text.count(separator) + 1 for line in lines[:SAMPLE] if separator}
    rows = with_spare_columns([split_line(line, separator) for line in lines], lambda row: widths.get(row.line, 0))
    named, comments = _sort_out_comments(marked, rows[-1], separator)
    table = new_table(FORMS.get(separator, "delimited text"), sorted(rows + named), comments, separator is BLANKS)
    return replace(table, continued_lines=continued, dots_may_group=separator in (";", "\t"))
