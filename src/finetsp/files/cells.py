"""The one parser for a cell: a number with its marks and its unit, a gap, or a word for failure."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.text import excerpt

_PLAIN = r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|nan|inf|infinity)"
_FLAGS = re.IGNORECASE | re.ASCII
_IS_PLAIN = re.compile(_PLAIN, _FLAGS)
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+(e[+-]?\d+)?", _FLAGS)
_GROUPED = re.compile(
    r"(?P<whole>[+-]?[1-9]\d{0,2}(?P<mark>[,.' _])\d{3}(?:(?P=mark)\d{3})*)(?P<rest>[.,]\d+)?", _FLAGS
)
_POWER = re.compile(r"(\d{1,2}) ?(?:\^|\*\*) ?(\d{1,2})", _FLAGS)
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)|(?:(\d+) ?h ?)?(\d+) ?m(?:in)? ?(\d+(?:\.\d+)?) ?s", _FLAGS)
_WITH_UNIT = re.compile(r"(.*?[0-9]) ?([^\W\d_][^\W\d]*(?: ?/ ?[^\W\d]+)?|/ ?[^\W\d]+)")
_SPREAD = re.compile(r" ?\(?(?:±|\+/-|\+-).*")
NUMPY_SCALAR = re.compile(r"(?:np|numpy)\.(?:u?int|float)\d*\(([^()]{1,40})\)")  # As NumPy 2 prints its numbers.
_MISSING = ("", "na", "n/a", "#n/a", "-", "--", "–", "—", "?", "null", "none")
_TIMEOUT = re.compile(r"timed?[ _-]?out|time[ _]?limit.*|tle?|t/?o|t\.o\.|dnf|too slow|\+?inf(inity)?|∞|>.*")
_FAILURE = re.compile(r"err(or)?|fail(ed|ure)?|crash(ed)?|oom|mle|m/?o|memout|killed|segfault|abort(ed)?|-1([.,]0*)?")
_AMBIGUOUS = "is ambiguous: is that a decimal mark or a thousands mark? Use a decimal point and no thousands marks"
_LONGEST = 80
# What word processors and spreadsheets put in place of plain blanks, signs and digits.
_LOOKALIKES = str.maketrans("\u00a0\u202f\u2009\u3000−－．０１２３４５６７８９", "    --.0123456789", "\ufeff\u200b")


class Number(NamedTuple):
    value: float  # A doubtful mark counts as a decimal mark here.
    unit: str = ""  # As written. It may be a suffix such as k.
    decimal_mark: str = ""
    thousands_mark: str = ""
    doubtful_mark: str = ""  # As in 1,234, which only its column can explain.


def with_plain_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_LOOKALIKES)


def is_plain(word: str) -> bool:
    """Whether it is a number as programs write them."""
    return _IS_PLAIN.fullmatch(word) is not None


def _grouped(text: str) -> Number | None:
    match = _GROUPED.fullmatch(text)
    if not match:
        return None
    whole, mark, rest = match["whole"], match["mark"], match["rest"] or ""
    if rest.startswith(mark):
        return None
    if mark in ",." and whole.count(mark) == 1 and not rest:
        return Number(float(whole.replace(mark, ".")), doubtful_mark=mark)
    value = float(whole.replace(mark, "") + rest.replace(",", "."))
    return Number(value, decimal_mark=rest[:1], thousands_mark=mark)


def _bare(text: str) -> Number | None:
    grouped = _grouped(text)
    if grouped:
        return grouped
    if is_plain(text):
        return Number(float(text), decimal_mark="." if "." in text else "")
    if _DECIMAL_COMMA.fullmatch(text):
        return Number(float(text.replace(",", ".")), decimal_mark=",")
    return None


@lru_cache(maxsize=1 << 12)
def parse_number(text: str) -> Number | None:
    """Such as 12, 1,5, 2,804.7 μs, 16k, 2^10, 1m3.2s or 3.4 ± 0.2."""
    text = with_plain_digits(text)
    number = _bare(text)
    if number or len(text) > _LONGEST:
        return number
    if scalar := NUMPY_SCALAR.fullmatch(text):
        return _bare(scalar[1])
    if power := _POWER.fullmatch(text):
        return Number(float(int(power[1]) ** int(power[2])))
    if clock := _CLOCK.fullmatch(text):
        parts = clock.groups("0")
        hours, minutes, seconds = map(float, parts[:3] if clock[3] else parts[3:])
        return Number(3600 * hours + 60 * minutes + seconds, "s")
    if spread := _SPREAD.search(text):
        number = parse_number(text[: spread.start()])
        shared = _WITH_UNIT.fullmatch(spread[0])  # As in "3.4 ± 0.2 ms".
        if number and shared and not number.unit:
            return number._replace(unit=shared[2])
        return number
    parts_with_unit = _WITH_UNIT.fullmatch(text)
    number = _bare(parts_with_unit[1]) if parts_with_unit else None
    if number and parts_with_unit:
        return number._replace(unit=parts_with_unit[2])
    return None


def is_numeric(cell: str) -> bool:
    """Whether it is a number without a unit."""
    number = parse_number(cell)
    return number is not None and not number.unit


def are_mostly_numbers(cells: Sequence[str]) -> bool:
    return 2 * sum(parse_number(cell) is not None for cell in cells) >= len(cells)


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_label(cell: str) -> bool:
    return not is_numeric(cell) and not is_missing(cell)


def failure_in(cell: str) -> str:
    """The status that a cell gives in place of a time, or ""."""
    word = cell.lower()
    if _TIMEOUT.fullmatch(word):
        return "timeout"
    if _FAILURE.fullmatch(word):
        return "error"
    if word in ("skip", "skipped"):
        return "skipped"
    return "missing" if is_missing(word) or word == "nan" else ""


def has_value(cell: str) -> bool:
    """A number, or a word for failure in its place."""
    return parse_number(cell) is not None or (bool(failure_in(cell)) and not is_missing(cell))


def settle_marks(numbers: Sequence[Number | None], place: Callable[[int], str], thousands: str = "") -> Array:
    """The values of one column, with NaN for None. `thousands` has the marks that are known to part thousands."""
    known = [number for number in numbers if number]
    decimal = {number.decimal_mark for number in known} - {""}
    grouping = ({number.thousands_mark for number in known} | set(thousands)) - decimal - {""}
    if not decimal and not any(number.doubtful_mark == "," and "," not in grouping for number in known):
        decimal = {"."}
    values = np.full(len(numbers), np.nan)
    for at, number in enumerate(numbers):
        if number is None:
            continue
        is_grouped = number.doubtful_mark in grouping
        is_unexplained = number.doubtful_mark and not is_grouped and number.doubtful_mark not in decimal
        if is_unexplained or (len(decimal) > 1 and number.decimal_mark == ","):
            raise InputError(f"{place(at)} {_AMBIGUOUS}")
        values[at] = round(1000 * number.value) if is_grouped else number.value
    return values


def require_sure_dots(cells: Sequence[str], place: Callable[[int], str]) -> None:
    """Between semicolons or tabs, 1.250 beside 980 may be either of two numbers, unless some cell shows which."""
    numbers = [(at, number) for at, number in enumerate(map(parse_number, cells)) if number]
    doubtful = [at for at, number in numbers if number.doubtful_mark == "."]
    has_whole_ones = any(number.value >= 10 and not number.doubtful_mark for _, number in numbers)
    if doubtful and has_whole_ones and not any(each.decimal_mark or each.thousands_mark for _, each in numbers):
        raise InputError(f"{place(doubtful[0])} {_AMBIGUOUS}, such as 1.2500 or 1250")


def place_of(line: int, cell: str) -> str:
    return f"line {line}: {excerpt(cell)}"
