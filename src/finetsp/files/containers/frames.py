"""A pandas DataFrame as JSON, in the orients that are no list of rows: "columns", "index" and "split"."""

import re
from typing import Any

from finetsp.files.cells import is_plain
from finetsp.files.tables import column_name

_USUAL_TITLES = re.compile(r"x|y|lat(itude)?|lon(gitude)?|lng|n|size|seconds|(\w+_)?time(_\w+)?")
_TUPLE = re.compile(r"\(.*,.*\)")  # How a MultiIndex is written as a key.


def _counts_from_zero(labels: list[Any]) -> bool:
    return list(map(str, labels)) == [str(at) for at in range(len(labels))]


def _parts(label: Any) -> list[Any]:
    if isinstance(label, list):
        return label
    if isinstance(label, str) and _TUPLE.fullmatch(label):
        return [part.strip(" '") for part in label[1:-1].split(",")]
    return [label]


def _rows(titles: list[Any], index: list[Any], data: list[list[Any]]) -> list[list[Any]]:
    """As `to_csv` would write them, but without an index or titles that only count."""
    header = [" ".join(map(str, _parts(title))) for title in titles]
    if not _counts_from_zero(index):
        data = [[*_parts(label), *row] for label, row in zip(index, data, strict=True)]
        header = [""] * len(_parts(index[0])) + header
    return data if _counts_from_zero(titles) else [header, *data]


def _are_row_labels(keys: list[str]) -> bool:
    return all(is_plain(key) or _TUPLE.fullmatch(key) for key in keys)


def _has_usual_titles(keys: list[str]) -> bool:
    return any(_USUAL_TITLES.fullmatch(column_name(key)) for key in keys)


def _is_by_columns(outer: list[str], inner: list[str]) -> bool:
    """The orient "index" has the same shape, with the rows outside."""
    if _has_usual_titles(outer) != _has_usual_titles(inner):
        return _has_usual_titles(outer)
    if _are_row_labels(outer) != _are_row_labels(inner):
        return _are_row_labels(inner)
    return _are_row_labels(inner) and len(outer) < len(inner)


def frame_rows(members: dict[Any, Any]) -> list[list[Any]] | None:
    """None unless the object is such a frame. By "index" with plain titles, it is also an ordinary object of rows."""
    if {"columns", "data"} <= members.keys() <= {"columns", "index", "data"}:
        titles, data = members["columns"], members["data"]
        if isinstance(titles, list) and isinstance(data, list) and all(isinstance(row, list) for row in data):
            index = members.get("index")
            has_index = isinstance(index, list) and len(index) == len(data)
            return _rows(titles, members["index"] if has_index else list(range(len(data))), data)
    columns = list(members.values())
    if not columns or not all(isinstance(column, dict) and column.keys() == columns[0].keys() for column in columns):
        return None
    index = list(columns[0])
    if index and _is_by_columns(list(map(str, members)), list(map(str, index))):
        return _rows(list(members), index, [[column[label] for column in columns] for label in index])
    if index and (_are_row_labels(list(map(str, index))) or all(_TUPLE.fullmatch(str(key)) for key in members)):
        return _rows(index, list(members), [[row[title] for title in index] for row in columns])
    return None
