"""The least cost of one signature, for one block of placements of its frozen edges, in O(n²) time and O(kn) space.

Edge e stands at position y + e of the tour, so that a placement is any y_0 <= y_1 <= ... <= n - k. The placements of a
block differ only in the last frozen edge, and each has a lane of every vector.

A free edge's window of positions is the union of its windows in the lanes. A cell outside its own lane's window holds
anything, and is raised to the largest value by a *fence* when a token leaves that edge. So no sum needs an infinity,
which integers do not have.
"""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.kopt.tandem.plans import (
    COLUMN_JUMPS,
    COLUMN_STEPS,
    FENCED_ABOVE,
    FENCED_BELOW,
    ROW_JUMPS,
    ROW_STEPS,
    Plan,
)
from finetsp.algorithms.kopt.tour_matrix import TourMatrix
from finetsp.algorithms.runtime.jit import Array, helper, hot_loop, inline
from finetsp.algorithms.runtime.lanes import (
    LANES,
    Lanes,
    largest,
    load,
    maximum,
    minimum,
    minus,
    plus,
    spread,
    store,
    zeros,
)
from finetsp.algorithms.runtime.layout import aligned_zeros

_NO_JOIN = -1
_FENCE_KINDS = 3


class Tables(NamedTuple):
    vectors: Array  # For each edge its own costs by position, and then for each stage its result by column.
    length: int  # Of each of those, in numbers.
    fences: Array  # By kind of fence and by distance from the block's first position: the least value of each lane.
    lowest: Array  # The frozen edges' positions in the block's first lane, and then 0 and n - k for the tour's ends.
    highest: Array  # The same in its last lane.
    totals: Array  # The block's result in each lane.


def _fences(dtype: Any) -> Array:
    least, most = (-np.inf, np.inf) if dtype.kind == "f" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    fences = aligned_zeros(_FENCE_KINDS * LANES * LANES, dtype)
    by_kind = fences.reshape(_FENCE_KINDS, LANES, LANES)
    distance, lane = np.indices((LANES, LANES))
    by_kind[:] = least
    by_kind[FENCED_ABOVE][distance > lane] = most
    by_kind[FENCED_BELOW][distance < lane] = most
    return fences


def new_tables(matrix: TourMatrix, k: int) -> Tables:
    dtype, last = matrix.cells.dtype, matrix.n - k
    length = (last + 1) * LANES
    ends = np.array([0] * (k + 1) + [last], np.int64)
    return Tables(
        aligned_zeros(2 * k * length, dtype), length, _fences(dtype), ends, ends.copy(), np.zeros(LANES, dtype)
    )


class _Block(NamedTuple):
    signature: Array
    edges: Array
    lane_edge: int  # The last frozen edge, or k if there is none.
    base: int  # Its position in the first lane.


class _Row(NamedTuple):
    """One row of a stage's table."""

    first: int  # The columns that are in order with it.
    last: int
    source: int  # Where the stage's source starts among the vectors.
    join: int  # Where the weights of an added edge between the tokens start in the matrix.
    second_join: int


@inline
def _fence(tables: Tables, block: _Block, kind: int, y: int) -> Lanes:
    distance = min(max(y - block.base, 0), LANES - 1)
    return load(tables.fences, (kind * LANES + distance) * LANES)


@inline
def _cell_of(matrix: TourMatrix, end: int, y: int, other_end: int, other_y: int) -> int:
    """Where the weight between the ends of two placed edges is. End 2e + 1 lies one position after end 2e."""
    return (y + (end + 1 >> 1)) * matrix.stride + other_y + (other_end + 1 >> 1)


@inline
def _own_cost(matrix: TourMatrix, tables: Tables, block: _Block, edge: int, y: int, paid_from: int) -> Lanes:
    """An edge's added edges to the frozen edges from number `paid_from` on, less its own weight."""
    cost = minus(zeros(matrix.cells), spread(matrix.removed, y + edge))
    for end in (2 * edge, 2 * edge + 1):
        other_end = block.signature[end]
        partner = other_end >> 1
        cell = _cell_of(matrix, end, y, other_end, tables.lowest[partner])
        if partner == block.lane_edge:
            cost = plus(cost, load(matrix.cells, cell))
        elif partner >= paid_from and block.edges[partner].is_frozen:
            cost = plus(cost, spread(matrix.cells, cell))
    return cost


@inline
def _row_of(matrix: TourMatrix, tables: Tables, block: _Block, stage: Any, y: int) -> _Row:
    column = block.edges[stage.column]
    first, last = tables.lowest[column.before], tables.highest[column.after]
    if stage.row < stage.column:
        first = max(first, y)
    else:
        last = min(last, y)
    join = second_join = _NO_JOIN
    for end in (2 * stage.row, 2 * stage.row + 1):
        other_end = block.signature[end]
        if other_end >> 1 == stage.column:
            join, second_join = _cell_of(matrix, end, y, other_end, 0), join
    return _Row(first, last, stage.source * tables.length, join, second_join)


@inline
def _cell(matrix: TourMatrix, tables: Tables, row: _Row, y: int) -> Lanes:
    """A cell of the table, without what the whole row shares."""
    value = load(tables.vectors, row.source + y * LANES)
    if row.join != _NO_JOIN:
        value = plus(value, spread(matrix.cells, row.join + y))
        if row.second_join != _NO_JOIN:
            value = plus(value, spread(matrix.cells, row.second_join + y))
    return value


@hot_loop
def _leave_row(matrix: TourMatrix, tables: Tables, row: _Row, shared: Lanes, fence: Lanes, result: int) -> None:
    """Each column keeps its least cell over the rows so far."""
    for y in range(row.first, row.last + 1):
        value = maximum(plus(_cell(matrix, tables, row, y), shared), fence)
        place = result + y * LANES
        store(tables.vectors, place, minimum(value, load(tables.vectors, place)))


@hot_loop
def _step_column(matrix: TourMatrix, tables: Tables, block: _Block, stage: Any, row: _Row, result: int) -> None:
    """The entered edge gets the least cell on its own side of each column. Consecutive edges share their window."""
    kind, direction = block.edges[stage.column].fence, stage.direction
    entered = (stage.column + direction) * tables.length
    least = largest(tables.vectors)
    y = row.first if direction > 0 else row.last
    for _ in range(row.last - row.first + 1):
        least = minimum(least, maximum(_cell(matrix, tables, row, y), _fence(tables, block, kind, y)))
        store(tables.vectors, result + y * LANES, plus(least, load(tables.vectors, entered + y * LANES)))
        y += direction


@hot_loop
def _least_of_row(matrix: TourMatrix, tables: Tables, block: _Block, kind: int, row: _Row) -> Lanes:
    least = largest(tables.vectors)
    for y in range(row.first, row.last + 1):
        least = minimum(least, maximum(_cell(matrix, tables, row, y), _fence(tables, block, kind, y)))
    return least


@inline
def _run_phase(matrix: TourMatrix, tables: Tables, block: _Block, stages: Array, start: int, stop: int) -> int:
    """Returns the number of cells. The row token keeps one direction in a phase, and the rows are taken in that."""
    k, descends, cells = len(block.edges), False, 0
    for number in range(start, stop):
        stage, column = stages[number], block.edges[stages[number].column]
        descends |= stage.ending == ROW_STEPS and stage.direction < 0
        for y in range(tables.lowest[column.before], tables.highest[column.after] + 1):
            store(tables.vectors, (k + number) * tables.length + y * LANES, largest(tables.vectors))
    rows = block.edges[stages[start].row]
    first, last = tables.lowest[rows.before], tables.highest[rows.after]
    for offset in range(last - first + 1):
        y = last - offset if descends else first + offset
        shared = zeros(tables.vectors)  # By all cells of the row.
        for number in range(start, stop):
            stage, result = stages[number], (k + number) * tables.length
            row = _row_of(matrix, tables, block, stage, y)
            if stage.ending == COLUMN_STEPS:
                _step_column(matrix, tables, block, stage, row, result)
            elif stage.ending == COLUMN_JUMPS:
                shared = plus(shared, _least_of_row(matrix, tables, block, block.edges[stage.column].fence, row))
            else:
                shared = plus(shared, load(tables.vectors, stage.row * tables.length + y * LANES))
                _leave_row(matrix, tables, row, shared, _fence(tables, block, rows.fence, y), result)
                shared = zeros(tables.vectors)
            cells += row.last - row.first + 1
    return cells


@inline
def _last_columns(tables: Tables, plan: Plan) -> _Row:
    """The last stage's result, which has the least cost for each position of the edge where the column token ends."""
    number = len(plan.stages) - 1
    column = plan.edges[plan.stages[number].column]
    source = (len(plan.edges) + number) * tables.length
    return _Row(tables.lowest[column.before], tables.highest[column.after], source, _NO_JOIN, _NO_JOIN)


@inline
def lane_edge_of(plan: Plan) -> int:
    return plan.frozen[-1] if len(plan.frozen) else len(plan.edges)


@helper
def solve_block(matrix: TourMatrix, tables: Tables, signature: Array, plan: Plan) -> int:
    """Set `totals` for the frozen edges' present positions. Returns the steps taken, with one for each lane."""
    lane_edge, cells = lane_edge_of(plan), 0
    block = _Block(signature, plan.edges, lane_edge, tables.lowest[lane_edge])
    total = zeros(matrix.cells)
    for edge in range(len(plan.edges)):
        known = plan.edges[edge]
        if edge == lane_edge:
            total = minus(total, load(matrix.removed, block.base + edge))
        elif known.is_frozen:
            total = plus(total, _own_cost(matrix, tables, block, edge, tables.lowest[edge], edge))
        else:
            for y in range(tables.lowest[known.before], tables.highest[known.after] + 1):
                store(tables.vectors, edge * tables.length + y * LANES, _own_cost(matrix, tables, block, edge, y, 0))
                cells += 1
    start = 0
    for number in range(len(plan.stages)):
        if plan.stages[number].ending == ROW_JUMPS:
            cells += _run_phase(matrix, tables, block, plan.stages, start, number + 1)
            start = number + 1
    kind = plan.edges[plan.stages[-1].column].fence
    store(tables.totals, 0, plus(total, _least_of_row(matrix, tables, block, kind, _last_columns(tables, plan))))
    return cells * LANES


@helper
def best_last_column(tables: Tables, plan: Plan, lane: int) -> int:
    """After `solve_block`: where the edge on which the column token ends stands, in the best placement of one lane."""
    columns, lane_edge = _last_columns(tables, plan), lane_edge_of(plan)
    first, last = columns.first, columns.last
    kind = plan.edges[plan.stages[-1].column].fence
    if kind == FENCED_ABOVE:
        last = tables.lowest[lane_edge] + lane
    elif kind == FENCED_BELOW:
        first = tables.lowest[lane_edge] + lane
    best = first
    for y in range(first, last + 1):
        if tables.vectors[columns.source + y * LANES + lane] < tables.vectors[columns.source + best * LANES + lane]:
            best = y
    return best
