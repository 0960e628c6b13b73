"""Reading an instance from whichever format its content shows."""

from finetsp.algorithms.model.instance import Instance
from finetsp.files.point_lists import NPY_MAGIC, parse_npy, parse_point_list
from finetsp.files.sections import is_tsplib
from finetsp.files.text import PathLike, decode, naming, read_bytes
from finetsp.files.tsplib import parse_tsplib


def read_instance(path: PathLike) -> Instance:
    """Read a TSPLIB file, a list of points or a .npy array, gzipped or not; "-" is standard input.

    Vertices are numbered from 0 in the file's order, and `Instance.ids` keeps the file's own ids.

    Raises
    ------
    InputError
        With the file, the place and the cause, if the file cannot be used.
    """
    with naming(path):
        data = read_bytes(path)
        if data.startswith(NPY_MAGIC):
            return parse_npy(data)
        text = decode(data)
        del data
        return parse_tsplib(text) if is_tsplib(text) else parse_point_list(text)
