"""For each signature, try every placement of its frozen edges, a block at a time."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.tandem.plans import Plan, Plans
from finetsp.algorithms.kopt.tandem.tables import Tables, best_last_column, lane_edge_of, new_tables, solve_block
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.lanes import LANES
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import slice_steps

UNKNOWN = -1
_STATE = np.dtype(
    [
        ("signature", "i8"),
        ("has_started", "i8"),  # Whether the tables hold a block of that signature.
        ("winner", "i8"),  # The signature of the best placement so far.
    ]
)


class _Search(NamedTuple):
    state: Any  # One record.
    least: Array  # Per edge: the range of positions that it is tried in, if it is frozen.
    most: Array
    best_cost: Array  # One entry.
    best_at: Array  # Per edge. The best placement tells only the frozen edges' positions, and one more.


@inline
def _next_block(tables: Tables, plan: Plan, search: _Search) -> bool:
    """Move the frozen edges on, like the wheels of an odometer. False after the last block."""
    frozen, wheel = plan.frozen, -1
    if search.state.has_started:
        wheel = len(frozen) - 1
        stride = LANES
        while wheel >= 0 and tables.lowest[frozen[wheel]] + stride > search.most[frozen[wheel]]:
            wheel, stride = wheel - 1, 1
        if wheel < 0:
            return False
        tables.lowest[frozen[wheel]] += stride
    for place in range(max(wheel, 0), len(frozen)):
        edge = frozen[place]
        if place > wheel:
            tables.lowest[edge] = max(tables.lowest[plan.edges[edge].before], search.least[edge])
        width = LANES if place == len(frozen) - 1 else 1
        tables.highest[edge] = min(tables.lowest[edge] + width - 1, search.most[edge])
    return True


@inline
def _keep_the_best_lane(tables: Tables, plan: Plan, search: _Search) -> None:
    lane_edge = lane_edge_of(plan)
    for lane in range(tables.highest[lane_edge] - tables.lowest[lane_edge] + 1):
        if tables.totals[lane] < search.best_cost[0]:
            search.best_cost[0] = tables.totals[lane]
            search.state.winner = search.state.signature
            for edge in range(len(plan.edges)):
                search.best_at[edge] = tables.lowest[edge] if plan.edges[edge].is_frozen else UNKNOWN
            if len(plan.frozen):
                search.best_at[lane_edge] += lane
            search.best_at[plan.stages[-1].column] = best_last_column(tables, plan, lane)


@kernel
def _advance(matrix: TourMatrix, plans: Plans, tables: Tables, search: _Search, allowance: int) -> int:
    """Go on for about so many steps."""
    state, k, steps = search.state, plans.edges.shape[1], 0
    while state.signature < len(plans.signatures) and steps < allowance:
        number = plans.plan_of[state.signature]
        frozen = plans.frozen_counts[number]
        plan = Plan(plans.edges[number], plans.frozen[number][:frozen], plans.stages[number][: k - frozen - 1])
        if _next_block(tables, plan, search):
            state.has_started = True
            steps += solve_block(matrix, tables, plans.signatures[state.signature], plan)
            _keep_the_best_lane(tables, plan, search)
        else:
            state.signature += 1
            state.has_started = False
    return steps


class Placements:
    """A search of some signatures of k edges. It finds the least cost, and a part of the placement that has it."""

    def __init__(self, matrix: TourMatrix, plans: Plans, to_beat: Any, pinned: Mapping[int, int]) -> None:
        """`pinned` gives some frozen edges the one position that they may take."""
        self._matrix, self._plans = matrix, plans
        k = plans.edges.shape[1]
        least, most = np.zeros(k, np.int64), np.full(k, matrix.n - k, np.int64)
        for edge, y in pinned.items():
            least[edge] = most[edge] = y
        state = np.zeros(1, _STATE)[0]
        state["winner"] = UNKNOWN
        self._search = _Search(state, least, most, np.array([to_beat], matrix.cells.dtype), np.zeros(k, np.int64))
        self._tables = new_tables(matrix, k)

    def slices(self) -> Iterator[int]:
        """Search, and give the steps of each slice."""
        while self._search.state["signature"] < len(self._plans.signatures):
            steps = _advance(self._matrix, self._plans, self._tables, self._search, LANES * slice_steps())
            count(steps)
            yield steps

    @property
    def winner(self) -> tuple[int, ...] | None:
        """The signature that beat the given cost by most, if any did."""
        number = self._search.state["winner"]
        return None if number == UNKNOWN else tuple(self._plans.signatures[number].tolist())

    @property
    def cost(self) -> Any:
        return self._search.best_cost[0].item()

    @property
    def known_positions(self) -> dict[int, int]:
        return {edge: y for edge, y in enumerate(self._search.best_at.tolist()) if y != UNKNOWN}
