"""Large clean files. Their layout is told from a sample, and NumPy parses their body at once.

Whatever is not clean raises an InputError, and the caller then reads row by row, which names the fault or copes.
"""

import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.containers.delimited import FORMS, SAMPLE, Line, read_delimited, split_line
from finetsp.files.numbers import line_starts
from finetsp.files.tables import Row, Rows, Table

_SMALL = 1 << 16  # Characters that are read row by row in no time.
_SEPARATORS = {form: separator for separator, form in FORMS.items()}


class _NotCleanError(InputError):
    """Nobody sees it."""


class _BulkRows(Rows):
    """Rows that are split only when they are asked for. Past the sample, all are taken to be alike."""

    def __init__(self, data: bytes, starts: Array, lines: Array, separator: str | None) -> None:
        self._data, self._separator = data, separator
        self._starts = starts  # Of every line of the file, and one more.
        self._lines = lines  # Of these rows, counted from 0.

    def __len__(self) -> int:
        return len(self._lines)

    def __getitem__(self, at: int) -> Row:  # type: ignore[override]
        line = int(self._lines[at])
        text = self._data[self._starts[line] : self._starts[line + 1]].decode()
        row = split_line(Line(line + 1, text), self._separator)
        if not row.cells:
            raise _NotCleanError
        return row

    def __iter__(self) -> Iterator[Row]:
        return (self[at] for at in range(len(self)))

    def part(self, start: int, stop: int | None = None) -> Rows:
        return _BulkRows(self._data, self._starts, self._lines[start:stop], self._separator)

    def lines(self) -> Array:
        return self._lines + 1

    def shapes(self) -> list[Row]:
        """`numbers` makes sure that there are no others."""
        return self.sample() if len(self) > 2 * SAMPLE else list(self)

    def changed(self, change: Callable[[Row], Row]) -> Rows:
        if any(change(row) != row for row in self.sample()):
            raise _NotCleanError
        return self

    def _stream(self) -> io.BytesIO:
        if self._lines[-1] - self._lines[0] + 1 != len(self):
            raise _NotCleanError
        stream = io.BytesIO(self._data)
        stream.seek(self._starts[self._lines[0]])
        return stream

    def texts(self, column: int) -> list[str]:
        if b'"' in self._data:
            return [row.cell(column) for row in self]
        lines = zip(range(len(self)), map(bytes.decode, self._stream()), strict=False)
        try:
            return [line.split(self._separator, column + 1)[column].strip() for _, line in lines]
        except IndexError:
            raise _NotCleanError from None

    def _load(self, dtype: object) -> Array:
        options = {"delimiter": self._separator, "comments": None, "quotechar": '"', "encoding": "utf-8"}
        try:
            table = np.loadtxt(self._stream(), dtype, **options)  # type: ignore[call-overload]
        except ValueError:
            raise _NotCleanError from None
        if len(table) != len(self):
            raise _NotCleanError
        return table

    def numbers(self, columns: Sequence[int], is_gap: Callable[[str], bool] | None = None) -> Array:
        if len(self) <= SAMPLE:
            return Rows(list(self)).numbers(columns, is_gap)
        width, wanted = len(self[-1].cells), set(columns)
        if max(columns) >= width:
            raise _NotCleanError
        if list(columns) == list(range(width)):
            return self._load(np.dtype([("all", "f8", (width,))]))["all"]
        table = self._load(np.dtype([(str(at), "f8" if at in wanted else "U1") for at in range(width)]))
        return np.column_stack([table[str(at)] for at in columns])


def read_in_bulk(text: str) -> Table | None:
    """None if the text is small, or if it shows at once that it is not clean."""
    if len(text) < _SMALL:
        return None
    data = text.encode()
    starts = line_starts(data)
    count = len(starts) - 1
    while count and not data[starts[count - 1] : starts[count]].strip():
        count -= 1
    if count <= 2 * SAMPLE:
        return None
    body = int(starts[SAMPLE])
    if data.find(b"#", body) >= 0 or data.find(b"%", body) >= 0:
        return None
    head = read_delimited(data[:body].decode())
    if head.form not in _SEPARATORS:
        return None
    lines = np.concatenate([[row.line - 1 for row in head.rows], np.arange(SAMPLE, count)])
    rows = _BulkRows(data, starts, lines, _SEPARATORS[head.form])
    last_of_head = head.rows[-1]
    if rows[len(head.rows) - 1] != last_of_head or len(rows[-1].cells) != len(last_of_head.cells):
        return None
    return replace(head, rows=rows)
