"""NumPy's .npy format, and the .npz files in which a run keeps the instances that got a wrong answer."""

import io
import math
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.instance import Instance, great_circle_instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.instances.matrices import is_distances
from finetsp.files.numbers import as_ids, require_id_column
from finetsp.files.remarks import remark, say_read

NPY_MAGIC = b"\x93NUMPY"


def _load(data: bytes) -> Array:
    stream, formats = io.BytesIO(data), np.lib.format
    try:
        if formats.read_magic(stream) == (1, 0):
            shape, _, dtype = formats.read_array_header_1_0(stream)
        else:
            shape, _, dtype = formats.read_array_header_2_0(stream)
        if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise ValueError(f"it is too short for shape {shape}")
        return np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # The header is Python source, and fails in as many ways.
        raise InputError(f"the .npy data cannot be read: {' '.join(str(error).split())[:100]}") from None


def kept_member(data: bytes) -> str | None:
    """The name of the instance's array, if this is such a file. We store it without compression."""
    with suppress(zipfile.BadZipFile, OSError, ValueError), zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.infolist():
            if (
                member.filename in ("points.npy", "matrix.npy", "rows.npy")
                and member.compress_type == zipfile.ZIP_STORED
            ):
                return member.filename
    return None


def parse_npz(data: bytes, member: str, columns: Sequence[str], globe: bool) -> Instance:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            content = archive.read(member)
    except (zipfile.BadZipFile, EOFError, RuntimeError) as error:
        raise InputError(f"the .npz data is damaged ({error})") from None
    array = _load(content)
    if member == "rows.npy" and array.ndim == 2:
        remark("each row is a disk's centre and a query; the centres are read, and the queries are not")
        array = array[:, :2]
    return _from_array(array, columns, globe)


def parse_npy(data: bytes, columns: Sequence[str], globe: bool) -> Instance:
    return _from_array(_load(data), columns, globe)


def _from_array(array: Array, columns: Sequence[str], globe: bool) -> Instance:
    if columns:
        raise InputError("--columns is for text; a .npy array must be n x 2, n x 3 with ids first, or n x n")
    make = great_circle_instance if globe else Instance.from_points
    meaning = "latitude and longitude" if globe else "x and y"
    is_table = array.ndim == 2 and array.size and array.dtype.kind in "iuf"
    if is_table and (array.shape[0] == array.shape[1] > 3 or is_distances(array)):
        instance, meaning = Instance.from_matrix(array), "a matrix"
    elif is_table and array.shape[1] == 3:
        require_id_column(array[:, 0])
        instance = replace(make(array[:, 1:]), ids=as_ids(array[:, 0], lambda row: row + 1))
        meaning = f"id, {meaning}"
    else:
        instance = make(array)
    say_read("a .npy array", meaning, instance.n, 0)
    return instance
