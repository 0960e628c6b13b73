"""Lists of points: `x y` or `id x y`, in delimited text or in NumPy's .npy format."""

import io
import math
from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.errors import InputError
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.delimited import (
    Row,
    column_name,
    find_header,
    is_numeric,
    read_columns,
    split_rows,
)
from finetsp.files.numbers import are_ids, as_ids, require_coordinates

NPY_MAGIC = b"\x93NUMPY"
_ID_NAMES = ("id", "node", "node_id", "city", "city_id", "cityid", "vertex", "index", "no", "nr", "")


def parse_npy(data: bytes) -> Instance:
    stream, formats = io.BytesIO(data), np.lib.format
    try:
        is_first = formats.read_magic(stream) == (1, 0)
        shape, _, dtype = (formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0)(stream)
        if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise ValueError(f"it is too short for shape {shape}")
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # The header is Python source, and fails in as many ways.
        raise InputError(f"the .npy data cannot be read: {' '.join(str(error).split())[:100]}") from None
    if array.ndim == 2 and array.shape[1] == 3 and array.size and array.dtype.kind in "iuf":
        _require_id_column(array[:, 0])
        return replace(Instance.from_points(array[:, 1:]), ids=as_ids(array[:, 0], lambda row: row + 1))
    return Instance.from_points(array)


def parse_point_list(text: str) -> Instance:
    rows = split_rows(text)
    if rows and rows[-1].cells[0].upper() == "EOF":
        rows.pop()
    header = find_header(rows, {"x", "y"})
    start, columns = _named_columns(rows, *header) if header else _unnamed_columns(rows)
    body = rows[start:]
    if not body:
        raise InputError("the header is followed by no points")
    width = len(header[1]) if header else len(columns)
    for row in body:
        if len(row.cells) > width:
            raise InputError(f"line {row.line}: expected {width} columns, found {len(row.cells)}")
    _check_counts(rows[:start], len(body))
    table = read_columns(body, columns)
    instance = Instance.from_points(require_coordinates(table[:, -2:], lambda row: body[row].line))
    if len(columns) == 2:
        return instance
    if not header:
        _require_id_column(table[:, 0])
    return replace(instance, ids=as_ids(table[:, 0], lambda row: body[row].line))


def _named_columns(rows: list[Row], index: int, names: list[str]) -> tuple[int, list[int]]:
    if "z" in names:
        raise InputError(f"line {rows[index].line}: column z is not supported; use a TSPLIB file with EUC_3D")
    if any(len(row.cells) > 1 and all(map(is_numeric, row.cells)) for row in rows[:index]):
        raise InputError(f"line {rows[index].line}: a header in the middle of the points")
    first = rows[index + 1].cells if index + 1 < len(rows) else []
    ids = [names.index(name) for name in _ID_NAMES if name in names[: len(first)]]
    return index + 1, [*[c for c in ids if is_numeric(first[c])][:1], names.index("x"), names.index("y")]


def _unnamed_columns(rows: list[Row]) -> tuple[int, list[int]]:
    """The points start at the first row of several cells that is at least half numbers."""
    for index, row in enumerate(rows):
        numbers = sum(map(is_numeric, row.cells))
        is_title = not is_numeric(row.cells[0]) and (numbers < 2 and len(row.cells) != len(rows[-1].cells))
        is_title |= row.cells[0].endswith((":", "=")) or column_name(row.cells[0]) in ("n", "count", "cities")
        if len(row.cells) > 1 and 2 * numbers >= len(row.cells) and not is_title:
            if len(row.cells) > 3:
                raise InputError(f"line {row.line}: {len(row.cells)} columns; name two of them x and y in a header")
            return index, list(range(len(row.cells)))
    raise InputError("no points found; expected a TSPLIB file, or rows of 'x y' or 'id x y'")


def _check_counts(above: list[Row], n: int) -> None:
    """A lone number above the points is their count. Some files add the optimum, as a second."""
    counts = [row for row in above if len(row.cells) == 1 and is_numeric(row.cells[0])]
    if counts and not (read_columns(counts, [0]) == n).any():
        raise InputError(f"line {counts[0].line}: the count is {counts[0].cells[0]}, but {n} points follow")


def _require_id_column(values: Array) -> None:
    if not (are_ids(values) & (values >= 0)).all():
        raise InputError("there are three unnamed columns, and the first is not an id; name them in a header")
