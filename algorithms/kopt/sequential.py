"""The best move whose removed and added edges form one alternating cycle, by pruned depth-first search.

A cycle of j exchanges with gain G has a start from which every prefix of i exchanges gains at least iG/j. So
the best gain so far limits how heavy the next added edge can be, and only that light a neighbour is tried.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import DISCOUNT
from finetsp.algorithms.model.weights import weight
from finetsp.algorithms.runtime.jit import Array, helper, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import SLICE_STEPS, Progress
from finetsp.algorithms.structures.neighbours import Neighbours, lighter_than, new_neighbours

_START, _DEPTH, _WINNER, _LONGEST, _SCANNED = range(5)
_ENTRY, _CURSOR, _RANK, _PARTNER, _CUTS, _SIGNATURE = range(6)
_BEST, _SHARE = -1, -2
_CELLS_PER_STEP = 4  # Scanning this many weights of a row takes as long as one step of the search.


class _Search(NamedTuple):
    """An end of a tour edge is twice the edge's position, plus 1 for its head."""

    order: Array  # With the first vertex repeated at the end.
    position: Array
    removed: Array  # What removing each edge counts for.
    state: Array
    path: Array  # Per depth: the end at which the cycle enters an edge, and the neighbours left. Then scratch.
    gain: Array  # Per depth: the gain once that edge is removed. Last, the best gain and a k-th of it.
    found: Array  # Per depth: the light neighbours.


@kernel
def _load_tour(near: Neighbours, search: _Search, order: Array, discount: float) -> None:
    n, longest = len(order), 0
    search.order[n] = order[0]
    for at in range(n):
        search.order[at], search.position[np.uint64(order[at])] = order[at], at
    for at in range(n):
        search.removed[at] = value = weight(near.weights, search.order[at], search.order[at + 1])
        if discount:
            search.removed[at] = value - discount * abs(value)
        longest = at if search.removed[at] > search.removed[longest] else longest
    search.state[_LONGEST] = longest


@inline
def _vertex(search: _Search, end: int) -> int:
    return search.order[np.uint64((end + 1) >> 1)]


@inline
def _set_best(search: _Search, gain: Any, k: int) -> None:
    search.gain[_BEST], search.gain[_SHARE] = gain, gain / k * (1.0 - 1e-15)  # Rounded down, in either type.


@helper
def _record(search: _Search, size: int) -> bool:
    """Keep the cycle of the first `size` edges as the best move, if it leaves one tour."""
    entry, rank, partner = search.path[_ENTRY], search.path[_RANK], search.path[_PARTNER]
    for d in range(size):
        rank[d] = entry[d] & 1
        for other in range(size):
            rank[d] += 2 * (entry[other] < entry[d])
    for d in range(size):
        a, b = rank[d] ^ 1, rank[d + 1 if d + 1 < size else 0]
        partner[a], partner[b] = b, a
    end, paths = partner[0], 1
    while end != 2 * size - 1:
        end, paths = partner[end + 1 if end & 1 else end - 1], paths + 1
    if paths < size:
        return False
    for d in range(size):
        search.path[_CUTS, rank[d] >> 1] = entry[d] >> 1
    for end in range(2 * size):
        search.path[_SIGNATURE, end] = partner[end]
    search.state[_WINNER] = size
    return True


@inline
def _open(near: Neighbours, search: _Search, depth: int) -> int:
    """List the vertices that the next added edge may lead to. Returns the steps taken."""
    vertex = _vertex(search, search.path[_ENTRY, depth] ^ 1)
    limit = search.gain[depth] - (depth + 1) * search.gain[_SHARE]
    size, steps = 0, 0
    if limit > near.lightest[np.uint64(vertex)]:
        size, steps = lighter_than(near, vertex, limit, search.found[depth])
        search.state[_SCANNED] += steps if steps == len(near.row) and not near.stretch else 0
    search.path[_CURSOR, depth] = 2 * size
    return steps + 1


@inline
def _extend(near: Neighbours, search: _Search, depth: int, k: int) -> bool:
    """Try the next neighbour and one of its two tour edges. True if the path has grown by that edge."""
    entry, n = search.path[_ENTRY], len(search.position)
    cursor = search.path[_CURSOR, depth] - 1
    search.path[_CURSOR, depth] = cursor - (k == 2)
    side = (entry[0] ^ 1 if k == 2 else cursor) & 1  # A 2-move enters one edge at the tail and one at the head.
    start, vertex = _vertex(search, entry[depth] ^ 1), search.found[depth, np.uint64(cursor >> 1)]
    at = search.position[np.uint64(vertex)]
    apart = abs(at - search.position[np.uint64(start)])
    if apart <= 1 or apart == n - 1:
        return False
    edge = at - side if at >= side else n - 1
    for d in range(depth + 1):
        if entry[d] >> 1 == edge:
            return False
    gain = search.gain[depth] - weight(near.weights, start, vertex)
    if gain <= (depth + 1) * search.gain[_SHARE]:
        return False
    entry[depth + 1] = end = 2 * edge + side
    search.gain[depth + 1] = gain = gain + search.removed[np.uint64(edge)]
    gain -= weight(near.weights, _vertex(search, end ^ 1), _vertex(search, entry[0]))
    if gain > search.gain[_BEST] and _record(search, depth + 2):
        _set_best(search, gain, k)
    return True


@kernel
def _advance(near: Neighbours, search: _Search, k: int, budget: int) -> int:
    """Go on from where the last call stopped. The longest edge goes first, as it promises the most."""
    state, n, steps = search.state, len(search.position), 0
    start, depth = state[_START], state[_DEPTH]
    _set_best(search, search.gain[_BEST], k)
    while steps < budget and (depth >= 0 or start < 2 * n):
        if depth < 0:
            end = 2 * state[_LONGEST] + start
            search.path[_ENTRY, 0] = end = end if end < 2 * n else end - 2 * n
            search.gain[0], start = search.removed[np.uint64(end >> 1)], start + 1
        elif search.path[_CURSOR, depth] == 0:
            depth -= 1
            continue
        else:
            steps += 1
            if not _extend(near, search, depth, k) or depth + 2 == k:
                continue
        steps += _open(near, search, depth + 1)
        depth += search.path[_CURSOR, depth + 1] > 0
    state[_START], state[_DEPTH] = start, depth
    return steps


class SequentialSearch:
    """Searches any number of tours of one instance, in O(kn) space. `effort` is what the last one took."""

    def __init__(self, instance: Instance, k: int) -> None:
        n, dtype = instance.n, instance.weights.matrix.dtype
        self._k, self._near, self.effort = k, new_neighbours(instance), 0
        self._discount = DISCOUNT if dtype.kind == "f" else 0.0
        self._search = _Search(
            order=np.empty(n + 1, np.int64),
            position=np.empty(n, np.int64),
            removed=np.empty(n, dtype),
            state=np.zeros(5, np.int64),
            path=np.zeros((6, 2 * k), np.int64),
            gain=np.zeros(k + 2, np.float64 if self._discount else np.int64),
            found=np.empty((k - 1, n + 1), np.int64),
        )

    def best(self, order: Array, budget: int = 2**62) -> Best | None:
        """The best such move of at most k edges, or None if that takes more effort than the budget."""
        search, state, n = self._search, self._search.state, len(order)
        _load_tour(self._near, search, order, self._discount)
        state[_WINNER] = state[_SCANNED] = search.gain[_BEST] = self.effort = 0
        done = 2 * n
        count(done)
        with Progress("k-moves", 2 * n) as progress:
            for size in range(2, self._k + 1):  # Small moves are quick to find, and prune the large ones.
                state[_START], state[_DEPTH] = 0, -1
                while state[_START] < 2 * n or state[_DEPTH] >= 0:
                    if self.effort >= budget:
                        return None
                    steps = _advance(self._near, search, size, min(budget - self.effort, SLICE_STEPS))
                    count(steps)
                    done += steps
                    scanned = int(state[_SCANNED])
                    self.effort = done - scanned + scanned // _CELLS_PER_STEP
                    progress.reach(state[_START] if size == self._k else 0)
        size, (cuts, signature) = state[_WINNER], search.path[_CUTS:].tolist()
        return Best(-search.gain[_BEST].item(), tuple(cuts[:size]), tuple(signature[: 2 * size]))
