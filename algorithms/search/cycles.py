"""A depth-first search for the best move of exactly k exchanges, in any number of alternating cycles.

Order a move's cycles by falling gain per exchange, and start each where every prefix earns its share of that
cycle's gain. Then each prefix clears a bar that the best gain so far sets, and only light edges can be added.

Moves of up to three edges have one cycle. For those, `large` is None, and Numba compiles nothing that uses it.
"""

from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.weights import Weights, weight
from finetsp.algorithms.runtime.jit import as_index, inline, kernel
from finetsp.algorithms.search.bridges import Bridges, plan_next_cycle, seek_bridge
from finetsp.algorithms.search.guide import Guide, last_neighbours
from finetsp.algorithms.search.neighbours import NO_TARGET, Neighbours, lighter_than
from finetsp.algorithms.search.offers import offer
from finetsp.algorithms.search.reconnect import make_best_move
from finetsp.algorithms.search.ring import HEAD, TAIL, are_apart, end_at, vertex_at
from finetsp.algorithms.search.state import Search, is_unused, set_bar


class LargeMoves(NamedTuple):
    """What only moves of four edges or more need."""

    bridges: Bridges
    guide: Guide


@inline
def _close(weights: Weights, search: Search, large: LargeMoves | None, depth: int, k: int) -> int:
    """Lead the cycle home from this depth. It may then be the best move, or be followed by more. Returns the steps."""
    ring, frame, size = search.ring, search.frames[depth], depth + 1
    vertex, home = vertex_at(ring, frame.entry ^ 1), vertex_at(ring, search.frames[frame.first].entry)
    frame.closed = frame.gain - weight(weights, vertex, home)
    is_better = frame.closed > search.state.best_gain
    has_room = size + 2 <= k
    if not (is_better or (has_room and frame.closed > frame.bar)) or not are_apart(ring, vertex, home):
        return 0
    if is_better:
        offer(weights, search, size, frame.closed, k)
    if large is not None:  # noqa: SIM102
        if has_room and frame.closed > frame.bar:
            plan_next_cycle(weights, search, large.bridges, depth, k)
    return size


@inline
def _try_last_exchanges(weights: Weights, search: Search, listed: int, k: int) -> None:
    """Each listed neighbour ends the move, by either of its edges. So no frame is searched from."""
    ring, frames, depth = search.ring, search.frames, k - 2
    frame = frames[depth]
    vertex, home = vertex_at(ring, frame.entry ^ 1), vertex_at(ring, frames[frame.first].entry)
    for at in range(listed):
        neighbour = as_index(search.found[depth, at])
        for side in range(2):
            if k == 2 and side == frame.entry & 1:  # A 2-move enters one edge at its tail and one at its head.
                continue
            end = end_at(ring, neighbour, side)
            gain = frame.gain - search.values[depth, at] + ring.removed[np.uint64(end >> 1)]
            gain -= weight(weights, vertex_at(ring, end ^ 1), home)
            if gain > search.state.best_gain and is_unused(frames, end, k - 1) and are_apart(ring, vertex, neighbour):
                frames[k - 1].entry, frames[k - 1].first = end, frame.first
                offer(weights, search, k, gain, k)


@inline
def _arrive(near: Neighbours, search: Search, large: LargeMoves | None, depth: int, k: int) -> int:
    """An edge has been removed. Close the cycle here, and list where the next added edge may lead."""
    frame, state, steps = search.frames[depth], search.state, 1
    frame.neighbours_left = frame.restarts_left = frame.bridge_from = 0
    vertex, limit, slack = vertex_at(search.ring, frame.entry ^ 1), frame.gain - frame.bar, frame.gain - state.best_gain
    is_last, target = depth + 2 == k, NO_TARGET
    is_known = False  # Whether the guide knows all last exchanges that are worth trying.
    if large is not None:  # noqa: SIM102
        if state.is_guided and frame.first == 0:  # The guide comes after the first frame.
            if large.guide.way_home[k - 1 - depth, vertex] >= max(limit, slack):
                return steps
            is_known = is_last and slack <= large.guide.last.floors[vertex]
    if depth > frame.first:
        steps += _close(near.weights, search, large, depth, k)
    if limit <= near.lightest[np.uint64(vertex)]:
        return steps
    if is_last and k > 2:
        target = vertex_at(search.ring, search.frames[frame.first].entry)
    found, values = search.found[depth], search.values[depth]
    listed = spent = 0
    if not is_known:
        listed, spent = lighter_than(near, vertex, limit, target, slack, found, values)
    elif large is not None:
        listed = last_neighbours(large.guide, near.weights, vertex, slack, found, values)
    if is_last:
        _try_last_exchanges(near.weights, search, listed, k)
        return steps + spent + listed
    frame.neighbours_left = 2 * listed
    return steps + spent


@inline
def _follow_neighbour(search: Search, depth: int) -> bool:
    """Add the edge to the next light neighbour, and remove one of its edges. False if that leads nowhere."""
    ring, frame, child = search.ring, search.frames[depth], search.frames[depth + 1]
    frame.neighbours_left -= 1
    at, side = frame.neighbours_left >> 1, frame.neighbours_left & 1
    neighbour, gain = as_index(search.found[depth, at]), frame.gain - search.values[depth, at]
    if gain <= frame.bar or not are_apart(ring, vertex_at(ring, frame.entry ^ 1), neighbour):
        return False
    child.entry, child.first = end_at(ring, neighbour, side), frame.first
    child.gain = gain + ring.removed[np.uint64(child.entry >> 1)]
    child.share, child.bar = frame.share, frame.bar + frame.share
    return is_unused(search.frames, child.entry, depth + 1)


@inline
def _begin_cycle(search: Search, depth: int, end: int, k: int) -> bool:
    """Remove the first edge of a cycle. False if it is removed already."""
    frame = search.frames[depth]
    frame.entry, frame.first = end, depth
    frame.gain = search.ring.removed[np.uint64(end >> 1)]
    if depth:
        frame.gain += search.frames[depth - 1].closed
    set_bar(search.frames, depth, search.state.best_gain, k)
    return is_unused(search.frames, end, depth)


@inline
def _next_start(search: Search) -> int:
    """The end at which the next search enters the tour: each queued vertex's two, in turn."""
    state = search.state
    if state.has_second_edge:
        state.has_second_edge = False
        return end_at(search.ring, state.start, HEAD)
    state.start, state.has_second_edge = search.queue[state.queue_head], True
    search.is_queued[state.start] = False
    state.queue_head = state.queue_head + 1 if state.queue_head + 1 < len(search.queue) else 0
    state.waiting -= 1
    return end_at(search.ring, state.start, TAIL)


@kernel
def advance(near: Neighbours, search: Search, large: LargeMoves | None, k: int, budget: int) -> int:
    """Search from the queued vertices, going on from where the last call stopped. Returns the steps taken.

    If moves are wanted, the best from each vertex is made at once. It stops early at a start that has spent its
    allowance.
    """
    state = search.state
    depth, steps = state.depth, 0
    moved_at, started_at = -state.idle, -state.start_steps
    stop = budget if depth < 0 else min(budget, started_at + state.allowance)
    while steps < stop:
        if depth < 0:
            if state.moves_wanted and state.best_gain and not state.has_second_edge:
                steps += make_best_move(near, search)
                moved_at = steps
                if state.moves_made == state.moves_wanted:
                    break
            if not (state.has_second_edge or state.waiting):
                break
            state.allowance, state.is_guided = state.patience, False
            started_at, stop = steps, min(budget, steps + state.patience)
            goes_on = _begin_cycle(search, 0, _next_start(search), k)
        else:
            frame = search.frames[depth]
            if large is not None:  # noqa: SIM102
                if frame.bridge_from:
                    steps += seek_bridge(near, search, large.bridges, depth, stop - steps)
                    continue
            if frame.neighbours_left:
                goes_on = _follow_neighbour(search, depth)
            elif frame.restarts_left:
                frame.restarts_left -= 1
                goes_on = _begin_cycle(search, depth + 1, frame.restarts_left, k)
            else:
                depth -= 1
                continue
            steps += 1
        if goes_on:
            depth += 1
            steps += _arrive(near, search, large, depth, k)
    state.depth, state.idle, state.start_steps = depth, steps - moved_at, steps - started_at
    return steps
