"""How a run ends: the claims as text, and whether any measurement failed."""

import math
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.experiments.tables import read_table
from finetsp.files.writing import write_text

_SHOWN_FAULTS = 10


def slope_text(slope: float, low: float, high: float) -> str:
    if math.isnan(slope):
        return "-"
    return f"{slope:.2f}" if math.isnan(low) else f"{slope:.2f} [{low:.2f}, {high:.2f}]"


def speedup_text(row: Any) -> str:
    if math.isnan(row.speedup):
        return "-"
    factor = f"{row.speedup:,.0f}" if row.speedup >= 10 else f"{row.speedup:.2g}"
    return f"{factor}x at n = {row.speedup_n:,.0f}"


def method_text(row: Any) -> str:
    return str(row.algorithm if row.phase == "total" else f"{row.algorithm} ({row.phase})")


def aligned(rows: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def claims_text(claims: pd.DataFrame) -> str:
    departures = list(dict.fromkeys(filter(None, claims.departure)))
    rows = [
        [
            "experiment",
            "method",
            "claim",
            "hardest family",
            "slope of time",
            "time",
            "work",
            "memory",
            "speed-up",
        ]
    ]
    for row in claims.itertuples():
        mark = f" [{departures.index(row.departure) + 1}]" if row.departure else ""
        verdicts = [verdict or "-" for verdict in (row.time_verdict, row.work_verdict, row.memory_verdict)]
        slope = slope_text(row.slope, row.slope_low, row.slope_high)
        rows.append(
            [
                row.experiment,
                method_text(row) + mark,
                row.claim,
                row.hardest_family,
                slope,
                *verdicts,
                speedup_text(row),
            ]
        )
    notes = [f"[{number}] {departure}" for number, departure in enumerate(departures, start=1)]
    return "\n".join([aligned(rows), *(["", "Departures from the paper:", *notes] if notes else [])])


def faults(folder: Path, statuses: tuple[str, ...] = ("wrong", "error")) -> list[str]:
    """One line for each series that failed, with its first failure."""
    timings, files = read_table(folder, "timings"), read_table(folder, "files")
    failed = timings[timings.status.isin(statuses)].drop_duplicates(["experiment", "algorithm", "family", "status"])
    lines = [
        f"{r.status}: {r.experiment}, {r.algorithm} on {r.family} at n = {r.n:.0f}: {r.note}"
        for r in failed.itertuples()
    ]
    return lines + [
        f"{r.status}: {r.problem}, {r.algorithm} on {r.file}: {r.note}"
        for r in files[files.status.isin(statuses)].itertuples()
    ]


def verify(folder: Path) -> None:
    """Fail the workflow on a wrong answer or a crash. The other jobs still finish."""
    lines = faults(folder)
    if lines:
        more = [f"and {len(lines) - _SHOWN_FAULTS} more"] if len(lines) > _SHOWN_FAULTS else []
        replay = f"; instances to replay are in {folder / 'wrong'}" if (folder / "wrong").exists() else ""
        sys.exit("\n".join([*lines[:_SHOWN_FAULTS], *more, f"Logs are in {folder / 'logs'}{replay}"]))
    write_text(folder / "jobs" / "verified", "")


def announce(folder: Path) -> None:
    claims = read_table(folder, "claims")
    if len(claims):
        print(claims_text(claims), end="\n\n")
    if len(read_table(folder, "files")):
        print(f"Your files: {folder / 'files.csv'}")
    print(f"Report: {folder / 'report.html'}")
