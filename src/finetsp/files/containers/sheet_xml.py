"""A workbook's XML, cut down before openpyxl sees it.

The library makes an object of every empty cell, merged range and hyperlink, and a file of 1 KB can name millions.
"""

import io
import re
import zipfile
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.text import MAX_BYTES

_PREFIX = rb"(?:\w{1,20}:)?"
_END_OF_CELLS = re.compile(rb"</(%b)sheetData>|<(%b)sheetData ?/>" % (_PREFIX, _PREFIX))
_UNPLACED = re.compile(rb"<%b(?:c|row)(?=[\s>/])(?![^<>]*\sr=)" % _PREFIX)  # Its place follows from those before it.
_EMPTY_CELL = re.compile(rb"<%bc\s[^<>]*+(?:(?<=/)>|></%bc>)" % (_PREFIX, _PREFIX))
_EMPTY_ROW = re.compile(rb"<%brow\s[^<>]*+(?:(?<=/)>|></%brow>)" % (_PREFIX, _PREFIX))
_MERGED = re.compile(rb"mergeCell\s++ref=.([A-Z]{1,3})(\d{1,10}):[A-Z]{1,3}(?!\2\D)(\d{1,10})")  # Over rows.
_FORMULA = re.compile(rb"<%bf[ >/]" % _PREFIX)
_STORED_VALUE = re.compile(rb"(</%bf>|<%bf\s[^<>]*/>)<%bv>([^<]*)</%bv>" % ((_PREFIX,) * 4))
_COMPUTED_ON_LOAD = re.compile(rb"fullCalcOnLoad=.(?:1|true)")


class Merged(NamedTuple):
    column: str  # Its first.
    top: int
    bottom: int


class Lean(NamedTuple):
    data: bytes
    merged: dict[str, list[Merged]]  # By the sheet's member of the archive.
    has_formulas: bool


def _without_placeholders(cells: bytes) -> bytes:
    """A program that cannot compute formulas stores 0 for them all, and asks the spreadsheet to do it."""
    if all(value == b"0" for _, value in _STORED_VALUE.findall(cells)):
        return _STORED_VALUE.sub(rb"\1", cells)
    return cells


def lean_workbook(data: bytes) -> Lean:
    """Each sheet keeps only its filled cells."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise InputError("the unpacked content is over the limit of 2 GiB")
    members = {name: archive.read(name) for name in archive.namelist()}
    is_uncomputed = any(_COMPUTED_ON_LOAD.search(members[name]) for name in members if name.endswith("workbook.xml"))
    merged, has_formulas = {}, False
    lean = io.BytesIO()
    with zipfile.ZipFile(lean, "w") as copy:
        for name, content in members.items():
            end = _END_OF_CELLS.search(content) if name.endswith(".xml") else None
            if end:
                spans = _MERGED.findall(content, end.end())
                merged[name] = [Merged(column.decode(), int(top), int(bottom)) for column, top, bottom in spans]
                content = content[: end.end()] + b"</%bworksheet>" % (end[1] or end[2] or b"")
                if not _UNPLACED.search(content):
                    content = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", content))
                if _FORMULA.search(content):
                    has_formulas = True
                    content = _without_placeholders(content) if is_uncomputed else content
            copy.writestr(name, content)
    return Lean(lean.getvalue(), merged, has_formulas)
