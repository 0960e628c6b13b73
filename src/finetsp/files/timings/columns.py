"""A column of a timing table, and how its cells become sizes, times or statuses."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.cells import Number, failure_in, is_missing, parse_number, place_of, settle_marks
from finetsp.files.tables import column_name
from finetsp.files.units import Unit, size_factor, unit_in_cell, unit_in_title

_STATUS_NAMES = r"(run_|job_|solver_)?(status|state|outcome)|(exit|return)_?(code|status)|exit|rc"
_SUCCESS_NAMES = r"ok|success(ful)?|succeeded|passed|solved|finished|completed|correct|valid"
_FAILURE_NAMES = r"failed|timed_?out|crashed|error_occurred|killed|skipped"
STATUSES = f"{_STATUS_NAMES}|{_SUCCESS_NAMES}|{_FAILURE_NAMES}"
_SUCCESS = re.compile(rf"{_SUCCESS_NAMES}|pass|done|complete|optimal|good|accepted|ac|(un)?sat|true|yes|✓|")
_YES, _NO = ("true", "yes", "1", "y", "t"), ("false", "no", "0", "n", "f", "")


@dataclass(eq=False)
class Column:
    title: str
    cells: list[str]
    lines: list[int]

    @cached_property
    def name(self) -> str:
        return column_name(self.title)

    @cached_property
    def numbers(self) -> list[Number | None]:
        return [parse_number(cell) for cell in self.cells]

    @cached_property
    def distinct(self) -> list[str]:
        return [cell for cell in dict.fromkeys(self.cells) if not is_missing(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        """Words such as "timeout" have no vote."""
        votes = [parse_number(cell) is not None for cell in self.distinct if not failure_in(cell)]
        return bool(votes) and 2 * sum(votes) >= len(votes)

    @cached_property
    def unit(self) -> Unit | None:
        """Of time: that of its first cell that has one, or else its title's."""
        written = next((number.unit for number in self.numbers if number and number.unit), "")
        return unit_in_cell(written) if written else unit_in_title(self.title)

    @property
    def varies(self) -> bool:
        return len(set(self.cells)) > 1

    def is_named(self, pattern: str) -> bool:
        return re.fullmatch(pattern, self.name) is not None

    def place(self, row: int) -> str:
        return place_of(self.lines[row], self.cells[row])

    def rough_values(self) -> Array:
        return np.array([number.value if number else math.nan for number in self.numbers])


def read_sizes(column: Column) -> Array:
    """Sizes are whole, so a mark before three digits parts thousands, unless other cells show a decimal mark."""
    factors = []
    for row, number in enumerate(column.numbers):
        factor = size_factor(number.unit) if number else None
        if factor is None:
            raise InputError(f"{column.place(row)} is not a size")
        factors.append(factor)
    sizes = settle_marks(column.numbers, column.place, thousands=",.") * factors
    for row, size in enumerate(sizes):
        if not 0 <= size < 2**63 or abs(size - round(size)) > 1e-6:
            raise InputError(f"{column.place(row)}: a size must be a whole number")
    return sizes.round()


def _thousands_marks(numbers: list[Number | None]) -> str:
    """Where other cells have a decimal comma, a dot can only part thousands; and the other way round."""
    decimal_marks = {number.decimal_mark for number in numbers if number} - {""}
    return "".join({",", "."} - decimal_marks) if decimal_marks else ""


def read_times(column: Column, units: list[Unit | None], sizes: Array) -> tuple[Array, list[str]]:
    """Seconds and statuses. `units` has each row's unit, for cells that have none of their own."""
    statuses = [failure_in(cell) for cell in column.cells]
    numbers = [None if status else number for number, status in zip(column.numbers, statuses, strict=True)]
    values = settle_marks(numbers, column.place, _thousands_marks(numbers))
    seconds = np.full(len(values), math.nan)
    for row, number in enumerate(numbers):
        if statuses[row]:
            continue
        if number is None:
            raise InputError(f"{column.place(row)} is not a number")
        if number.value < 0:
            raise InputError(f"line {column.lines[row]}: the time is negative")
        unit = unit_in_cell(number.unit) if number.unit else units[row]
        if unit is None and number.unit:
            raise InputError(f"{column.place(row)} has no unit of time")
        if unit:
            seconds[row] = unit.to_seconds(values[row], sizes[row])
        if not math.isfinite(seconds[row]):
            statuses[row] = "missing"
    return seconds, [status or "ok" for status in statuses]


def _status_in(column: Column, word: str) -> str:
    if column.is_named(_FAILURE_NAMES):
        return "ok" if word in _NO else "error"
    if column.is_named(_SUCCESS_NAMES):
        return "ok" if word in _YES or (word and _SUCCESS.fullmatch(word)) else "error"
    if word == "0" or _SUCCESS.fullmatch(word):
        return "ok"
    if word == "wrong":
        return word
    return failure_in(word) if failure_in(word) in ("timeout", "skipped") else "error"


def read_statuses(column: Column) -> list[str]:
    """Whatever is not a known success is a failure."""
    statuses = {cell: _status_in(column, cell.lower()) for cell in dict.fromkeys(column.cells)}
    failures = [repr(cell) for cell, status in statuses.items() if status != "ok"]
    if failures and "ok" not in statuses.values():
        found = ", ".join(failures)[:100]
        raise InputError(f"no row succeeded: {column.title!r} is {found}, and a success is such as 'ok' or 0")
    return [statuses[cell] for cell in column.cells]
