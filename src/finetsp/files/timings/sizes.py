"""What `--size` says, and sizes inside names."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array

_THINGS = "elements|items|nodes|vertices|points|cities|rows|records"
SIZE_NAMES = rf"(param_)?n|(\w+_?)?(size|length)(_n)?|(\w+_)?len|count|((n|num|number_of)_?)?({_THINGS})(_?count)?"
_LOGARITHM = re.compile(rf"(?:log|lg)_?(2|10)?_?(?:of_)?(?:{SIZE_NAMES})|(?:{SIZE_NAMES})_log_?(?P<late>2|10)")
_KEY = r"(?:(?<![A-Za-z])([A-Za-z]++) ?[=:] ?)?"
_SUFFIX = r"(?:[kKMG](?:i?B|i)?(?![A-Za-z]))?"
_PLAIN = rf"\d{{1,2}}(?:\*\*|\^)\d{{1,2}}|\d+(?:\.\d+)?(?:e\+?\d+)?{_SUFFIX}"
_UNGROUPED = re.compile(rf"{_KEY}({_PLAIN})")
_GROUPED = re.compile(rf"{_KEY}([1-9]\d{{0,2}}(?:[,_]\d{{3}})+(?!\d)|{_PLAIN})")
_GROUP_WITH_A_ZERO = re.compile(r"\d[,_]0\d\d(?!\d)")


class Size(NamedTuple):
    """A name, and a base if that holds the size's logarithm."""

    name: str
    base: int = 0

    @classmethod
    def parse(cls, text: str) -> "Size":
        match = re.fullmatch(r"\s*(\d{1,3})\s*(?:\^|\*\*)\s*(.+)", text)
        return cls(match[2], int(match[1])) if match else cls(text)

    def of(self, values: Array) -> Array:
        if not self.base:
            return values
        if self.base < 2 or np.max(values) * math.log2(self.base) >= 63:
            raise InputError(f"{self.base}^{np.max(values):g} is no size; is {self.name} the size itself?")
        return float(self.base) ** values

    def __str__(self) -> str:
        return f"{self.base}^{self.name!r}" if self.base else repr(self.name)


def base_in_name(name: str) -> int:
    """2 for a column such as `log2_size`, and 0 for one that names no logarithm."""
    match = _LOGARITHM.fullmatch(name)
    if not match:
        return 0
    return int(match[1] or match["late"] or 2)


class SplitName(NamedTuple):
    stem: str  # With # for each number.
    parameters: dict[str, str]


def split_names(names: Sequence[str]) -> list[SplitName]:
    """Take the numbers out of names. Whether 10_100 is one number or two shows in the other names."""
    stems = [len({pattern.sub("#", name) for name in names}) for pattern in (_GROUPED, _UNGROUPED)]
    is_grouped = stems[0] < stems[1] or any(map(_GROUP_WITH_A_ZERO.search, names))
    pattern = _GROUPED if is_grouped else _UNGROUPED
    split = []
    for name in names:
        numbers = enumerate(pattern.findall(name), start=1)
        split.append(SplitName(pattern.sub("#", name), {key or f"arg{at}": number for at, (key, number) in numbers}))
    return split
