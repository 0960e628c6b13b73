"""The union of congruent disks, with O(log n) queries and amortised O(log n) inserts (Theorem 2).

A hashed grid has cells whose diagonal is at most the radius, so any disk covers its own cell. Outside a cell,
its disks' union is bounded by four envelopes, one per side. A query asks the O(1) cells that can reach it.
A cell with only a few disks has no envelopes yet, and is scanned.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.errors import TooLargeError
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.algorithms.structures import cell_grid, wide_tree
from finetsp.algorithms.structures.cell_grid import corner_of
from finetsp.algorithms.structures.envelope import (
    BYTES_PER_CIRCLE,
    ENVELOPE,
    Pool,
    add_circle,
    make_empty,
    new_pool,
    place_of,
)
from finetsp.algorithms.structures.wide_tree import NONE, Item, item_in, slot_after, slot_before

_FACINGS = 4  # A disk is a circle of each of its cell's envelopes: circle 4d + f is disk d, seen from facing f.
_TOP, _BOTTOM, _RIGHT, _LEFT = range(_FACINGS)
_CELL = np.dtype(
    [
        ("x", "f8"),  # Its lower left corner.
        ("y", "f8"),
        ("place", "i4"),  # In the hash table.
        ("newest", "i4"),  # Its disks are listed from this one on.
        ("size", "i4"),
        ("outline", "i4"),  # Its row of envelopes, or NONE.
    ]
)
_DISK = np.dtype([("x", "f8"), ("y", "f8"), ("label", "i4"), ("older", "i4")])
_USED = np.dtype([("cells", "i8"), ("disks", "i8"), ("outlines", "i8")])
_BYTES_PER_DISK = _CELL.itemsize + _DISK.itemsize + _FACINGS * (2 + BYTES_PER_CIRCLE) + 4 * 4
_MOST_DISKS = 35_000_000  # The hash table has 26 bits for a cell's number.
_FEW_DISKS = wide_tree.HALF
_REACH = 3  # The radius is less than three sides.
_FEW_CELLS = 16  # Asking each of so few is quicker than hashing the neighbourhood.
_ROUNDING = 1e-14  # How far a squared radius may be off through the rounding of an envelope.
_CLEARLY = 1e-9  # A miss by this share of the squared radius is one in any arithmetic.
_LIFT = 1e-12  # In cell sides: a dropped disk that would show if it were this much higher can still decide a tie.
_LARGEST, _SMALLEST = 2.0**1004, 2.0**-1074  # Squared distances in a scaled plane lie between these.
_FULL_PRECISION = 2.0**-900
LOOK_AHEAD = 2  # Operations between announcing one and doing it: about the time that memory takes to answer.


class DiskUnion(NamedTuple):
    limit: float  # The squared radius.
    doubt: float  # A miss within this squared distance is settled by all disks that are nearly as near.
    side: float  # A power of two, so that cells are found exactly.
    square: float  # The squared radius in cell sides.
    surely_far: float  # In cell sides too: no disk at such a squared distance needs a closer look.
    used: Any  # One record.
    table: Array
    cells: Array
    disks: Array
    envelopes: Array  # By outline and facing.
    built: Array  # The same: the newest disk that each envelope has taken in.
    pool: Pool


def new_union(capacity: int, limit: float, settle_ties: bool = True) -> DiskUnion:
    """Room for this many disks of squared radius `limit`, in a scaled plane.

    With `settle_ties`, answers are those of a scan to the last bit. Without, a point within 1e-14 of the
    union's boundary may be missed.
    """
    require_memory(_BYTES_PER_DISK * capacity, f"a union of {capacity:,} disks", "method 'quadratic' needs less")
    if capacity > _MOST_DISKS:
        raise TooLargeError(f"a union holds at most {_MOST_DISKS:,} disks")
    limit = min(limit, _LARGEST)
    side = math.ldexp(0.5, math.frexp(0.7071 * math.sqrt(max(limit, _SMALLEST)))[1])
    square, outlines = max(limit / side / side, 2.0), capacity // _FEW_DISKS
    return DiskUnion(
        limit=limit,
        doubt=limit * (1.0 + _ROUNDING * settle_ties),
        side=side,
        square=square,
        surely_far=square * (1.0 + _CLEARLY) if limit > _FULL_PRECISION else math.inf,
        used=np.zeros(1, _USED)[0],
        table=cell_grid.new_table(capacity),
        cells=np.empty(capacity, _CELL),
        disks=np.empty(capacity, _DISK),
        envelopes=np.empty((outlines, _FACINGS), ENVELOPE),
        built=np.empty((outlines, _FACINGS), np.int32),
        pool=new_pool(_FACINGS * capacity),
    )


@inline
def _seen_from(union: DiskUnion, cell: Any, facing: int, x: float, y: float) -> tuple[float, float]:
    """A point's u and v for one of the cell's envelopes."""
    across, up = (x - cell.x) / union.side, (y - cell.y) / union.side
    u, height = (across, up) if facing < _RIGHT else (up, across)
    return u, -height if facing in (_BOTTOM, _LEFT) else height - 1.0


@inline
def _facing_towards(union: DiskUnion, cell: Any, x: float, y: float) -> int:
    across, up = (x - cell.x) / union.side, (y - cell.y) / union.side
    if abs(up - 0.5) > abs(across - 0.5):
        return _TOP if up > 0.5 else _BOTTOM
    return _RIGHT if across > 0.5 else _LEFT


@inline
def _circle_of(union: DiskUnion, cell: Any, facing: int, disk: int, lift: float) -> Item:
    u, v = _seen_from(union, cell, facing, union.disks[disk].x, union.disks[disk].y)
    return Item(u, np.inf, v + lift, _FACINGS * disk + facing)


@helper
def _catch_up(union: DiskUnion, cell: Any, first_facing: int, last_facing: int) -> int:
    """Add the cell's new disks to these envelopes. Returns the steps taken."""
    steps = 0
    for facing in range(first_facing, last_facing + 1):
        envelope, disk, built = (
            union.envelopes[cell.outline, facing],
            as_index(cell.newest),
            union.built[cell.outline, facing],
        )
        while disk != built:
            older = as_index(union.disks[disk].older)
            if older != built:
                wide_tree.expect(union.pool.forest, envelope, _circle_of(union, cell, facing, older, 0.0).key, False)
            steps += add_circle(union.pool, envelope, _circle_of(union, cell, facing, disk, 0.0), union.square)
            disk = older
        union.built[cell.outline, facing] = cell.newest
    return steps


@inline
def _cell_for_a_disk(union: DiskUnion, x: float, y: float) -> Any:
    corner_x, corner_y = corner_of(x, union.side), corner_of(y, union.side)
    number, place, tag = cell_grid.find(union.table, union.cells, union.side, corner_x, corner_y)
    if number == NONE:
        number = union.used.cells
        union.used.cells += 1
        new = union.cells[number]
        new.x, new.y, new.place = corner_x, corner_y, place
        new.newest, new.size, new.outline = NONE, 0, NONE
        cell_grid.enter(union.table, place, tag, number)
    return union.cells[number]


@inline
def insert(union: DiskUnion, x: float, y: float, label: int, lazily: bool) -> int:
    """Add the disk around (x, y); if `lazily`, to each envelope only when that is next asked. Returns the steps."""
    used, cell = union.used, _cell_for_a_disk(union, x, y)
    disk = union.disks[used.disks]
    disk.x, disk.y, disk.label, disk.older = x, y, label, cell.newest
    cell.newest = used.disks
    cell.size += 1
    used.disks += 1
    if cell.size == _FEW_DISKS:
        cell.outline = used.outlines
        used.outlines += 1
        for facing in range(_FACINGS):
            make_empty(union.pool, union.envelopes[cell.outline, facing])
            union.built[cell.outline, facing] = NONE
    if lazily or cell.outline == NONE:
        return 1
    return 1 + _catch_up(union, cell, 0, _FACINGS - 1)


@inline
def _squared_distance(union: DiskUnion, disk: int, x: float, y: float) -> float:
    dx, dy = union.disks[disk].x - x, union.disks[disk].y - y
    return dx * dx + dy * dy


@inline
def _disk_in(union: DiskUnion, slot: int) -> int:
    return item_in(union.pool.forest, slot).number // _FACINGS


@inline
def _reaches(union: DiskUnion, corner_x: float, corner_y: float, x: float, y: float) -> bool:
    dx = max(corner_x - x, x - corner_x - union.side, 0.0)
    dy = max(corner_y - y, y - corner_y - union.side, 0.0)
    return dx * dx + dy * dy <= union.limit * (1.0 + _ROUNDING)


@helper
def _settle(union: DiskUnion, cell: Any, facing: int, located: int, x: float, y: float) -> tuple[int, int]:
    """A near miss. Ask the arcs on both sides while they are nearly as near, and the disks just under the envelope.

    A dropped disk that is well under it, or a copy of one on it, never matters again, and leaves the list.
    """
    pool, envelope, steps = union.pool, union.envelopes[cell.outline, facing], 0
    for onward in (False, True):
        slot = located
        while slot != NONE:
            square = _squared_distance(union, _disk_in(union, slot), x, y)
            steps += 1
            if square <= union.limit:
                return _disk_in(union, slot), steps
            if slot != located and square > union.limit * (1.0 + 10.0 * _ROUNDING):
                break
            slot = slot_after(pool.forest, slot) if onward else slot_before(pool.forest, slot)
    previous, circle = NONE, as_index(envelope.dropped)
    while circle != NONE:
        disk, following = circle // _FACINGS, as_index(pool.next_dropped[circle])
        if _squared_distance(union, disk, x, y) <= union.limit:
            return disk, steps
        lifted = place_of(pool.forest, envelope, _circle_of(union, cell, facing, disk, _LIFT), union.square)
        steps += envelope.height + 1
        centre = union.disks[disk]
        is_a_copy = (
            lifted.twin != NONE and _squared_distance(union, _disk_in(union, lifted.twin), centre.x, centre.y) == 0
        )
        if lifted.shows and not is_a_copy:
            previous = circle
        elif previous == NONE:
            envelope.dropped = following
        else:
            pool.next_dropped[previous] = following
        circle = following
    return NONE, steps


@inline
def _scan_cell(union: DiskUnion, cell: Any, x: float, y: float) -> tuple[int, int]:
    disk, steps = as_index(cell.newest), 1
    while disk != NONE and _squared_distance(union, disk, x, y) > union.limit:
        disk = as_index(union.disks[disk].older)
        steps += 1
    return disk, steps


@inline
def _ask_outline(union: DiskUnion, cell: Any, x: float, y: float) -> tuple[int, int]:
    """The last word is always a plain distance: to the located arc's centre, and to its neighbours'."""
    forest, facing = union.pool.forest, _facing_towards(union, cell, x, y)
    steps = _catch_up(union, cell, facing, facing) if union.built[cell.outline, facing] != cell.newest else 0
    envelope = union.envelopes[cell.outline, facing]
    u, v = _seen_from(union, cell, facing, x, y)
    located, nearest = wide_tree.slot_at_stop(forest, envelope, u), np.inf
    steps += envelope.height + 1
    for slot in (located, slot_before(forest, located), slot_after(forest, located)):
        if slot == NONE:
            continue
        arc = item_in(forest, slot)
        if (arc.key - u) ** 2 + (arc.value - v) ** 2 < union.surely_far:
            nearest = min(nearest, _squared_distance(union, arc.number // _FACINGS, x, y))
            if nearest <= union.limit:
                return arc.number // _FACINGS, steps
    if nearest > union.doubt:
        return NONE, steps
    disk, taken = _settle(union, cell, facing, located, x, y)
    return disk, steps + taken


@inline
def covering(union: DiskUnion, x: float, y: float) -> tuple[int, int]:
    """The label of a closed disk that holds (x, y), or NONE; and the steps taken."""
    steps, few, width = 1, union.used.cells <= _FEW_CELLS, 2 * _REACH + 1
    own_x, own_y = corner_of(x, union.side), corner_of(y, union.side)
    for turn in range(union.used.cells if few else width * width):
        if few:
            corner_x, corner_y = union.cells[turn].x, union.cells[turn].y
        else:  # Offsets run 0, 1, …, 3, -3, …, -1, so that the point's own cell is first.
            corner_x = own_x + ((turn // width + _REACH) % width - _REACH) * union.side
            corner_y = own_y + ((turn % width + _REACH) % width - _REACH) * union.side
        steps += 1
        if not _reaches(union, corner_x, corner_y, x, y):
            continue
        number = turn if few else cell_grid.find(union.table, union.cells, union.side, corner_x, corner_y)[0]
        if number == NONE:
            continue
        cell = union.cells[number]
        disk, taken = _scan_cell(union, cell, x, y) if cell.outline == NONE else _ask_outline(union, cell, x, y)
        steps += taken
        if disk != NONE:
            return as_index(union.disks[disk].label), steps
    return NONE, steps


@inline
def expect_query(union: DiskUnion, x: float, y: float) -> None:
    """Start loading what a query will soon need, so that it does not wait for memory. No answer depends on this."""
    if union.used.cells > _FEW_CELLS:
        reach = 0.5 * cell_grid.BLOCK * union.side
        for across in (-reach, reach):
            for up in (-reach, reach):
                cell_grid.expect_block(union.table, union.side, x + across, y + up)
        return
    for cell in union.cells[: union.used.cells]:
        if cell.outline != NONE and _reaches(union, cell.x, cell.y, x, y):
            facing = _facing_towards(union, cell, x, y)
            u = _seen_from(union, cell, facing, x, y)[0]
            wide_tree.expect(union.pool.forest, union.envelopes[cell.outline, facing], u, True)


@inline
def expect_insert(union: DiskUnion, x: float, y: float) -> None:
    """The same for an insert that is not lazy."""
    if union.used.cells > _FEW_CELLS:
        cell_grid.expect_block(union.table, union.side, x, y)
        return
    for cell in union.cells[: union.used.cells]:
        if cell.outline != NONE and cell.x == corner_of(x, union.side) and cell.y == corner_of(y, union.side):
            for facing in range(_FACINGS):
                u = _seen_from(union, cell, facing, x, y)[0]
                wide_tree.expect(union.pool.forest, union.envelopes[cell.outline, facing], u, False)


@inline
def clear(union: DiskUnion) -> int:
    """Remove all disks, at the cost of what the union holds. Returns the steps taken."""
    steps = union.used.cells
    for cell in range(steps):
        union.table[union.cells[cell].place] = 0
    union.used.cells = union.used.disks = union.used.outlines = 0
    union.pool.forest.cursor.nodes_used = 0
    return steps
