"""Loading a tour into the pruned search, and making its best move in place."""

import numpy as np

from finetsp.algorithms.model.move import discounted_value
from finetsp.algorithms.model.weights import weight
from finetsp.algorithms.runtime.jit import Array, as_index, helper, inline, kernel
from finetsp.algorithms.search.neighbours import Neighbours, note_tour_edge
from finetsp.algorithms.search.ring import vertex_at
from finetsp.algorithms.search.state import BETWEEN_STARTS, Search
from finetsp.algorithms.search.subtours import far_end, piece_at

_MOVED_PER_STEP = 4  # Moving this many vertices takes as long as one step of the search.


@inline
def _weigh_edge(near: Neighbours, search: Search, at: int) -> None:
    ring, state = search.ring, search.state
    tail, head = vertex_at(ring, 2 * at), vertex_at(ring, 2 * at + 1)
    value = weight(near.weights, tail, head)
    ring.removed[at] = discounted_value(value)
    note_tour_edge(near.space, tail, value)
    note_tour_edge(near.space, head, value)
    if ring.removed[at] > state.heaviest:
        state.heaviest, state.heaviest_at = ring.removed[at], at


@kernel
def load_tour(near: Neighbours, search: Search, order: Array) -> None:
    """Begin anew, on this tour."""
    ring, state, n = search.ring, search.state, len(order)
    state.depth = BETWEEN_STARTS
    state.best_gain = state.has_second_edge = state.idle = state.moves_made = search.best.cuts = 0
    state.version += 1
    for node in range(len(near.space.reach)):
        near.space.reach[node] = 0.0
    for at in range(n):
        ring.order[at] = order[at]
        ring.position[np.uint64(order[at])] = at
    ring.order[n] = order[0]
    state.heaviest = weight(near.weights, vertex_at(ring, 0), vertex_at(ring, 1))
    state.heaviest_at = 0
    for at in range(n):
        _weigh_edge(near, search, at)


@inline
def _wrapped(at: int, n: int) -> int:
    return np.uint64(at if at < n else at - n)  # type: ignore[return-value]


@inline
def _collect_pieces(search: Search, kept: int) -> int:
    """List the vertices of all other pieces in their new order, each with the edge that leads to it."""
    ring, move, n = search.ring, search.best, len(search.ring.position)
    vertices, values = search.found[0], search.values[0]
    end, moved = far_end(2 * kept + 1, move.cuts), 0
    for seam in range(move.cuts - 1):
        search.state.seams[seam] = moved
        end = move.partner[end]
        piece, is_forward = piece_at(end, move.cuts), end & 1
        low, high = move.edge[piece] + 1, move.edge[piece + 1]
        for step in range(high - low + 1):
            at = low + step if is_forward else high - step
            vertices[moved] = ring.order[_wrapped(at, n)]
            values[moved] = ring.removed[_wrapped(at - is_forward, n)]
            moved += 1
        end = far_end(end, move.cuts)
    search.state.seams[move.cuts - 1] = moved
    return moved


@helper
def make_best_move(near: Neighbours, search: Search) -> int:
    """The longest piece of the tour stays, and the others are written after it. Their ends are queued again."""
    ring, move, state, n = search.ring, search.best, search.state, len(search.ring.position)
    kept = 0
    for piece in range(1, move.cuts):
        if move.edge[piece + 1] - move.edge[piece] > move.edge[kept + 1] - move.edge[kept]:
            kept = piece
    moved, start = _collect_pieces(search, kept), move.edge[kept + 1] % n
    vertices, values = search.found[0], search.values[0]
    for step in range(moved):
        at = _wrapped(start + 1 + step, n)
        ring.order[at] = vertices[step]
        ring.position[np.uint64(vertices[step])] = at
        ring.removed[_wrapped(start + step, n)] = values[step]
    ring.order[n] = ring.order[0]
    for seam in range(move.cuts):
        at = (start + state.seams[seam]) % n
        _weigh_edge(near, search, at)
        for vertex in (as_index(ring.order[at]), as_index(ring.order[at + 1])):
            if not search.is_queued[vertex]:
                search.is_queued[vertex] = True
                search.queue[(state.queue_head + state.waiting) % n] = vertex
                state.waiting += 1
    state.best_gain = 0
    state.version += 1
    state.moves_made += 1
    return 1 + moved // _MOVED_PER_STEP
