"""The sets on which neural solvers are trained: each line has all coordinates, the word "output", and a tour."""

import re

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.numbers import Passage
from finetsp.files.tables import Row, Rows, Table

_START = re.compile(r"\s*[-+.\d][-+.\de ]*+output\b")


def is_one_line(text: str) -> bool:
    return _START.match(text) is not None


def instance_lines(text: str) -> dict[str, Passage]:
    """By their numbers from 1."""
    lines = [Passage(line, number) for number, line in enumerate(text.split("\n"), start=1) if "output" in line]
    return {str(number): line for number, line in enumerate(lines, start=1)}


def one_line_table(passage: Passage) -> Table:
    words, line = passage.text.partition("output")[0].split(), passage.line
    if len(words) % 2:
        raise InputError(f"line {line}: {len(words)} coordinates stand before 'output', and they cannot be paired")
    pairs = [Row(line, words[at : at + 2]) for at in range(0, len(words), 2)]
    return Table("one line of coordinates", Rows([Row(line, ["x", "y"]), *pairs]), aside=["what follows 'output'"])
