"""Inserting a site into a weighted Voronoi diagram: flood the sectors that lose area, then replace them."""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, inline
from finetsp.algorithms.structures.polar import (
    AT_INFINITY,
    FULL_TURN,
    INFINITY,
    Offset,
    cut,
    direction,
    offset,
    pseudo_angle,
    upper_envelope,
)
from finetsp.algorithms.structures.voronoi_history import NONE, born_sector, child_at, locate

# A new site is dropped if it would win by less than this share of the diameter. An old one is hidden if it
# wins by less than this share of its distance to the new one: an absolute margin fails on near-duplicates.
TOLERANCE = 1e-12

# Where a thin cell is seen end-on, rounding can land a flood in the wrong sector of it. This many sectors on
# each side are then examined too.
_DETOUR = 12

DONE, NEED_SECTORS, NEED_SCRATCH = range(3)
USED, FLOODS, STEPS = range(3)  # The entries of Builder.counters.

# What a sector loses: the angles between p and q if `inside`, and otherwise those outside them.
LOSS = np.dtype([("p", "f8"), ("q", "f8"), ("sector", "i4"), ("inside", "?")], align=True)


class Builder(NamedTuple):
    sites: Array
    sectors: Array
    counters: Array
    margin: float  # TOLERANCE times the diameter.
    queue: Array
    losses: Array
    rivals: Array
    pieces: Array


@inline
def _offset(sites: Array, site: int, other: int) -> Offset:
    if other == INFINITY:
        return AT_INFINITY
    here, there = sites[site], sites[other]
    return offset(there.x - here.x, there.y - here.y, there.weight - here.weight)


@inline
def _hides(to_new: Offset) -> bool:
    dx, dy, delta, square = to_new
    return delta <= 0.0 and square <= 2.0 * TOLERANCE * (dx * dx + dy * dy)


@inline
def _is_hidden(to_new: Offset, margin: float) -> bool:
    return norm(to_new[0], to_new[1]) - to_new[2] <= margin


# A live sector has no killer and no child, so an insert keeps its notes in those two fields. Fields of their own would
# make each sector, of which nearly all are dead, a fifth larger or more. These accessors are the only code that knows.


@inline
def _mark_of_this_flood(builder: Builder) -> int:
    return -1 - builder.counters[FLOODS]


@inline
def _is_queued(builder: Builder, sector: int) -> bool:
    return builder.sectors[sector].killer == _mark_of_this_flood(builder)


@inline
def _note_as_queued(builder: Builder, sector: int) -> None:
    builder.sectors[sector].killer = _mark_of_this_flood(builder)


@inline
def _is_known_to_lose(builder: Builder, sector: int) -> bool:
    return builder.sectors[sector].child == _mark_of_this_flood(builder)


@inline
def _note_as_losing(builder: Builder, sector: int) -> None:
    builder.sectors[sector].child = _mark_of_this_flood(builder)


@inline
def _note_its_loss(builder: Builder, number: int) -> None:
    """From the death of the loss's sector until that has children."""
    builder.sectors[builder.losses[number].sector].child = number


@inline
def _noted_loss(builder: Builder, sector: int) -> Any:
    return builder.losses[builder.sectors[sector].child]


@inline
def _enqueue(builder: Builder, size: int, sector: int) -> int:
    if _is_queued(builder, sector):
        return size
    _note_as_queued(builder, sector)
    builder.queue[size] = sector
    return size + 1


@inline
def _across(builder: Builder, sector: int, angle: float) -> int:
    """The live sector on the far side of this sector's boundary, at this angle."""
    sites, sectors = builder.sites, builder.sectors
    site, other = sectors[sector].owner, sectors[sector].neighbour
    dx, dy, delta, square = _offset(sites, site, other)
    while sites[other].hidden_by != NONE:
        other = sites[other].hidden_by
    ux, uy = direction(angle)
    f = max(0.0, 2.0 * (dx * ux + dy * uy - delta) / square)
    seen = pseudo_angle(ux - f * (sites[other].x - sites[site].x), uy - f * (sites[other].y - sites[site].y))
    found, steps = born_sector(sites, sectors, other, seen)
    while sectors[found].killer >= 0:
        found = child_at(sectors, found, seen)
        steps += 1
    builder.counters[STEPS] += steps
    return found


@inline
def _loss(builder: Builder, new: int, index: int) -> tuple[float, float, bool, bool]:
    """What the sector loses to the new site, as in LOSS, and whether that is anything."""
    sector = builder.sectors[index]
    to_new = _offset(builder.sites, sector.owner, new)
    if _hides(to_new):
        return sector.low, sector.high, True, True
    p, q, inside = cut(to_new, _offset(builder.sites, sector.owner, sector.neighbour), sector.low, sector.high)
    return p, q, inside, p < q if inside else sector.low < p or q < sector.high


@inline
def _enter(builder: Builder, new: int, queued: int, index: int) -> int:
    """Queue a sector that must lose area."""
    sectors = builder.sectors
    if _is_known_to_lose(builder, index):
        return queued
    queued = _enqueue(builder, queued, index)
    if _loss(builder, new, index)[3]:
        _note_as_losing(builder, index)
        return queued
    before = after = index
    for _ in range(_DETOUR):
        before, after = sectors[before].before, sectors[after].after
        queued = _enqueue(builder, _enqueue(builder, queued, before), after)
    return queued


@inline
def _flood(builder: Builder, new: int, start: int) -> tuple[int, int]:
    """List the losses to the new site without changing any cell.

    Returns the number of sectors examined and the number that lose. The first is -1 if room ran out; the
    second is 0 if the new site has no cell.
    """
    sites, sectors = builder.sites, builder.sectors
    builder.counters[FLOODS] += 1
    examined, queued, lost = 0, _enter(builder, new, 0, start), 0
    while examined < queued:
        if queued + 4 * _DETOUR + 4 > len(builder.queue):
            return -1, 0
        index = builder.queue[examined]
        sector = sectors[index]
        examined += 1
        p, q, inside, loses = _loss(builder, new, index)
        if not loses:
            continue
        if _is_hidden(_offset(sites, sector.owner, new), builder.margin):
            return examined, 0
        loss = builder.losses[lost]
        loss.p, loss.q, loss.inside, loss.sector = p, q, inside, index
        _note_as_losing(builder, index)
        lost += 1
        queued = _enqueue(builder, _enqueue(builder, queued, sector.before), sector.after)
        if sector.neighbour == INFINITY:
            continue
        borders = sector.low, p, q, sector.high
        for part in range(3):
            low, high = borders[part], borders[part + 1]
            if low < high and inside == (part == 1):
                queued = _enter(builder, new, queued, _across(builder, index, 0.5 * (low + high)))
    return examined, lost


@inline
def _list_rivals(builder: Builder, new: int, examined: int) -> int:
    """The new cell's possible neighbours: infinity, and the flooded sites that stay visible."""
    sites, rivals = builder.sites, builder.rivals
    rivals[0].dx, rivals[0].dy, rivals[0].delta, rivals[0].square = AT_INFINITY
    rivals[0].site = INFINITY
    count = 1
    for index in builder.queue[:examined]:
        site = builder.sectors[index].owner
        if sites[site].seen != builder.counters[FLOODS]:
            sites[site].seen = builder.counters[FLOODS]
            to_new = _offset(sites, site, new)
            if not _hides(to_new) and to_new[3] > 0.0:
                rival = rivals[count]
                rival.dx, rival.dy, rival.delta, rival.square = _offset(sites, new, site)
                rival.site = site
                count += 1
    return count


@inline
def _add_sector(builder: Builder, owner: int, neighbour: int, low: float, high: float) -> None:
    index = builder.counters[USED]
    sector = builder.sectors[index]
    sector.low, sector.high, sector.owner, sector.neighbour = low, high, owner, neighbour
    sector.killer, sector.child, sector.before, sector.after = NONE, NONE, index - 1, index + 1
    builder.counters[USED] += 1


@inline
def _link(sectors: Array, before: int, after: int) -> None:
    sectors[before].after = after
    sectors[after].before = before


@inline
def _replace_run(builder: Builder, new: int, head: int) -> None:
    """Give children to a run of adjacent dying sectors, merging those with the same neighbour."""
    sectors, counters = builder.sectors, builder.counters
    first, index = counters[USED], head
    while True:
        old = sectors[index]
        loss = _noted_loss(builder, index)
        for part in range(3):
            low = old.low if part == 0 else loss.p if part == 1 else loss.q
            high = loss.p if part == 0 else loss.q if part == 1 else old.high
            if low < high:
                neighbour = new if loss.inside == (part == 1) else old.neighbour
                if counters[USED] > first and sectors[counters[USED] - 1].neighbour == neighbour:
                    sectors[counters[USED] - 1].high = high
                else:
                    _add_sector(builder, old.owner, neighbour, low, high)
                if low == old.low:
                    old.child = counters[USED] - 1
        index = old.after
        if old.high == FULL_TURN or sectors[index].killer != new:
            break
    last = counters[USED] - 1
    if index == head:
        _link(sectors, last, first)
    else:
        _link(sectors, sectors[head].before, first)
        _link(sectors, last, index)


@inline
def _commit(builder: Builder, new: int, lost: int) -> None:
    sites, sectors = builder.sites, builder.sectors
    for number in range(lost):
        sectors[builder.losses[number].sector].killer = new
        _note_its_loss(builder, number)
    for number in range(lost):
        index = np.int64(builder.losses[number].sector)
        sector = sectors[index]
        if _hides(_offset(sites, sector.owner, new)):
            sites[sector.owner].hidden_by, sector.child = new, NONE
        elif sector.low == 0.0 or sectors[sector.before].killer != new:
            _replace_run(builder, new, int(index))


@inline
def insert(builder: Builder, new: int) -> int:
    """Insert the site, or say what to enlarge; in that case the diagram is as it was."""
    sites, counters = builder.sites, builder.counters
    examined = lost = 0
    if new > 0:
        start, distance, steps = locate(sites, builder.sectors, sites[new].x, sites[new].y)
        counters[STEPS] += steps
        if distance > sites[new].weight + builder.margin:
            examined, lost = _flood(builder, new, start)
            if examined < 0:
                return NEED_SCRATCH
        if lost == 0:
            sites[new].hidden_by = builder.sectors[start].owner
            counters[STEPS] += examined
            return DONE
    row, size, steps = upper_envelope(builder.rivals, _list_rivals(builder, new, examined), builder.pieces)
    counters[STEPS] += examined + steps + lost
    if size < 0:
        return NEED_SCRATCH
    if counters[USED] + size + 3 * lost > len(builder.sectors):
        return NEED_SECTORS
    _commit(builder, new, lost)
    first, low = counters[USED], 0.0
    for piece in builder.pieces[row, :size]:
        _add_sector(builder, new, builder.rivals[piece.rival].site, low, piece.end)
        low = piece.end
    sites[new].first, sites[new].last = first, counters[USED] - 1
    _link(builder.sectors, counters[USED] - 1, first)
    return DONE
