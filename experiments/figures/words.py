"""Cells of the tables as text for readers."""

import math
import re
from collections.abc import Iterable
from typing import Any

from finetsp.experiments.planning.claims import parse_claim

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
MEANINGS = {
    "exceeds": "grows faster than claimed",
    "inconclusive": "cannot be judged from these data",
    "tight": "grows as claimed",
    "holds": "stays within the claim",
}


def claim_text(claim: str) -> str:
    label = parse_claim(claim).label.replace("**", "^").replace("comb", "C")
    return re.sub(r"\^(\d+)(?![.\d])", lambda match: match[1].translate(SUPERSCRIPTS), label)


def theorem_text(theorem: str) -> str:
    return f"Theorem {theorem}" if theorem.isdigit() else theorem


def slope_text(slope: float, low: float = math.nan, high: float = math.nan) -> str:
    if math.isnan(slope):
        return "-"
    return f"{slope:.2f}" if math.isnan(low) else f"{slope:.2f} [{low:.2f}, {high:.2f}]"


def speedup_text(row: Any) -> str:
    if math.isnan(row.speedup):
        return "-"
    factor = f"{row.speedup:,.0f}" if row.speedup >= 10 else f"{row.speedup:.2g}"
    return f"{factor}x at n = {row.speedup_n:,.0f}"


def crossover_text(row: Any) -> str:
    if math.isnan(row.crossover_n):
        return "-" if math.isnan(row.speedup) else "none in sight"
    return f"{float(f'{row.crossover_n:.2g}'):,.0f} (extrapolated)" if row.extrapolated else f"{row.crossover_n:,.0f}"


def method_text(row: Any) -> str:
    return str(row.algorithm if row.phase == "total" else f"{row.algorithm} ({row.phase})")


def listing(names: Iterable[str], between: str = ", ") -> str:
    return between.join(dict.fromkeys(names))


def aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
