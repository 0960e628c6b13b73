"""The sets on which neural solvers are trained: each line has all coordinates, the word "output", and a tour."""

import re

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.numbers import Passage
from finetsp.files.remarks import remark
from finetsp.files.tables import Row, Rows, Table

_START = re.compile(r"\s*[-+.\d][-+.\de ]*+output\b")


def is_one_line(text: str) -> bool:
    return _START.match(text) is not None


def first_line_parts(text: str) -> tuple[Passage, Passage]:
    """The coordinates and the tour."""
    first, *others = text.strip().split("\n")
    if others:
        remark(f"each of the {1 + len(others):,} lines is an instance; only the first is read")
    line = 1 + text.count("\n", 0, len(text) - len(text.lstrip()))
    coordinates, _, tour = first.partition("output")
    return Passage(coordinates, line), Passage(tour, line)


def one_line_table(text: str) -> Table:
    coordinates, _ = first_line_parts(text)
    words, line = coordinates.text.split(), coordinates.line
    if len(words) % 2:
        raise InputError(f"line {line}: {len(words)} coordinates stand before 'output', and they cannot be paired")
    pairs = [Row(line, words[at : at + 2]) for at in range(0, len(words), 2)]
    return Table("one line of coordinates", Rows([Row(line, ["x", "y"]), *pairs]), aside=["what follows 'output'"])
