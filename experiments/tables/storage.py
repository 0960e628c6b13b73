"""The result tables: their columns, their format version, and how they are read and written."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.tables.version import FORMAT_VERSION
from finetsp.files.text import decode, naming, read_bytes
from finetsp.files.writing import text_cell, write_text

_FIT = "slope slope_low slope_high"
_EXPONENT = "exponent exponent_low exponent_high"
_BRACKET = "crossover_low crossover_high"

# Table -> the columns that each format added. In a table of an earlier format, they open empty.
_ADDED = {
    "timings": {
        1: "experiment algorithm family phase n seed status seconds work peak_bytes answer "
        "overhead_seconds overhead_work overhead_peak_bytes note",
        2: "round clock instructions overhead_instructions",
        3: "instance cache_misses",
        5: "unchecked",
    },
    "fits": {
        1: f"experiment algorithm family phase metric role claim n_min n_max {_FIT} expected_slope verdict "
        "departure sizes log_power holdout_error drift flag note title theorem baseline",
        2: "tail_slope per_step_first per_step_last figure",
        3: f"{_EXPONENT} problem k origin baseline_claim misses_per_step_first misses_per_step_last",
        4: "tail_slope_low tail_slope_high label",
        5: "reason checked_n",
    },
    "crossovers": {
        1: "experiment algorithm baseline family phase crossover_n extrapolated speedup speedup_n payoff_moves note",
        2: "speedup_slope speedup_slope_low speedup_slope_high expected_speedup_slope",
        3: _BRACKET,
    },
    "claims": {
        1: f"theorem experiment algorithm phase claim hardest_family {_FIT} expected_slope time_verdict "
        "work_verdict memory_verdict speedup speedup_n crossover_n extrapolated departure memory_claim "
        "work_family work_slope work_slope_low work_slope_high work_expected_slope",
        2: "instructions_verdict note",
        3: f"answer speedup_family {_BRACKET}",
    },
    "answers": {
        3: "theorem k title claim claimed_exponent experiment algorithm ours answer time_verdict work_verdict note "
        f"family {_EXPONENT} baseline_exponent baseline baseline_claim speedup speedup_n speedup_family {_BRACKET} "
        "caveat departure phase headline",
        4: "origin label reason n_min n_max slope expected_slope baseline_slope baseline_n_min baseline_n_max "
        "speedup_slope expected_speedup_slope speedup_experiment",
        5: "slope_low slope_high work_slope baseline_work_slope checked_n",
        6: "heading first_experiment",
    },
    "scaling": {5: "experiment algorithm family phase metric n value"},
    "degrees": {5: "k algorithm scope degree claimed_degree n_min n_max origin"},
    "levels": {4: "experiment family n level_size diagrams sites steps builds steps_per_site"},
    "files": {1: "file n problem algorithm status seconds answer note"},
}
COLUMNS = {table: " ".join(added.values()).split() for table, added in _ADDED.items()}

_WHOLE = {
    *("n", "seed", "peak_bytes", "overhead_peak_bytes", "n_min", "n_max", "sizes", "speedup_n", "round", "k"),
    *("crossover_low", "crossover_high", "baseline_n_min", "baseline_n_max"),
    *("level_size", "diagrams", "sites", "steps", "builds", "degree", "claimed_degree", "checked_n"),
}
_TEXT = {
    *("experiment", "algorithm", "baseline", "family", "hardest_family", "work_family", "phase", "status", "answer"),
    *("metric", "role", "claim", "memory_claim", "verdict", "time_verdict", "work_verdict", "memory_verdict"),
    *("departure", "flag", "note", "title", "theorem", "file", "problem", "clock", "figure", "instructions_verdict"),
    *("instance", "origin", "baseline_claim", "speedup_family", "caveat", "heading", "headline"),
    *("label", "scope", "reason", "speedup_experiment", "first_experiment"),
}
_TRUTHS = {"extrapolated", "ours", "unchecked"}


def make_table(name: str, rows: list[dict[str, Any]]) -> pd.DataFrame:
    columns = {}
    for column in COLUMNS[name]:
        cells = [row.get(column) for row in rows]
        if column in _TEXT:
            columns[column] = pd.Series(["" if cell is None else str(cell) for cell in cells], dtype=str)
        else:
            columns[column] = pd.Series(cells, dtype=bool if column in _TRUTHS else float)
    return pd.DataFrame(columns)


def write_table(folder: Path, name: str, table: pd.DataFrame) -> None:
    table = table.assign(format_version=FORMAT_VERSION)
    for column in _TEXT.intersection(table):
        table[column] = table[column].map({cell: text_cell(cell) for cell in set(table[column])})
    for column in _WHOLE.intersection(table):
        table[column] = table[column].astype("Int64")
    write_text(folder / f"{name}.csv", table.to_csv(index=False, float_format="%.12g", lineterminator="\n"))


def _version(table: pd.DataFrame) -> int:
    """The first format had no such column, and a table without rows does not say."""
    stated = set(table.get("format_version", ())) - {""}
    unknown = stated - {str(version) for version in range(1, FORMAT_VERSION + 1)}
    if unknown:
        raise InputError(f"format version {unknown.pop()} is not one that this finetsp reads; upgrade it")
    return max(map(int, stated), default=1)


def _read_cells(path: Path) -> tuple[pd.DataFrame, bool]:
    """Every cell as text, and whether a spreadsheet has saved the file again with semicolons and decimal commas."""
    text = decode(read_bytes(path))
    semicolons = ";" in text.partition("\n")[0]
    try:
        table = pd.read_csv(io.StringIO(text), sep=";" if semicolons else ",", dtype=str, keep_default_na=False)
    except ValueError as error:
        raise InputError(" ".join(str(error).split())) from None
    return table, semicolons


def format_of(folder: Path, name: str) -> int:
    path = folder / f"{name}.csv"
    with naming(path):
        return _version(_read_cells(path)[0])


def read_table(folder: Path, name: str) -> pd.DataFrame:
    path = folder / f"{name}.csv"
    with naming(path):
        table, semicolons = _read_cells(path)
        version = _version(table)
        for since, columns in _ADDED[name].items():
            if since > version:
                table = table.assign(**{column: "" for column in columns.split() if column not in table})
        for column in COLUMNS[name]:
            if column not in table:
                raise InputError(f"column {column!r} is missing")
            table[column] = _typed(table[column], column, semicolons)
    return table[COLUMNS[name]]


def read_tables(folders: Sequence[Path], name: str) -> pd.DataFrame:
    tables = [table for folder in folders if len(table := read_table(folder, name))]
    return pd.concat(tables, ignore_index=True) if tables else make_table(name, [])


def _typed(cells: pd.Series, column: str, decimal_commas: bool) -> pd.Series:
    if column in _TEXT:
        return cells.astype(str).str.removeprefix("'")
    if column in _TRUTHS:
        return cells.str.lower() == "true"
    numbers = pd.to_numeric(cells.str.replace(",", ".") if decimal_commas else cells, errors="coerce")
    faults = cells[numbers.isna() & (cells != "")]
    if len(faults):
        raise InputError(f"line {faults.index[0] + 2}: {column} {faults.iloc[0][:40]!r} is not a number")
    return numbers.astype(float)
