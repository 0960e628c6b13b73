"""Excellon drill files: the holes of a circuit board, in the file's own unit, whichever tool drills them."""

import re

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.tables import Row, Table, new_table
from finetsp.files.text import excerpt

_START = re.compile(r"^M48[ \t]*+$", re.MULTILINE)
_HEAD = 1 << 12
_HOLE = re.compile(r"(?:X([-+]?[\d.]++))?(?:Y([-+]?[\d.]++))?")
_ROUTING = re.compile(r"G0[0-3][XY]|G85|G91|^R\d|^ICI(?!,OFF)")  # Also relative positions, and repeats.


def is_drill_file(text: str) -> bool:
    return _START.search(text, 0, _HEAD) is not None


def drill_table(text: str) -> Table:
    """A coordinate that is left out stays as it was."""
    rows, x, y = [Row(1, ["x", "y"])], "", ""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line.startswith(";") and _ROUTING.search(line):
            raise InputError(f"line {number}: of an Excellon file only plain holes are read, and not {excerpt(line)}")
        hole = _HOLE.fullmatch(line)
        if hole is None or not line:
            continue
        if any("." not in value and value.strip("+-0") for value in hole.groups("")):
            raise InputError(f"line {number}: this Excellon file has no decimal points; export it in decimal format")
        x, y = hole[1] or x, hole[2] or y
        rows.append(Row(number, [x, y]))
    return new_table("an Excellon drill file", rows)
