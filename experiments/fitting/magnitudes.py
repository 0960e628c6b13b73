"""Arithmetic on numbers that may be too large for a float, such as 2^n at n = 10,000."""

import math
from typing import NamedTuple

_LARGEST_LOG = 709.0


class Magnitude(NamedTuple):
    plain: float  # Infinite once it overflows.
    log: float  # NaN unless the number is positive.


def magnitude(plain: float, log: float = math.nan) -> Magnitude:
    """`log` counts only if the plain value has overflowed."""
    if math.isfinite(plain):
        return Magnitude(plain, math.log(plain) if plain > 0 else math.nan)
    return Magnitude(math.exp(log) if log < _LARGEST_LOG else math.inf, log)


def plus(a: Magnitude, b: Magnitude) -> Magnitude:
    return magnitude(a.plain + b.plain, max(a.log, b.log) + math.log1p(math.exp(-abs(a.log - b.log))))


def minus(a: Magnitude, b: Magnitude) -> Magnitude:
    return magnitude(a.plain - b.plain, a.log if math.isfinite(b.plain) else math.nan)


def times(a: Magnitude, b: Magnitude) -> Magnitude:
    return magnitude(a.plain * b.plain, a.log + b.log)


def over(a: Magnitude, b: Magnitude) -> Magnitude:
    return magnitude(a.plain / b.plain, a.log - b.log)


def power(base: Magnitude, exponent: Magnitude) -> Magnitude:
    log = exponent.plain * base.log
    return magnitude(math.inf if log > _LARGEST_LOG else math.pow(base.plain, exponent.plain), log)


def factorial(a: Magnitude) -> Magnitude:
    log = math.lgamma(a.plain + 1)
    return magnitude(math.inf if log > _LARGEST_LOG else math.gamma(a.plain + 1), log)


def log2(a: Magnitude) -> Magnitude:
    return magnitude(math.log2(a.plain) if math.isfinite(a.plain) else a.log / math.log(2))


def binomial(top: Magnitude, bottom: Magnitude) -> Magnitude:
    if bottom.plain not in range(17) or top.plain < bottom.plain:
        raise ValueError("no such binomial coefficient")
    return magnitude(math.prod(((top.plain - i) / (i + 1) for i in range(int(bottom.plain))), start=1.0))
