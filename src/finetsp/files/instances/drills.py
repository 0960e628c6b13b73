"""Excellon drill files: the holes of a circuit board, in the file's own unit, whichever tool drills them."""

import re

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.tables import Row, Table, new_table
from finetsp.files.text import excerpt

_START = re.compile(r"^M48[ \t]*+$", re.MULTILINE)
_HEAD = 1 << 12
_HOLE = re.compile(r"(?:X([-+]?[\d.]++))?(?:Y([-+]?[\d.]++))?")
_PLACE = re.compile(r"[XY][-+]?[\d.]")
_MOVING = re.compile(r"G85|G91|^R\d|^ICI(?!,OFF)")  # Slots, relative positions, and repeats.
_NEW_FRAME = re.compile(r"G9[23]|M7[12]|METRIC|INCH")  # An origin or a unit, which all holes must share.
_WORDS = re.compile(r";|M47|G04")  # A comment, a message or a pause.


def is_drill_file(text: str) -> bool:
    return _START.search(text, 0, _HEAD) is not None


def _changes_the_holes(line: str, is_after_a_hole: bool) -> bool:
    """For a line that is no plain hole. Any that names a place may drill there, or move what follows."""
    if _WORDS.match(line):
        return False
    if _NEW_FRAME.match(line):
        return is_after_a_hole
    return bool(_PLACE.search(line) or _MOVING.search(line))


def drill_table(text: str) -> Table:
    """A coordinate that is left out stays as it was."""
    rows, x, y = [Row(0, ["x", "y"])], "", ""
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        hole = _HOLE.fullmatch(line)
        if hole is None and _changes_the_holes(line, len(rows) > 1):
            raise InputError(f"line {number}: of an Excellon file only plain holes are read, and not {excerpt(line)}")
        if hole is None or not line:
            continue
        if any("." not in value and value.strip("+-0") for value in hole.groups("")):
            raise InputError(f"line {number}: this Excellon file has no decimal points; export it in decimal format")
        x, y = hole[1] or x, hole[2] or y
        rows.append(Row(number, [x, y]))
    return new_table("an Excellon drill file", rows)
