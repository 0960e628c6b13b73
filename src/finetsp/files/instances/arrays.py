"""NumPy's .npy format, and the .npz files in which a run keeps the instances that got a wrong answer."""

import io
import math
import zipfile
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.instance import Instance, great_circle_instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Reading
from finetsp.files.instances.matrices import is_distances
from finetsp.files.numbers import as_ids, require_id_column
from finetsp.files.source import NPY_MAGIC

_KEPT = ("points.npy", "matrix.npy", "rows.npy")


def _load(data: bytes) -> Array:
    stream, formats = io.BytesIO(data), np.lib.format
    try:
        if formats.read_magic(stream) == (1, 0):
            shape, _, dtype = formats.read_array_header_1_0(stream)
        else:
            shape, _, dtype = formats.read_array_header_2_0(stream)
        if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise ValueError(f"it is too short for shape {shape}")
        stream.seek(0)
        array = np.load(stream, allow_pickle=False)
    except Exception as error:  # The header is Python source, and fails in as many ways.
        raise InputError(f"the .npy data cannot be read: {' '.join(str(error).split())[:100]}") from None
    if stream.read(1):
        raise InputError("more data follows the first array; save each array in a file of its own")
    return array


def _kept_member(data: bytes) -> tuple[str, bytes, list[str]]:
    """The name and content of the instance's array, and the names of the others. We store it without compression."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in archive.infolist():
                if member.filename in _KEPT and member.compress_type == zipfile.ZIP_STORED:
                    others = [name for name in archive.namelist() if name != member.filename]
                    return member.filename, archive.read(member), others
    except (zipfile.BadZipFile, EOFError, RuntimeError, OSError, ValueError) as error:
        raise InputError(f"the .npz data is damaged ({error})") from None
    raise InputError("of .npz files only those that a run keeps are read; save the array as .npy")


def parse_arrays(data: bytes, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    if data.startswith(NPY_MAGIC):
        return _from_array(_load(data), columns, globe)
    name, content, others = _kept_member(data)
    array = _load(content)
    if name == "rows.npy" and array.ndim == 2:  # Each row is a disk's centre and a query.
        array, others = array[:, :2], [*others, "the queries in columns 3 and 4"]
    instance, reading = _from_array(array, columns, globe)
    return instance, replace(reading, aside=others)


def _from_array(array: Array, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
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
    return instance, Reading("a .npy array", meaning, instance.n)
