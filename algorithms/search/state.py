"""All that the pruned search keeps, so that it can stop after any step and go on. docs/pruned.md has the proof.

An *exchange* enters a tour edge at one end and removes it. It then adds an edge from the other end to the next entry,
or back *home*, to the first entry of its cycle. The search holds a frame for each exchange.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.signatures import MAX_K
from finetsp.algorithms.model.move import DISCOUNT
from finetsp.algorithms.runtime.jit import Array, inline
from finetsp.algorithms.search.ring import Ring
from finetsp.algorithms.search.subtours import new_subtours

BETWEEN_STARTS = -1  # As a depth.
ENDLESS = 2**62  # As a number of steps.


def gain_type(weight_type: Any) -> type:
    return np.float64 if weight_type.kind == "f" else np.int64


def _frame_type(gain: type) -> Any:
    fields = [
        ("entry", "i8"),  # The end at which this exchange enters its edge.
        ("first", "i8"),  # The depth at which its cycle began.
        ("gain", gain),  # Of all exchanges so far, once this edge is removed.
        ("closed", gain),  # The same, less the edge that leads home.
        ("bar", gain),  # What must be left of the gain once the next edge is added.
        ("share", gain),  # How that bar rises with each exchange.
        ("neighbours_left", "i8"),  # How many ends of light neighbours are still to be tried.
        ("restarts_left", "i8"),  # How many ends are still to be tried as the start of another cycle.
        ("bridge_from", "i8"),  # The position from which a last cycle of two exchanges is still to be sought, or 0.
    ]
    return np.dtype(fields)


# The caller's orders. Kernels only read them, and `give_orders` sets them.
_ORDERS = [
    ("discount", "f8"),  # The share by which a removed weight counts for less.
    ("patience", "i8"),  # The allowance of each new start.
    ("moves_wanted", "i8"),  # With 0, the tour stays as it is, and the best move from all starts is kept.
]


def _state_type(gain: type) -> Any:
    """The other fields are the kernels'. A caller reads them, and asks for a change by a call in `steering.py`."""
    fields = [
        ("depth", "i8"),
        ("best_gain", gain),  # 0 until a move is found.
        ("heaviest", gain),  # No edge of the tour counts for more.
        ("heaviest_at", "i8"),
        ("version", "i8"),  # It changes with the tour.
        ("start", "i8"),  # The vertex that is being searched from.
        ("has_second_edge", "i8"),  # Whether that vertex's other edge is still to come.
        ("start_steps", "i8"),  # Spent on the edge that is being searched from.
        ("allowance", "i8"),  # Once it has spent this many, the search stops for its caller to decide.
        ("is_guided", "i8"),  # Whether the guide is for this start.
        ("queue_head", "i8"),
        ("waiting", "i8"),
        ("moves_made", "i8"),
        ("idle", "i8"),  # The steps since the last move was made.
        ("seams", "i8", MAX_K),  # Scratch, for making a move.
    ]
    return np.dtype([*_ORDERS, *fields])


class Search(NamedTuple):
    ring: Ring
    frames: Array
    state: Any  # One record.
    trial: Any  # The sub-tours of the exchanges that were last looked at.
    best: Any  # The same for the best move.
    found: Array  # Per depth: the light neighbours.
    values: Array  # Their weights.
    queue: Array  # A ring of the vertices to start from.
    is_queued: Array


def new_search(n: int, k: int, weight_type: Any) -> Search:
    gain = gain_type(weight_type)
    state = np.zeros(1, _state_type(gain))[0]
    state["discount"] = DISCOUNT if weight_type.kind == "f" else 0.0
    return Search(
        ring=Ring(np.empty(n + 1, np.int32), np.empty(n, np.int32), np.empty(n, weight_type)),
        frames=np.zeros(k, _frame_type(gain)),
        state=state,
        trial=new_subtours(),
        best=new_subtours(),
        found=np.empty((k - 1, n + 1), np.int32),
        values=np.empty((k - 1, n + 1), weight_type),
        queue=np.empty(n, np.int32),
        is_queued=np.empty(n, np.bool_),
    )


@inline
def is_unused(frames: Array, end: int, size: int) -> bool:
    """Whether none of the first `size` exchanges removes this end's edge."""
    unused = True
    for depth in range(size):
        unused &= frames[depth].entry >> 1 != end >> 1  # Without a branch, since it cannot be predicted.
    return unused


@inline
def share_of(gain: Any, exchanges: int) -> Any:
    """Rounded down, in either type."""
    if isinstance(gain, float):
        return gain / exchanges - 1e-15 * abs(gain)
    return gain // exchanges


@inline
def set_bar(frames: Array, depth: int, best_gain: Any, k: int) -> None:
    """Each exchange of a cycle must earn its share of what the cycles before it lack to beat the best move."""
    frame = frames[depth]
    before = frames[frame.first - 1].closed if frame.first else 0
    frame.share = share_of(best_gain - before, k - frame.first)
    frame.bar = before + (depth + 1 - frame.first) * frame.share
