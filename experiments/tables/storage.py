"""Reading and writing the result tables. In memory, a table has its labels as further columns."""

import io
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.tables.columns import TABLES, TEXT, TRUTH, WHOLE, Column
from finetsp.experiments.tables.version import FORMAT_VERSION, LABELS
from finetsp.files.text import decode, naming, read_bytes
from finetsp.files.writing import text_cell, write_text

_FIRST_WITH_LABELS = 6  # Before that format, the labels were columns of the tables.


def _columns(name: str) -> tuple[Column, ...]:
    return TABLES[name].columns + TABLES[name].labels


def make_table(name: str, rows: list[dict[str, Any]]) -> pd.DataFrame:
    columns = {}
    for column in _columns(name):
        cells = [row.get(column.name) for row in rows]
        if column.kind == TEXT:
            columns[column.name] = pd.Series(["" if cell is None else str(cell) for cell in cells], dtype=str)
        else:
            columns[column.name] = pd.Series(cells, dtype=bool if column.kind == TRUTH else float)
    return pd.DataFrame(columns)


def _read_labels(folder: Path) -> Any:
    if not (folder / LABELS).exists():
        return {}
    with naming(LABELS):
        try:
            return json.loads(decode(read_bytes(folder / LABELS)))
        except json.JSONDecodeError as error:
            raise InputError(f"line {error.lineno}: not valid JSON") from None


def _write_labels(folder: Path, name: str, table: pd.DataFrame) -> None:
    key = list(TABLES[name].key)
    own = table.drop_duplicates(key)[key + [column.name for column in TABLES[name].labels]]
    labels = _read_labels(folder)
    labels |= {"format_version": FORMAT_VERSION, name: json.loads(own.to_json(orient="records"))}
    write_text(folder / LABELS, json.dumps(labels, indent=1, ensure_ascii=False) + "\n")


def write_table(folder: Path, name: str, table: pd.DataFrame) -> None:
    if TABLES[name].labels:
        _write_labels(folder, name, table)
    stored = pd.DataFrame(index=table.index)
    for column in TABLES[name].columns:
        cells = table[column.name]
        if column.kind == TEXT:
            cells = cells.map({cell: text_cell(cell) for cell in set(cells)})
        stored[column.name] = cells.astype("Int64") if column.kind == WHOLE else cells
    stored["format_version"] = FORMAT_VERSION
    write_text(folder / f"{name}.csv", stored.to_csv(index=False, float_format="%.12g", lineterminator="\n"))


def _version(table: pd.DataFrame) -> int:
    """The first format had no such column, and a table without rows does not say."""
    stated = set(table.get("format_version", ())) - {""}
    unknown = stated - {str(version) for version in range(1, FORMAT_VERSION + 1)}
    if unknown:
        raise InputError(f"format version {unknown.pop()} is not one that this finetsp reads; upgrade it")
    return max(map(int, stated), default=1)


def read_cells(path: Path) -> pd.DataFrame:
    """Every cell as text. A spreadsheet may have saved the file again with semicolons."""
    text = decode(read_bytes(path))
    separator = ";" if ";" in text.partition("\n")[0] else ","
    try:
        table = pd.read_csv(io.StringIO(text), sep=separator, dtype=str, keep_default_na=False)
    except ValueError as error:
        raise InputError(" ".join(str(error).split())) from None
    table.attrs["decimal_commas"] = separator == ";"
    return table


def format_of(folder: Path, name: str) -> int:
    path = folder / f"{name}.csv"
    with naming(path):
        return _version(read_cells(path))


def _typed(cells: pd.Series, column: Column, decimal_commas: bool) -> pd.Series:
    if column.kind == TEXT:
        return cells.astype(str).str.removeprefix("'")
    if column.kind == TRUTH:
        return cells.str.lower() == "true"
    numbers = pd.to_numeric(cells.str.replace(",", ".") if decimal_commas else cells, errors="coerce")
    faults = cells[numbers.isna() & (cells != "")]
    if len(faults):
        raise InputError(f"line {faults.index[0] + 2}: {column.name} {faults.iloc[0][:40]!r} is not a number")
    return numbers.astype(float)


def _plain_labels(table: pd.DataFrame, name: str) -> list[dict[str, Any]]:
    """What the table itself tells, for those who copied or edited only the CSV files."""
    rows = table.drop_duplicates(list(TABLES[name].key)).to_dict("records")
    baselines: dict[str, str] = {}
    for row in rows:
        baseline = baselines.setdefault(row["experiment"], row["algorithm"])
        if name == "fits":
            row |= {"title": row["experiment"], "baseline": baseline, "has_claim": row["algorithm"] != baseline}
            row |= {"origin": "classic" if row["algorithm"] == baseline else "user"}
    return list(rows)


def _with_labels(table: pd.DataFrame, folder: Path, name: str) -> pd.DataFrame:
    key, names = list(TABLES[name].key), [column.name for column in TABLES[name].labels]
    labels = make_table(name, [*_read_labels(folder).get(name, []), *_plain_labels(table, name)])
    return table.merge(labels.drop_duplicates(key)[key + names], how="left", on=key)


def read_table(folder: Path, name: str) -> pd.DataFrame:
    """A table that is not there has no rows."""
    path = folder / f"{name}.csv"
    if not path.exists():
        return make_table(name, [])
    with naming(path):
        cells = read_cells(path)
        version, table = _version(cells), pd.DataFrame(index=cells.index)
        if cells.empty:
            return make_table(name, [])
        are_apart = version >= _FIRST_WITH_LABELS and bool(TABLES[name].labels)
        for column in TABLES[name].columns if are_apart else _columns(name):
            if column.name not in cells and column.since <= version:
                raise InputError(f"column {column.name!r} is missing")
            given = cells.get(column.name, pd.Series("", cells.index))
            table[column.name] = _typed(given, column, cells.attrs["decimal_commas"])
        return _with_labels(table, folder, name) if are_apart else table


def read_tables(folders: Iterable[Path], name: str) -> pd.DataFrame:
    tables = [table for folder in folders if len(table := read_table(folder, name))]
    return pd.concat(tables, ignore_index=True) if tables else make_table(name, [])
