"""Units of time and suffixes of sizes, in cells and in the names of columns."""

import re
from typing import NamedTuple

from finetsp.files.cells import parse_number
from finetsp.files.tables import LONGEST_TITLE

_TIMES = {
    "s|secs?|seconds?": 1.0,
    "ms|msecs?|millis?|milliseconds?": 1e-3,
    "[uµμ]s|usecs?|micros?|microseconds?": 1e-6,
    "ns|nsecs?|nanos?|nanoseconds?": 1e-9,
    "ps|picoseconds?": 1e-12,
    "mins|minutes?": 60.0,
    "hrs?|hours?": 3600.0,
}
_ONLY_AFTER_A_NUMBER = {"m": "minutes", "min": "minutes", "h": "hours"}  # As a column's name, min is the minimum.
UNIT_WORDS = "|".join([*_TIMES, *_ONLY_AFTER_A_NUMBER])
_ITEMS = r"[kmg]?(n|items?|elem(ent)?s?|bytes?|i?b|rows?|records?|points?|keys?|nodes?)"
_RATES = r"(\w+_)?(hz|qps|rps|fps|throughput|thrpt)|rate"
_POWERS = {"": 0, "k": 1, "m": 2, "g": 3}


class Unit(NamedTuple):
    text: str = "s"
    seconds: float = 1.0
    is_rate: bool = False  # The value counts calls per unit of time.
    is_per_item: bool = False  # It is for one of the n items, and not for a call.

    def to_seconds(self, value: float, n: float) -> float:
        if self.is_rate and value == 0:
            return float("nan")
        time = self.seconds / value if self.is_rate else self.seconds * value
        return time * n if self.is_per_item else time

    def __str__(self) -> str:
        if not self.is_rate:
            return f"{self.text}, times n" if self.is_per_item else self.text
        return f"{self.text}, so time = {'n' if self.is_per_item else '1'}/rate"


UNKNOWN_UNIT = Unit("unit unknown")


def _seconds_in(word: str) -> float | None:
    return next((seconds for pattern, seconds in _TIMES.items() if re.fullmatch(pattern, word)), None)


def unit_in_title(title: str) -> Unit | None:
    """Such as "time_ms", "Zeit (µs)", "ns/op" or "ops_per_sec"."""
    text = re.sub("(?<=[a-z])(?=[A-Z])", " ", title[-LONGEST_TITLE:]).lower()
    text = re.sub(r"[(\[]min[)\]]|(?<=/)min\b|\bmin(?= ?/ ?op)", " minutes", text)
    words = re.findall(r"[^\W_]+", text.replace("/", " per "))
    if not words:
        return None
    if re.fullmatch(_RATES, "_".join(words)):
        return Unit("per second", is_rate=True)
    is_per_item = False
    if "per" in words[:-1]:
        at = words.index("per")
        above, below = words[at - 1] if at else "", words[at + 1]
        seconds = _seconds_in(below)
        if seconds and above not in ("t", "time"):  # Some write "time/s" for a time in seconds.
            return Unit(f"{above}/{below}", seconds, True, bool(re.fullmatch(_ITEMS, above)))
        is_per_item = bool(re.fullmatch(_ITEMS, below))
    for word in reversed(words):
        seconds = _seconds_in(word)
        if seconds and (word == words[-1] or "per" in words or len(word) > 1):
            return Unit(word, seconds, is_per_item=is_per_item)
    return Unit(is_per_item=True) if is_per_item and "time" in words else None


def unit_in_heading(text: str) -> Unit | None:
    """Such as "Lookup, time (ns)" or "all times in ms", above a table."""
    found = re.findall(r"[(\[]([^()\[\]]{1,20})[)\]]|\bin (\w+(?:/op)?)", text[:LONGEST_TITLE])
    return next(filter(None, (unit_in_cell(bracketed or named) for bracketed, named in found)), None)


def unit_in_cell(text: str) -> Unit | None:
    """What follows a number, or stands alone in a cell."""
    text = text.strip("()[] ")
    if len(text) > LONGEST_TITLE or not re.fullmatch(r"[^\W\d]* ?(/ ?[^\W\d]+)?", text):
        return None
    return unit_in_title(_ONLY_AFTER_A_NUMBER.get(text.lower(), text.lower()))


def size_factor(suffix: str) -> float | None:
    """What k, M, KiB and their like stand for."""
    match = re.fullmatch(r"([kmg]?)(i?)(b|bytes)?", suffix.lower())
    if not match:
        return None
    return float((1024 if match[2] else 1000) ** _POWERS[match[1]])


def parse_size(text: str) -> float | None:
    """A size that stands alone, as in a parameter or a name. A mark before three digits parts thousands."""
    number = parse_number(text)
    factor = size_factor(number.unit) if number else None
    if number is None or factor is None:
        return None
    if number.doubtful_mark == "," or (number.doubtful_mark and factor == 1):
        return round(1000 * number.value) * factor
    return number.value * factor
