"""Cells of the tables as text, for figures and pages alike."""

import math
import re
from collections.abc import Iterable
from typing import Any

from finetsp.experiments.fitting.claims import parse_claim
from finetsp.files.text import printable

WHOLE, ONE_SIGNATURE = "whole", "one signature"  # How much of the best k-move a degree was counted on.
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ORIGIN_NAMES = {"classic": "classic", "paper": "the paper's", "ours": "ours"}


def claim_text(claim: str) -> str:
    """With whole powers raised. It need not be a claim that can be parsed."""
    text = claim.replace("**", "^").replace("comb", "C")
    return re.sub(r"\^(\d+)(?![.\d])", lambda match: match[1].translate(SUPERSCRIPTS), text)


def bound_text(claim: str) -> str:
    """As a paper would print it: a binomial coefficient becomes a power of n."""
    if "comb" in claim:
        return claim_text(f"n^{parse_claim(claim).degree:g}")
    return claim_text(claim) or "-"


def theorem_text(theorem: str) -> str:
    return f"Theorem {theorem}" if theorem.isdigit() else theorem


def method_label(algorithm: str, origin: str, label: str = "") -> str:
    """A built-in method by whose it is and its name, such as "classic (quadratic)". A user's has only its name."""
    whose = label or _ORIGIN_NAMES.get(origin)
    return f"{whose} ({algorithm})" if whose else algorithm


def without_ours(label: str) -> str:
    return re.sub(r"\bours?\b", "finetsp's", label)


def outsiders_text(row: Any) -> str:
    """`method_text` for a picture or a table that goes into somebody else's work, where "ours" would mean theirs."""
    whose = row.label or _ORIGIN_NAMES.get(row.origin, "")
    return method_label(row.algorithm, row.origin, without_ours(whose))


def method_text(row: Any) -> str:
    """The label of the method of a row of fits.csv or answers.csv."""
    return method_label(row.algorithm, row.origin, row.label)


def sizes_text(row: Any) -> str:
    return f"n = {row.n_min:,.0f} to {row.n_max:,.0f}"


def checked_text(checked_n: float) -> str:
    if math.isnan(checked_n):
        return ""
    if not checked_n:
        return "its answers were not checked, since no other method reached these sizes"
    return f"its answers were checked only up to n = {checked_n:,.0f}, since no other method reached further"


def seconds_text(seconds: float) -> str:
    """With two significant digits, and no exponent."""
    decimals = max(0, 1 - math.floor(math.log10(seconds)))
    return f"{seconds:,.{decimals}f}"


def slope_text(slope: float, low: float = math.nan, high: float = math.nan) -> str:
    if math.isnan(slope):
        return "-"
    return f"{slope:.2f}" if math.isnan(low) else f"{slope:.2f} [{low:.2f}, {high:.2f}]"


def factor_text(factor: float) -> str:
    return f"{factor:,.0f}x" if factor >= 10 else f"{factor:#.2g}x".replace(".x", "x")


def count_text(count: float) -> str:
    return f"{count:,.0f}"


def sentence_text(clause: str) -> str:
    if not clause:
        return ""
    sentence = clause[0].upper() + clause[1:]
    return sentence if sentence.endswith((".", "?")) else f"{sentence}."


def listing(names: Iterable[str], between: str = ", ") -> str:
    return between.join(dict.fromkeys(names))


def aligned(rows: list[list[str]]) -> str:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
