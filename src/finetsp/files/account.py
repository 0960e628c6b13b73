"""One account of every file: each row, block and column that holds a number is used, or is named.

A reader says only what it used. All the rest is worked out here from the file itself, so a reader that overlooks
something cannot hide it.
"""

import logging
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.cells import is_numeric
from finetsp.files.numbers import line_starts
from finetsp.files.source import Source, as_text
from finetsp.files.tables import Row, Rows, Table, is_summary
from finetsp.files.text import READ_LOG, PathLike, excerpt, naming, printable, read_bytes

Value = TypeVar("Value")

_NUMBER = re.compile(r"(?<![\w.])\.?\d")  # The digits within a name, as in "amd64", are none.
_BETWEEN_WORDS = re.compile(r"[\s,;|#%\"()\[\]]+")
_LOOKED_AT = 200  # Characters of a line that tell whether it looks like data.
_MOST_NAMED = 12


class Grid(NamedTuple):
    """Rows that a reader took its values from, and the columns that it used of them."""

    header: Row | None
    body: Rows
    columns: Collection[int]


@dataclass(frozen=True)
class Reading:
    """What a reader used."""

    form: str  # For people, such as "CSV".
    meaning: str  # What it took the numbers for.
    rows: int
    lines: Sequence[Sequence[int] | Array] = ()  # Runs of lines, besides those of the grids.
    grids: Sequence[Grid] = ()
    table: Table | None = None  # Where the grids come from.
    members: Collection[str] = ()  # The keys that it used of the document's objects, or of `records`.
    records: Mapping[int, Mapping[str, Any]] | None = None  # Lines that it used, and parsed into objects.
    is_of_document: bool = False  # It read the source's document, and not its lines.
    left_out: Mapping[str, int] = field(default_factory=dict)  # By reason: rows that it read, and gave no value.
    parts: Sequence[tuple[Source, "Reading"]] = ()  # If it read some parts of the file, each with its own account.
    aside: Sequence[str] = ()  # What else it did not use.


def of_parts(parts: Mapping[str, Source], readings: Mapping[str, Reading]) -> Reading:
    """For the parts of a file that were read. The others are named."""
    aside = [f"the part {excerpt(name)}" for name in parts if name not in readings]
    return Reading("", "", 0, parts=[(parts[name], replace(own, aside=aside)) for name, own in readings.items()])


def joined(readings: Sequence[Reading]) -> Reading:
    """For a file of several tables."""
    return replace(
        readings[0],
        meaning="; then ".join(dict.fromkeys(reading.meaning for reading in readings)),
        rows=sum(reading.rows for reading in readings),
        lines=[run for reading in readings for run in reading.lines],
        grids=[grid for reading in readings for grid in reading.grids],
    )


def _holds_a_number(value: Any) -> bool:
    pending = [value]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            pending += value.values()
        elif isinstance(value, list | tuple):
            pending += value
        elif _NUMBER.search(str(value)):
            return True
    return False


def _unused_members(value: Any, used: Collection[str]) -> tuple[bool, list[str]]:
    """Whether anything within it was used, and the outermost members of which nothing was."""
    is_used, unused = False, []
    if isinstance(value, list | tuple):
        for item in value:
            is_item_used, within = _unused_members(item, used)
            is_used |= is_item_used
            unused += within
    elif isinstance(value, dict):
        for key, member in value.items():
            is_member_used, within = (True, []) if key in used else _unused_members(member, used)
            is_used |= is_member_used
            if is_member_used:
                unused += within
            elif _holds_a_number(member):
                unused.append(excerpt(str(key)))
    return is_used, unused


def _unused_columns(grid: Grid) -> list[str]:
    filled = {at for row in grid.body.shapes() for at, cell in enumerate(row.cells) if cell}
    names = []
    for at in sorted(filled - set(grid.columns)):
        title = grid.header.cell(at) if grid.header else ""
        names.append(excerpt(title) if title else f"column {at + 1}")
    return names


def _used_lines(reading: Reading) -> Iterator[Sequence[int] | Array]:
    yield from reading.lines
    yield list(reading.records or ())
    for grid in reading.grids:
        yield grid.body.lines()
        yield [grid.header.line] if grid.header else []
    if reading.table:
        yield reading.table.continued_lines


def _unused_lines(text: str, reading: Reading) -> dict[int, str]:
    """Those that hold a number."""
    is_used = np.zeros(1 + text.count("\n") + (not text.endswith("\n")), bool)
    is_used[0] = True  # Lines count from 1.
    for run in _used_lines(reading):
        lines = np.asarray(run, np.int64)
        is_used[lines[lines < len(is_used)]] = True
    if is_used.all():  # A large file is spared a copy.
        return {}
    data = text.encode(errors="replace")
    starts = line_starts(data)
    unused = {}
    for line in np.flatnonzero(~is_used).tolist():
        content = data[starts[line - 1] : starts[line]].decode()
        if _NUMBER.search(content):
            unused[line] = content.strip()
    return unused


def _looks_like_data(line: str) -> bool:
    """Comments, totals and labelled figures such as "optimum: 14" do not."""
    words = [word for word in _BETWEEN_WORDS.split(line[:_LOOKED_AT]) if word]
    numbers = sum(map(is_numeric, words))
    if numbers < 2 or line.lstrip('" ').startswith(("#", "%")) or is_summary(words[0]) or re.search("[:=]", line):
        return False
    return 2 * numbers > len(words)


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    if more > 0:
        return f"{', '.join(names[:_MOST_NAMED])} and {more:,} more"
    return ", ".join(names)


def _named(lines: Mapping[int, str]) -> str:
    """Such as "lines 1-3, 9, from '# made in 2024'"."""
    firsts = [line for line in lines if line - 1 not in lines]
    lasts = [line for line in lines if line + 1 not in lines]
    runs = [str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)]
    if len(lines) == 1:
        return f"line {firsts[0]}, {excerpt(lines[firsts[0]])}"
    return f"lines {_listed(runs)}, from {excerpt(lines[firsts[0]])}"


def _what_was_not_used(source: Source, reading: Reading) -> tuple[dict[int, str], list[str]]:
    """The lines, and the names of all else. The rows of a document's table count as its lines."""
    table, members = reading.table, set(reading.members)
    names = [name for grid in reading.grids for name in _unused_columns(grid)]
    names += reading.aside
    if table:
        names += table.aside
        members |= set(table.members or ())
    if source.arrays:
        return {}, names
    if reading.is_of_document or (table and table.members is not None):
        lines = _unused_lines(as_text(table.rows), reading) if table else {}
        is_whole = bool(table and not table.members)
        return lines, names if is_whole else names + _unused_members(source.document, members)[1]
    records = list(reading.records.values()) if reading.records else []
    return _unused_lines(source.text, reading), names + _unused_members(records, members)[1]


def _settle(source: Source, reading: Reading) -> str:
    """The line that says what was read. A table is refused if some of its data would be left out."""
    if reading.parts:
        return "\n".join(_settle(*part) for part in reading.parts)
    lines, names = _what_was_not_used(source, reading)
    like_data = {line: content for line, content in lines.items() if _looks_like_data(content)}
    if like_data and reading.table and not reading.aside:
        raise InputError(
            f"these numbers are no part of the table: {_named(like_data)}; mend them, or put # before them"
        )
    counts = {**reading.left_out, **(reading.table.left_out if reading.table else {})}
    reasons = [f"{reason}: {count:,}" for reason, count in counts.items() if count]
    if lines:
        reasons.append(_named(lines))
    parts = [reading.meaning]
    if names:
        parts.append(f"not used: {_listed(list(dict.fromkeys(names)))}")
    used = "1 row used" if reading.rows == 1 else f"{reading.rows:,} rows used"
    left_out = f"{sum(counts.values()) + len(lines):,} left out"
    if reasons:
        left_out += f" ({', '.join(reasons)})"
    return f"finetsp: read {reading.form}: {'; '.join(parts)}; {used}, {left_out}"


def read_file(path: PathLike, reader: Callable[[Source], tuple[Value, Reading]]) -> Value:
    """The one way in for a user's file."""
    with naming(path):
        source = Source.of(read_bytes(path))
        try:
            value, reading = reader(source)
            said = _settle(source, reading)
        except RecursionError:
            raise InputError("this JSON is nested too deeply") from None
        except InputError as error:
            if len(source.sheets) == 1 and source.sheets[0].doubt:
                raise InputError(f"{source.sheets[0].doubt} ({error})") from None
            raise
    logging.getLogger(READ_LOG).info(printable(said))
    return value
