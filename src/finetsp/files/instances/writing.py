"""Writing points or a matrix, with digits that read back exactly."""

import re
from pathlib import Path
from typing import IO

import numpy as np

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.text import naming
from finetsp.files.writing import replacing

ENDINGS = (".tsp", ".csv", ".npy")
_CELLS_AT_ONCE = 1 << 16


def _write_lines(array: Array, file: IO[str], between: str) -> None:
    at_once = max(1, _CELLS_AT_ONCE // array.shape[1])
    for start in range(0, len(array), at_once):
        file.writelines(between.join(map(repr, row)) + "\n" for row in array[start : start + at_once].tolist())


def write_rows(array: Array, file: IO[str]) -> None:
    """A line with n, and then a line for each point or each row."""
    file.write(f"{len(array)}\n")
    _write_lines(array, file, " ")


def _write_tsplib(array: Array, file: IO[str], name: str) -> None:
    file.write(f"NAME : {re.sub(r'[^A-Za-z0-9_.-]', '_', name)}\nTYPE : TSP\nDIMENSION : {len(array)}\n")
    if array.shape[1] == 2:
        file.write("EDGE_WEIGHT_TYPE : EXACT_2D\nNODE_COORD_SECTION\n")
        file.writelines(f"{at} {x!r} {y!r}\n" for at, (x, y) in enumerate(array.tolist(), start=1))
    else:
        file.write("EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
        _write_lines(array, file, " ")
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
