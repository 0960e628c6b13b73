"""A hash table of square cells, which are named by their lower left corners.

The cells of a block of 4 x 4 share a cache line of the table, so a look at a neighbourhood touches few lines.
"""

import numpy as np

from finetsp.algorithms.runtime.jit import Array, inline
from finetsp.algorithms.runtime.layout import aligned_zeros
from finetsp.algorithms.runtime.simd import prefetch

BLOCK = 4
_LINE = BLOCK * BLOCK
_NUMBER_BITS = 26  # An entry has its cell's number plus 1, and above that a few bits of the hash. 0 is a free place.
_NUMBERS = (1 << _NUMBER_BITS) - 1
_TAGS = 31


def new_table(cells: int) -> Array:
    return aligned_zeros(max(_LINE, 2 << cells.bit_length()), np.int32)


@inline
def corner_of(value: float, side: float) -> float:
    return value if abs(value) >= side * 2.0**53 else np.floor(value / side) * side + 0.0


@inline
def _hash_of_block(x: float, y: float) -> int:
    mixed = np.uint64(0)
    for value in (x, y):
        mixed ^= np.float64(value).view(np.uint64)
        mixed = (mixed ^ (mixed >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0xD6E8FEB86659FD93)
    return int(np.int64(mixed >> np.uint64(24)))


@inline
def find(table: Array, cells: Array, side: float, x: float, y: float) -> tuple[int, int, int]:
    """The number of the cell with this corner, or -1; its place in the table, or a free one; and its tag."""
    block_x, block_y = corner_of(x, BLOCK * side), corner_of(y, BLOCK * side)
    mixed, mask = _hash_of_block(block_x, block_y), len(table) - 1
    place = (mixed ^ int((BLOCK * (x - block_x) + (y - block_y)) / side)) & mask
    tag = (mixed >> 32 & _TAGS) << _NUMBER_BITS
    while table[np.uint64(place)]:
        entry = table[np.uint64(place)]
        if entry & ~_NUMBERS == tag:
            number = (entry & _NUMBERS) - 1
            if cells[number].x == x and cells[number].y == y:
                return number, place, tag
        place = (place + _LINE + 1) & mask  # An odd stride reaches every place.
    return -1, place, tag


@inline
def enter(table: Array, place: int, tag: int, number: int) -> None:
    table[place] = tag | (number + 1)


@inline
def expect_block(table: Array, side: float, x: float, y: float) -> None:
    """Start loading the table's lines for the block that holds this point."""
    place = _hash_of_block(corner_of(x, BLOCK * side), corner_of(y, BLOCK * side))
    prefetch(table, place & (len(table) - 1))
    prefetch(table, (place + _LINE) & (len(table) - 1))
