"""Lines of assignments, such as `n=1000 time=0.3s`."""

import re

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.tables import Row, common_keys

_ASSIGNMENT = re.compile(r"([^\W\d]\w*) ?= ?(.+?),?")


def _record(row: Row) -> dict[str, str]:
    """Of two values with one key, the second is known by its place."""
    record: dict[str, str] = {}
    for at, cell in enumerate(row.cells, start=1):
        match = _ASSIGNMENT.fullmatch(cell)
        if match and match[1] not in record:
            record[match[1]] = match[2]
        else:
            record[f"column {at}"] = cell
    return record


def as_columns(rows: list[Row]) -> list[Row]:
    """A header of their keys, on line 0, and then their values. None unless the last row has two assignments."""
    if sum(bool(_ASSIGNMENT.fullmatch(cell)) for cell in rows[-1].cells) < 2:
        return []
    records = [_record(row) for row in rows]
    keys = common_keys(records)
    rare = {key for record in records for key in record} - set(keys)
    if rare:
        raise InputError(f"{len(rare):,} keys, such as {min(rare)!r}, stand on few lines, so these are no table")
    filled = [Row(row.line, [record.get(key, "") for key in keys]) for row, record in zip(rows, records, strict=True)]
    return [Row(0, keys), *filled]
