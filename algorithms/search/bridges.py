"""Moves of several cycles: whether a closed cycle may be followed by another, and the search for a last one.

A last cycle of two exchanges is a *bridge*. It must join two sub-tours, so one of its edges lies in the smaller.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.signatures import MAX_K
from finetsp.algorithms.model.weights import Weights, weight
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline
from finetsp.algorithms.search.memo import Memo, new_memo, remember
from finetsp.algorithms.search.neighbours import Neighbours, search_neighbours
from finetsp.algorithms.search.offers import offer
from finetsp.algorithms.search.ring import Ring, are_apart, end_at, vertex_at
from finetsp.algorithms.search.state import Search, gain_type, is_unused, share_of
from finetsp.algorithms.search.subtours import find_subtours, new_subtours

_PARTNERS = 16  # Remembered per edge.


class Bridges(NamedTuple):
    subtours: Any  # Those that are to be joined.
    partners: Memo  # Per edge: the ends at which a cheap bridge enters its other edge.
    versions: Array  # Per edge: the tour for which those were found.
    ends: Array  # All partners of one edge, and what each bridge costs.
    costs: Array
    terms: Array  # Scratch: the gain of each exchange of a cycle.


def new_bridges(n: int, weight_type: Any) -> Bridges:
    return Bridges(
        subtours=new_subtours(),
        partners=new_memo(n, _PARTNERS, weight_type),
        versions=np.zeros(n, np.int64),
        ends=np.empty(2 * n + 1, np.int32),
        costs=np.empty(2 * n + 1, weight_type),
        terms=np.empty(MAX_K, gain_type(weight_type)),
    )


@inline
def _is_canonical(weights: Weights, ring: Ring, cycle: Array, terms: Array) -> bool:
    """A cycle is found from several starts and in both directions. This accepts one way that always clears the bars."""
    size, lowest = len(cycle), 0
    for at in range(1, size):
        if cycle[at].entry < cycle[lowest].entry:
            lowest = at
    if cycle[lowest].entry & 1:
        return False
    total = 0
    for step in range(size):  # From the lowest edge on, so that every way rounds alike.
        entry, following = cycle[(lowest + step) % size].entry, cycle[(lowest + step + 1) % size].entry
        terms[step] = ring.removed[entry >> 1] - weight(weights, vertex_at(ring, entry ^ 1), vertex_at(ring, following))
        total += terms[step]
    share = share_of(total, size)
    start, surplus, least = 0, 0, 0
    for step in range(1, size):  # The way starts where the surplus over the shares is least.
        surplus += terms[step - 1] - share
        if surplus <= least:
            least, start = surplus, step
    return (lowest + start) % size == 0


@helper
def plan_next_cycle(weights: Weights, search: Search, bridges: Bridges, depth: int, k: int) -> None:
    """The cycle that closes at this depth has cleared its bar, and leaves room for two more exchanges."""
    frame, size, n = search.frames[depth], depth + 1, len(search.ring.position)
    if not _is_canonical(weights, search.ring, search.frames[frame.first : size], bridges.terms):
        return
    subtours = bridges.subtours
    find_subtours(search.frames, size, n, subtours)
    if subtours.count == 2 and size + 2 == k:
        frame.bridge_from = subtours.edge[0] + 1
    elif subtours.count <= k - size and subtours.smallest_size:  # Each sub-tour must lose an edge.
        frame.restarts_left = 2 * n


@inline
def _list_partners(near: Neighbours, search: Search, bridges: Bridges, edge: int, limit: Any) -> tuple[int, int]:
    """List all bridges with this edge that cost less than the limit, and remember a few. Also returns the steps."""
    ring, found, values = search.ring, search.found[-1], search.values[-1]  # That depth is idle meanwhile.
    tail, head = vertex_at(ring, 2 * edge), vertex_at(ring, 2 * edge + 1)
    slack = limit + ring.removed[edge]
    heaviest_added = slack + search.state.heaviest - near.lightest[tail]
    listed = steps = size = 0
    if heaviest_added > near.lightest[head]:
        listed, steps = search_neighbours(near, head, heaviest_added, tail, slack, found, values)
    for at in range(listed):
        neighbour = as_index(found[at])
        for side in range(2):
            end = end_at(ring, neighbour, side)
            other = vertex_at(ring, end ^ 1)
            cost = values[at] + weight(near.weights, other, tail) - ring.removed[end >> 1] - ring.removed[edge]
            if cost < limit and are_apart(ring, head, neighbour) and are_apart(ring, other, tail):
                bridges.ends[size], bridges.costs[size] = end, cost
                size += 1
    remember(bridges.partners, edge, limit, bridges.ends[:size], bridges.costs[:size])
    bridges.versions[edge] = search.state.version
    return size, steps + 2 * listed


@inline
def _loop_of(subtours: Any, edge: int) -> int:
    cuts_before = 0
    for cut in range(subtours.cuts):
        cuts_before += subtours.edge[cut] < edge
    return subtours.loop[cuts_before - 1 if cuts_before else subtours.cuts - 1]


@inline
def _try_edge(near: Neighbours, search: Search, bridges: Bridges, size: int, edge: int) -> int:
    """Offer each bridge from this edge to the other sub-tour that would make a better move."""
    frames, state, memo = search.frames, search.state, bridges.partners
    closed, steps = frames[size - 1].closed, 1
    ends, costs = memo.items[edge, : memo.sizes[edge]], memo.costs[edge]
    if bridges.versions[edge] != state.version or closed - state.best_gain > memo.floors[edge]:
        listed, spent = _list_partners(near, search, bridges, edge, closed - state.best_gain)
        ends, costs = bridges.ends[:listed], bridges.costs
        steps += spent
    for place in range(len(ends)):
        if closed - costs[place] > state.best_gain:
            end = as_index(ends[place])
            steps += 1
            if _loop_of(bridges.subtours, end >> 1) != bridges.subtours.smallest and is_unused(frames, end, size):
                frames[size].entry, frames[size + 1].entry = 2 * edge, end
                frames[size].first = frames[size + 1].first = size
                offer(near.weights, search, size + 2, closed - costs[place], size + 2)
    return steps


@helper
def seek_bridge(near: Neighbours, search: Search, bridges: Bridges, depth: int, budget: int) -> int:
    """Go on along the smaller sub-tour, for about this many steps. Returns the steps taken."""
    frame, subtours, n = search.frames[depth], bridges.subtours, len(search.ring.position)
    steps = 0
    for piece in range(subtours.cuts):
        if subtours.loop[piece] != subtours.smallest:
            continue
        for at in range(max(frame.bridge_from, subtours.edge[piece] + 1), subtours.edge[piece + 1]):
            if steps >= budget:
                frame.bridge_from = at
                return steps
            steps += _try_edge(near, search, bridges, depth + 1, at if at < n else at - n)
    frame.bridge_from = 0
    return steps
