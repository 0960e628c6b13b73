"""Complexity claims as people write them, such as `n log^2 n`, `O(n^(8/5))`, `comb(n, 4)` or `n!`. Never `eval`."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.fitting import magnitudes
from finetsp.experiments.fitting.magnitudes import Magnitude, magnitude

# A term maps n, and the function to use for logarithms, to a value.
_Logarithm = Callable[[Magnitude], Magnitude]
_Term = Callable[[Magnitude, _Logarithm], Magnitude]

_SPELLINGS = {"**": "^", "·": "*", "×": "*", "{": "(", "}": ")", "√": "sqrt", "\\": "", "θ": "o", "theta": "o"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ₂", "0123456789n2")
_TOKEN = re.compile(r"\d+\.?\d*|\.\d+|log10|log2|log|lg|ln|sqrt|comb|\S", re.ASCII)
_LOGS = ("log", "log2", "log10", "lg", "ln")  # The base is a constant factor, which no slope sees.
_MAX_LENGTH = 100
_HUGE, _LARGE, _MODERATE = 2.0**60, 2.0**30, 2.0**15
_NO_VALUE = Magnitude(math.nan, math.nan)


@dataclass(frozen=True)
class Claim:
    text: str
    term: _Term

    def __call__(self, n: float) -> float:
        """The claimed cost at size n, or NaN where it has none or no float holds it."""
        value = self._at(n).plain
        return value if 0 < value < math.inf else math.nan

    def log_at(self, n: float) -> float:
        """The natural logarithm of that cost, which is known far beyond."""
        return self._at(n).log

    def _at(self, n: float, logarithm: _Logarithm = magnitudes.log2) -> Magnitude:
        try:
            return self.term(magnitude(float(n)), logarithm)
        except (ArithmeticError, ValueError):
            return _NO_VALUE

    @property
    def is_polynomial(self) -> bool:
        return not math.isnan(self(2 * _HUGE))

    @property
    def degree(self) -> float:
        """The power of n once logarithms are left out; NaN if it outgrows every power."""
        if not self.is_polynomial:
            return math.nan
        low, high = (self._at(n, lambda _: magnitude(1.0)).log for n in (_HUGE, 2 * _HUGE))
        return round((high - low) / math.log(2), 6)

    def outgrows(self, other: "Claim") -> bool:
        low, high = (_LARGE, _HUGE) if self.is_polynomial and other.is_polynomial else (_MODERATE, _LARGE)
        return self.log_at(high) - other.log_at(high) > math.log(1.1) + self.log_at(low) - other.log_at(low)

    def grows_like(self, other: "Claim") -> bool:
        return not self.outgrows(other) and not other.outgrows(self)


def _constant(value: float) -> _Term:
    return lambda n, log: magnitude(value)


def _combine(operation: Callable[..., Magnitude], *operands: _Term) -> _Term:
    return lambda n, log: operation(*(operand(n, log) for operand in operands))


def tokens_of(text: str) -> list[str]:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]+", r"^\g<0> ", text.lower()).translate(_SUPERSCRIPTS)
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    return _TOKEN.findall(text)


class _Parser:
    """Recursive descent: sum, product (also by juxtaposition), power, atom."""

    def __init__(self, text: str) -> None:
        self.tokens = ["", *tokens_of(text)[::-1]]

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def expect(self, wanted: str) -> None:
        if not self.take(wanted):
            raise self.unexpected()

    def unexpected(self) -> ValueError:
        return ValueError(f"unexpected {self.tokens[-1]!r}" if self.tokens[-1] else "it ends too early")

    def sum(self) -> _Term:
        term = self.product()
        while sign := self.take("+", "-"):
            term = _combine(magnitudes.plus if sign == "+" else magnitudes.minus, term, self.product())
        return term

    def product(self) -> _Term:
        term = self.power()
        while self.tokens[-1] not in ("", ")", ",", "+", "-"):
            divides = self.take("*", "/") == "/"
            term = _combine(magnitudes.over if divides else magnitudes.times, term, self.power())
        return term

    def power(self) -> _Term:
        base = self.atom()
        if self.take("!"):
            base = _combine(magnitudes.factorial, base)
        if self.take("^"):
            return _combine(magnitudes.power, base, self.power())
        return base

    def logarithm(self) -> _Term:
        exponent = self.atom() if self.take("^") else _constant(1.0)
        inner = self.atom() if self.tokens[-1] == "(" else self.power()
        return _combine(magnitudes.power, lambda n, log: log(inner(n, log)), exponent)

    def atom(self) -> _Term:
        if self.take("n"):
            return lambda n, log: n
        if self.take("e"):
            return _constant(math.e)
        if re.fullmatch(r"\.?\d.*", self.tokens[-1], re.ASCII):
            return _constant(float(self.tokens.pop()))
        if self.take(*_LOGS):
            return self.logarithm()
        if self.take("sqrt"):
            return _combine(magnitudes.power, self.atom(), _constant(0.5))
        if self.take("comb"):
            self.expect("(")
            top = self.sum()
            self.expect(",")
            term = _combine(magnitudes.binomial, top, self.sum())
        else:
            self.take("o")
            self.expect("(")
            term = self.sum()
        self.expect(")")
        return term


def _is_judgeable(claim: Claim) -> bool:
    if claim.is_polynomial:
        return not math.isnan(claim.degree)
    return 2.1 * claim.log_at(_LARGE) < claim.log_at(_HUGE) < math.inf  # A power would only double its logarithm.


@cache
def parse_claim(text: str) -> Claim:
    try:
        if len(text) > _MAX_LENGTH:
            raise ValueError(f"it is over {_MAX_LENGTH} characters long")
        parser = _Parser(text)
        claim = Claim(text.strip(), parser.sum())
        if parser.tokens[-1]:
            raise parser.unexpected()
        if not _is_judgeable(claim):
            raise ValueError("it must be positive, and of degree at most 16, exponential or factorial")
    except ValueError as error:
        examples = "n^2, n log^2 n, comb(n, 4) or 2^n"
        raise InputError(f"cannot read the claim {text[:_MAX_LENGTH]!r}: {error}; write it like {examples}") from None
    return claim
