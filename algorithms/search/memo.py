"""A few of the cheapest items for each row, kept from earlier searches. They answer most later ones."""

from typing import Any, NamedTuple

import numpy as np

from finetsp.algorithms.runtime.jit import Array, helper, inline
from finetsp.algorithms.runtime.simd import largest_value


class Memo(NamedTuple):
    sizes: Array  # Per row: how many items it has.
    floors: Array  # Per row: no item that costs less is missing.
    items: Array
    costs: Array  # Those of the items, rising.


def new_memo(rows: int, width: int, dtype: Any) -> Memo:
    """A row's size is stored just before its items, and its floor before its costs, to share their cache lines."""
    whole = np.zeros((rows, width + 1), np.int32)
    real = np.zeros((rows, width + 1), dtype)
    return Memo(sizes=whole[:, 0], floors=real[:, 0], items=whole[:, 1:], costs=real[:, 1:])


@inline
def is_full(memo: Memo, row: int) -> bool:
    return memo.sizes[row] == memo.items.shape[1]


@inline
def dearest_cost(memo: Memo, row: int) -> Any:
    """Of a full row."""
    return memo.costs[row, memo.items.shape[1] - 1]


@inline
def keep_if_cheap(memo: Memo, row: int, item: int, cost: Any) -> None:
    """In a full row, it pushes the dearest item out."""
    items, costs = memo.items, memo.costs
    if not is_full(memo, row):
        memo.sizes[row] += 1
    elif cost >= dearest_cost(memo, row):
        return
    at = memo.sizes[row] - 1
    while at > 0 and costs[row, at - 1] > cost:
        items[row, at], costs[row, at] = items[row, at - 1], costs[row, at - 1]
        at -= 1
    items[row, at], costs[row, at] = item, cost


@helper
def remember(memo: Memo, row: int, limit: Any, items: Array, costs: Array) -> None:
    """Keep the cheapest of these items, which are all that cost less than the limit."""
    memo.sizes[row] = 0
    for at in range(len(items)):
        keep_if_cheap(memo, row, items[at], costs[at])
    if len(items) > memo.items.shape[1]:
        memo.floors[row] = dearest_cost(memo, row)
    else:
        memo.floors[row] = min(limit, largest_value(memo.costs))
