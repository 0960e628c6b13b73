"""What a file holds, before any reader has seen it."""

import csv
import io
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import document_table, parse_document
from finetsp.files.containers.markdown import read_markdown
from finetsp.files.containers.workbook import Sheet, is_workbook, read_sheet
from finetsp.files.tables import Row, Table
from finetsp.files.text import decode, with_plain_digits

NPY_MAGIC = b"\x93NUMPY"
_FIRST_NAME = 256  # Bytes of an archive within which its first member is named.


def as_text(rows: Iterable[Row]) -> str:
    """As CSV, with each row on its own line."""
    text, line = io.StringIO(), 1
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        text.write("\n" * (row.line - line))
        writer.writerow(cell.replace("\n", " ") for cell in row.cells)
        line = row.line + 1
    return text.getvalue()


class Source:
    """NumPy's arrays, a workbook's sheet, or text. A sheet has a text too, and a text may be a document."""

    def __init__(self, data: bytes) -> None:
        self.arrays = b""
        self.sheet: Sheet | None = None
        self._text = ""
        if data.startswith(NPY_MAGIC) or (is_workbook(data) and b".npy" in data[:_FIRST_NAME]):
            self.arrays = data
        elif is_workbook(data):
            self.sheet = read_sheet(data)
            self._text = as_text(self.sheet.table.rows)
        else:
            self._text = with_plain_digits(decode(data))

    @property
    def text(self) -> str:
        if self.arrays:
            raise InputError("this is not a text file")
        return self._text

    @cached_property
    def document(self) -> Any:
        """The content of JSON or of a Python literal, or None."""
        return None if self.sheet else parse_document(self.text)

    def structured_table(self) -> Table | None:
        """None for delimited text."""
        if self.sheet:
            return self.sheet.table
        if self.document is not None:
            return document_table(self.document)
        return read_markdown(self.text)

    def table(self) -> Table:
        return self.structured_table() or read_delimited(self.text)
