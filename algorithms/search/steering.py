"""All that a caller may change in a pruned search, between two calls of its kernel."""

from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.search.state import BETWEEN_STARTS, ENDLESS, Search


def give_orders(search: Search, moves_wanted: int, patience: int) -> None:
    search.state["moves_wanted"] = moves_wanted
    search.state["patience"] = patience


def queue_starts(search: Search, vertices: Array, first: int) -> None:
    """Search from these vertices in turn, beginning with the one at `first`."""
    search.queue[: len(vertices)] = vertices
    search.is_queued[:] = False
    search.is_queued[vertices] = True
    search.state["queue_head"] = first
    search.state["waiting"] = len(vertices)


def leave_this_start(search: Search) -> None:
    search.state["depth"] = BETWEEN_STARTS
    search.state["has_second_edge"] = False


def go_on_with_a_guide(search: Search, effort: int) -> None:
    """The guide has been filled for this start, with this effort."""
    search.state["is_guided"] = True
    search.state["allowance"] = ENDLESS
    search.state["idle"] += effort
