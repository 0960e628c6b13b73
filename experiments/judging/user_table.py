"""Judging any table of sizes and times."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from finetsp.algorithms.model.errors import InputError
from finetsp.experiments.judging.fit import fitted_overhead, judge
from finetsp.experiments.planning.claims import Claim
from finetsp.files.delimited import Row, find_header, read_columns, split_rows
from finetsp.files.text import decode, naming, read_bytes

SERIES_KEYS = ("experiment", "algorithm", "family", "phase")
_MISSING = ("", "na", "n/a", "#n/a", "-", "null", "none")


def _text(rows: list[Row], names: list[str], name: str, default: str) -> list[str]:
    column = names.index(name) if name in names else None
    return [default if column is None else [*row.cells[column:], ""][0] for row in rows]


def read_timings(path: Path | str) -> pd.DataFrame:
    with naming(path):
        rows = split_rows(decode(read_bytes(path)))
        header = find_header(rows, {"n", "seconds"})
        if header is None:
            found = ", ".join(rows[0].cells)[:80] if rows else ""
            raise InputError(f"no header names the columns 'n' and 'seconds'; the first row is {found!r}")
        start, names = header
        rows = [row for row in rows[start + 1 :] if row.cells != rows[start].cells]
        if not rows:
            raise InputError("the header is followed by no rows")
        for row in rows:
            if len(row.cells) > len(names):
                raise InputError(f"line {row.line}: expected {len(names)} columns, found {len(row.cells)}")
        n = read_columns(rows, [names.index("n")])[:, 0]
        for row, size in zip(rows, n, strict=True):
            cell = row.cells[names.index("n")]
            if not 1 <= size < 2**63 or size != int(size) or re.fullmatch(r"[1-9]\d{0,2}[.,]000", cell):
                raise InputError(
                    f"line {row.line}: n must be a whole number of at least 1, without marks, not {cell!r}"
                )
        seconds = read_columns(rows, [names.index("seconds")], lambda cell: cell.lower() in _MISSING)[:, 0]
        if (seconds < 0).any():
            raise InputError(f"line {rows[int(np.argmax(seconds < 0))].line}: the time is negative")
        columns = {key: _text(rows, names, key, "total" if key == "phase" else "") for key in SERIES_KEYS}
        return pd.DataFrame({**columns, "n": n, "seconds": seconds, "status": _text(rows, names, "status", "ok")})


def fit_table(table: pd.DataFrame, claim: Claim) -> list[dict[str, Any]]:
    results = []
    for key, rows in table.groupby(list(SERIES_KEYS), sort=False):
        status = rows.status.str.lower()
        rows = rows[~rows.n.isin(rows.n[status.isin(["timeout", "skipped", "error", "wrong"])])]
        usable = rows[(rows.seconds > 0) & np.isfinite(rows.seconds)]
        values = usable.groupby("n").seconds.median()
        n, y = values.index.to_numpy(float), values.to_numpy(float)
        overhead = fitted_overhead(n, y)
        fit = judge(n, y, claim, "seconds", overhead)
        notes = [f"a fixed overhead of {overhead:.2g} s was found"] if overhead else []
        if len(usable) < len(rows):  # Nobody knows whether those were the fastest calls or the slowest.
            fit.verdict = "inconclusive"
            notes.append(f"{len(rows) - len(usable)} times are zero or missing; remove those rows for a verdict")
        if (status == "wrong").any():
            fit.verdict = "inconclusive"
            notes.append("the method gave wrong answers")
        fit.note = "; ".join(filter(None, [*notes, fit.note]))
        identity = dict(zip(SERIES_KEYS, key, strict=True))
        results.append(identity | {"metric": "seconds", "role": "claim", "claim": claim.text} | fit.columns())
    return results
