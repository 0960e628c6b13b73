"""Arrays laid out to suit the processor's caches."""

from typing import Any

import numpy as np

from finetsp.algorithms.runtime.jit import Array

_CACHE_LINE = 64


def aligned_empty(size: int, dtype: Any) -> Array:
    """An array that starts where a cache line does."""
    length = size * np.dtype(dtype).itemsize
    room = np.empty(length + _CACHE_LINE, np.uint8)
    start = -room.ctypes.data % _CACHE_LINE
    return room[start : start + length].view(dtype)


def aligned_zeros(size: int, dtype: Any) -> Array:
    array = aligned_empty(size, dtype)
    array[:] = 0
    return array


def odd_stride(length: int, dtype: Any) -> int:
    """Room for a row of this length, in an odd number of cache lines.

    Rows that lie a multiple of a large power of two apart share a few sets of the cache, so that reading a column
    evicts itself.
    """
    per_line = _CACHE_LINE // np.dtype(dtype).itemsize
    lines = (length + per_line - 1) // per_line
    return (lines | 1) * per_line
