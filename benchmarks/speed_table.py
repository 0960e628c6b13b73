"""benchmarks.csv as rows for the manual: each comparison with its worst and its best case."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import OURS_STOPPED, STOPPED
from finetsp.experiments.tables.words import listing

Row = dict[str, str]


class SpeedRow(NamedTuple):
    comparison: str
    cells: list[str]
    misses_a_target: bool


def _factor(row: Row) -> str:
    ratio = float(row["ratio"])
    text = f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.3g}x"
    if STOPPED in row["note"]:
        text = f"over {text}"
    if OURS_STOPPED in row["note"]:
        text = f"under {text}"
    return f"**{text}**" if row["met"] == "no" else text


def _case(row: Row) -> str:
    text = f"{float(row['ours']):.3g} {row['unit']} on {row['case']}"
    if row["ratio"]:
        text = f"{_factor(row)}, {text}"
    note = row["note"].replace(STOPPED, "").strip("; ")
    return f"{text} ({note})" if note else text


def _merit(row: Row) -> float:
    """Without a rival, the slowest case is the worst."""
    return float(row["ratio"]) if row["ratio"] else -float(row["ours"] or math.inf)


def _target(rows: list[Row]) -> str:
    targeted = [row for row in rows if row["at_least"]]
    if not targeted:
        return ""
    met = sum(row["met"] == "yes" for row in targeted)
    return f"{listing(row['at_least'] for row in targeted)}: met in {met} of {len(targeted)}"


def speed_rows(path: Path) -> Iterator[SpeedRow]:
    groups: dict[str, list[Row]] = {}
    for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        groups.setdefault(row["comparison"], []).append(row)
    for comparison, rows in groups.items():
        ranked = sorted([row for row in rows if row["ratio"]] or rows, key=_merit)
        failed = [f"on {row['case']}, {row['note']}" for row in rows if row not in ranked]
        best = _case(ranked[-1]) if len(ranked) > 1 else ""
        target = "; ".join(filter(None, [_target(rows), *failed]))
        misses = any(row["at_least"] and row["met"] != "yes" for row in rows)
        yield SpeedRow(comparison, [comparison, _case(ranked[0]), best, target], misses)
