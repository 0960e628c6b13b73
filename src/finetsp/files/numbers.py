"""Passages of plain numbers, and checks on ids and coordinates.

NumPy's parser runs first; a slow pass only explains what it refused.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.checks import MAX_COORDINATE
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.cells import is_plain
from finetsp.files.text import excerpt

_CHUNK = 1 << 20
_INTEGER = re.compile(r"[+-]?(?:\d{1,300}|\d{1,3}(?:[,.' _]\d{3}){2,99})", re.ASCII)
_EXACT = 2**53  # Floats hold every integer up to here.


class Passage(NamedTuple):
    """Part of a file, and the number of the line on which it starts."""

    text: str
    line: int = 1

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The number and the words of each line that has any."""
        for number, line in enumerate(io.StringIO(self.text), start=self.line):
            if words := line.split():
                yield number, words

    def lines(self) -> Array:
        return np.arange(self.line, self.line + self.text.count("\n") + 1)

    def line_of_row(self, row: int) -> int:
        return next(number for index, (number, _) in enumerate(self.rows()) if index == row)


def line_starts(data: bytes) -> Array:
    """Where each line starts, and where the last one ends. Chunks keep the temporary arrays small."""
    codes = np.frombuffer(data, np.uint8)
    breaks = [at + 1 + np.flatnonzero(codes[at : at + _CHUNK] == ord("\n")) for at in range(0, len(data), _CHUNK)]
    return np.concatenate([[0], *breaks, [len(data)]])


def _refuse_words(passage: Passage, width: int | None = None) -> InputError:
    for number, words in passage.rows():
        for word in words:
            if not is_plain(word):
                return InputError(f"line {number}: {excerpt(word)} is not a number")
        if width is not None and len(words) != width:
            return InputError(f"line {number}: expected {width} numbers, found {len(words)}")
    return InputError(f"line {passage.line}: the numbers from here on cannot be read")


def _load(text: str, dtype: type = np.float64) -> Array:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # No rows: callers say so in their own words.
        return np.loadtxt(io.BytesIO(text.encode()), dtype, comments=None, ndmin=2, encoding="utf-8")


def read_rows(passage: Passage, width: int) -> Array:
    """Blank-separated numbers, `width` to a line."""
    try:
        table = _load(passage.text)
    except ValueError:
        raise _refuse_words(passage, width) from None
    if table.size and table.shape[1] != width:
        raise _refuse_words(passage, width)
    return table.reshape(-1, width)


def read_stream(passage: Passage) -> Array:
    """Blank-separated numbers, where line breaks mean nothing."""
    try:
        return _load(passage.text.replace(" ", "\n").replace("\t", "\n")).ravel()
    except ValueError:
        raise _refuse_words(passage) from None


def _integer(word: str) -> int | None:
    """None unless it is written as one, with or without marks between its thousands."""
    if not _INTEGER.fullmatch(word):
        return None
    return int(re.sub(r"[^\d-]", "", word))


def may_be_rounded(values: Array) -> bool:
    return bool(values.size) and bool(np.fmax.reduce(np.abs(values), axis=None) >= _EXACT)


def require_exact(values: Array, words: Callable[[], Iterable[str]]) -> None:
    """For numbers that stay floats. An integer that no float holds would change."""
    for word in words() if may_be_rounded(values) else ():
        integer = _integer(word)
        if integer is not None and integer != float(integer):
            raise InputError(f"{excerpt(word)} has more digits than a float holds; to round it, write {integer:.16e}")


def has_large_integers(words: Iterable[str]) -> bool:
    return any(abs(_integer(word) or 0) >= _EXACT for word in words)


def exact_integers(words: Iterable[str], values: Array) -> list[int]:
    """Whole values, each read again from its word, since floats may have rounded it."""
    return [_integer(word) or int(value) for word, value in zip(words, values.tolist(), strict=True)]


def as_int64(integers: list[int]) -> Array:
    if max(map(abs, integers)) >= 2**63:
        raise InputError(f"an integer weight of {max(map(abs, integers)):.3g} overflows 64 bits")
    return np.array(integers, np.int64)


def are_ids(values: Array) -> Array:
    return (np.abs(values) < _EXACT) & (values == np.floor(values))


def as_ids(values: Array, line_of_row: Callable[[int], int]) -> Array:
    """Node ids: whole numbers, none negative and none twice."""
    valid = are_ids(values) & (values >= 0)
    if not valid.all():
        row = int(np.argmin(valid))
        raise InputError(f"line {line_of_row(row)}: node id {values[row]:g} is not a whole number from 0 to 2^53")
    ids = values.astype(np.int64)
    if not (np.diff(ids) > 0).all():
        order = np.argsort(ids, kind="stable")
        repeats = order[1:][np.diff(ids[order]) == 0]
        if len(repeats):
            raise InputError(f"line {line_of_row(int(repeats.min()))}: node id {ids[repeats.min()]} is repeated")
    return ids


def require_coordinates(coordinates: Array, line_of_row: Callable[[int], int]) -> Array:
    if not -MAX_COORDINATE <= coordinates.min() <= coordinates.max() <= MAX_COORDINATE:
        row, column = np.argwhere(~(np.abs(coordinates) <= MAX_COORDINATE))[0]
        value = coordinates[row, column]
        cause = "is beyond 1e150" if np.isfinite(value) else "is not finite (NaN or infinity)"
        raise InputError(f"line {line_of_row(int(row))}: coordinate {value} {cause}")
    return coordinates


def require_id_column(values: Array) -> None:
    if not (are_ids(values) & (values >= 0)).all():
        raise InputError("there are three unnamed columns, and the first is not an id; name them in a header")
