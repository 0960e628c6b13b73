"""Writing points or a matrix, with digits that read back exactly. Only TSPLIB is scaled, since it rounds."""

import math
import re
from pathlib import Path
from typing import IO

import numpy as np

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.text import naming
from finetsp.files.writing import replacing

ENDINGS = (".tsp", ".csv", ".npy")
_LONGEST = 10_000_000  # LKH multiplies a weight by 100, in 32 bits.
_SHORTEST = 50  # Rounding changes a longer edge by less than 1%.
_CELLS_AT_ONCE = 1 << 16


def _write_lines(array: Array, file: IO[str], between: str) -> None:
    at_once = max(1, _CELLS_AT_ONCE // array.shape[1])
    for start in range(0, len(array), at_once):
        file.writelines(between.join(map(repr, row)) + "\n" for row in array[start : start + at_once].tolist())


def write_rows(array: Array, file: IO[str]) -> None:
    """A line with n, and then a line for each point or each row."""
    file.write(f"{len(array)}\n")
    _write_lines(array, file, " ")


def _shortest_edges(array: Array) -> Array:
    """Of each vertex, among those that are not 0."""
    if array.shape[1] != 2:
        return np.where(array == 0, np.inf, np.abs(array)).min(axis=1)
    from scipy.spatial import KDTree

    distinct = np.unique(array, axis=0)
    return KDTree(distinct).query(distinct, [2])[0][:, 0]


def _tsplib_scale(array: Array) -> float:
    """A power of two, so that dividing by it gives the exact points back."""
    longest = float(np.ptp(array, axis=0).max() if array.shape[1] == 2 else np.abs(array).max())
    if not longest or (array.shape[1] != 2 and longest <= _LONGEST and (array % 1 == 0).all()):
        return 1.0
    scale = 2.0 ** math.floor(math.log2(_LONGEST / longest))
    if np.mean(_shortest_edges(array * scale) < _SHORTEST) > 0.1:
        raise InputError(
            "TSPLIB rounds to whole numbers, and no scale keeps both the shortest and the longest edges of this "
            "instance; write .csv or .npy"
        )
    return scale


def _write_tsplib(array: Array, file: IO[str], name: str) -> None:
    scale = _tsplib_scale(array)
    file.write(f"NAME : {re.sub(r'[^A-Za-z0-9_.-]', '_', name)}\nCOMMENT : scaled by {scale!r}\n")
    file.write(f"TYPE : TSP\nDIMENSION : {len(array)}\n")
    if array.shape[1] == 2:
        file.write("EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n")
        file.writelines(f"{at} {x!r} {y!r}\n" for at, (x, y) in enumerate((array * scale).tolist(), start=1))
    else:
        file.write("EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
        _write_lines(np.rint(array * scale).astype(np.int64), file, " ")
    file.write("EOF\n")


def check_ending(path: Path, are_disks: bool) -> None:
    require_known("ending", path.suffix.lower(), ENDINGS)
    if are_disks and path.suffix.lower() == ".tsp":
        raise InputError("disks and queries are no TSPLIB instance; choose from .csv, .npy")


def write_instance(path: Path, array: Array, are_disks: bool) -> None:
    """In the format that the ending names. A row of disks is a centre and a query."""
    check_ending(path, are_disks)
    with naming(path), replacing(path) as temporary:
        if path.suffix.lower() == ".npy":
            with open(temporary, "wb") as binary:
                np.save(binary, array)
            return
        with open(temporary, "w", encoding="ascii", newline="\n") as file:
            if path.suffix.lower() == ".tsp":
                _write_tsplib(array, file, path.stem)
                return
            if are_disks or array.shape[1] == 2:
                file.write("x,y,query_x,query_y\n" if are_disks else "x,y\n")
            _write_lines(array, file, ",")
