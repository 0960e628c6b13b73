"""What a file holds, before any reader has seen it."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import document_table, inner_tables, parse_document
from finetsp.files.containers.markdown import read_markdown
from finetsp.files.containers.workbook import Sheet, is_workbook, read_sheets
from finetsp.files.tables import Row, Table
from finetsp.files.text import decode, excerpt

NPY_MAGIC = b"\x93NUMPY"
_FIRST_NAME = 256  # Bytes of an archive within which its first member is named.
_MOST_LISTED = 12

Part = TypeVar("Part")


def as_text(rows: Iterable[Row]) -> str:
    """As CSV, with each row on its own line."""
    text, line = io.StringIO(), 1
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        text.write("\n" * (row.line - line))
        writer.writerow(cell.replace("\n", " ") for cell in row.cells)
        line = row.line + 1
    return text.getvalue()


def chosen_part(parts: Mapping[str, Part], wanted: str | None, others: str = "") -> Part:
    """By its name, or by its number from 1. A file of one part needs neither."""
    names = list(parts)
    if wanted is None and len(names) == 1:
        return parts[names[0]]
    for name in names:
        if name.casefold() == str(wanted).casefold():
            return parts[name]
    if str(wanted) in map(str, range(1, len(names) + 1)):
        return parts[names[int(str(wanted)) - 1]]
    listed = [
        f"{number}" if name == str(number) else f"{number} {excerpt(name)}" for number, name in enumerate(names, 1)
    ]
    cause = f"the file has {len(names):,} parts" if wanted is None else f"no part is {wanted!r}"
    more = " and more" if len(names) > _MOST_LISTED else ""
    raise InputError(f"{cause}; choose one with --part, from {', '.join(listed[:_MOST_LISTED])}{more}{others}")


@dataclass
class Source:
    """NumPy's arrays, the sheets of a workbook, or text. A sheet has a text too, and a text may be a document."""

    arrays: bytes = b""
    sheets: Sequence[Sheet] = ()
    decoded: str = ""
    member: Any = None  # One table of a document.

    @classmethod
    def of(cls, data: bytes) -> "Source":
        if data.startswith(NPY_MAGIC) or (is_workbook(data) and b".npy" in data[:_FIRST_NAME]):
            return cls(arrays=data)
        if is_workbook(data):
            return cls(sheets=read_sheets(data))
        return cls(decoded=decode(data).replace("\ufeff", ""))  # Files that were joined have that mark within.

    @property
    def sheet(self) -> Sheet | None:
        if len(self.sheets) > 1:
            raise InputError(f"this workbook has {len(self.sheets)} sheets of numbers; save the one to read by itself")
        return self.sheets[0] if self.sheets else None

    @cached_property
    def text(self) -> str:
        if self.arrays:
            raise InputError("this is not a text file")
        return as_text(self.sheet.table.rows) if self.sheet else self.decoded

    @cached_property
    def document(self) -> Any:
        """The content of JSON or of a Python literal, or None."""
        return self.member or parse_document(self.decoded)

    def parts(self) -> dict[str, "Source"]:
        """Its sheets, or the tables of its document. It is empty unless there are several."""
        if len(self.sheets) > 1:
            return {sheet.title: Source(sheets=[sheet]) for sheet in self.sheets}
        tables = inner_tables(self.document)
        return {name: Source(member={name: table}) for name, table in tables.items()} if len(tables) > 1 else {}

    def structured_table(self) -> Table | None:
        """None for delimited text."""
        if self.sheet:
            return self.sheet.table
        if self.document is not None:
            return document_table(self.document)
        return read_markdown(self.text)

    def table(self) -> Table:
        return self.structured_table() or read_delimited(self.text)
