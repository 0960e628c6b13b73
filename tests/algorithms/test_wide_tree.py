"""The wide tree against a sorted list, and the layouts that keep columns apart in the cache."""

from bisect import bisect_left

import numpy as np
import pytest

from finetsp import InputError, Instance
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.repeated.cost_tree import new_costs
from finetsp.algorithms.runtime.jit import kernel
from finetsp.algorithms.structures import wide_tree
from finetsp.algorithms.structures.envelope import ENVELOPE
from finetsp.algorithms.structures.wide_tree import NONE

PLANT, INSERT, REMOVE, SET_STOP, BY_KEY, BY_STOP = range(6)


@kernel
def operate(forest, trees, operation, key, stop, item):
    tree = trees[0]
    if operation == PLANT:
        wide_tree.plant(forest, tree)
    elif operation == INSERT:
        wide_tree.seek(forest, tree, key)
        wide_tree.insert_at_cursor(forest, tree, wide_tree.Item(key, stop, -key, item))
    elif operation == REMOVE:
        wide_tree.remove(forest, tree, key)
    elif operation == SET_STOP:
        wide_tree.replace(forest, tree, wide_tree.Item(key, stop, -key, item))
    else:
        slot = (
            wide_tree.seek(forest, tree, key)[1] if operation == BY_KEY else wide_tree.slot_at_stop(forest, tree, stop)
        )
        if slot == NONE:
            return NONE, NONE, NONE
        before, after = wide_tree.slot_before(forest, slot), wide_tree.slot_after(forest, slot)
        return (
            NONE if before == NONE else wide_tree.item_in(forest, before).number,
            -int(wide_tree.item_in(forest, slot).value),
            NONE if after == NONE else wide_tree.item_in(forest, after).number,
        )
    return 0, 0, 0


@pytest.mark.parametrize("order", ["random", "rising", "falling"])
def test_it_follows_a_sorted_list_through_inserts_and_long_runs_of_removals(order):
    """Item i has the key i, and a stop from i to i + 1. The last item's stop is infinite."""
    rng, n = np.random.default_rng(0), 6000
    forest, trees = wide_tree.new_forest(n + 1), np.zeros(1, ENVELOPE)

    def do(operation, key=0.0, stop=0.0):
        return operate(forest, trees, operation, float(key), float(stop), int(key))

    do(PLANT)
    do(INSERT, n, np.inf)
    items, stops = [n], [np.inf]
    for item in {"random": rng.permutation(n), "rising": range(n), "falling": range(n - 1, -1, -1)}[order]:
        at = bisect_left(items, item)
        items.insert(at, item)
        stops.insert(at, item + rng.random())
        do(INSERT, item, stops[at])
        at = rng.integers(len(items) - 1)
        stops[at] = items[at] + rng.random()
        do(SET_STOP, items[at], stops[at])
        if rng.random() < 0.002:
            run = slice(at, min(at + 300, len(items) - 1))
            for removed in items[run]:
                do(REMOVE, removed)
            del items[run], stops[run]
        value = min(rng.uniform(items[0] - 1, n + 1), n)
        padded = [NONE, *items, NONE]
        for found, at in (
            (do(BY_KEY, value), bisect_left(items, value)),
            (do(BY_STOP, stop=value), bisect_left(stops, value)),
        ):
            assert list(found) == padded[at : at + 3]
    assert do(BY_KEY, n + 1)[1] == NONE
    assert 2 <= trees["height"][0] <= 4


@pytest.mark.parametrize("n", [255, 256, 511, 512])
def test_rows_lie_an_odd_number_of_cache_lines_apart(n):
    instance, order = Instance.from_points(np.random.default_rng(0).random((n, 2))), np.arange(n)
    assert tour_matrix(instance, order).square.strides[0] % 128 == 64
    assert new_costs(instance, order).least.strides[1] % 128 == 64


@pytest.mark.parametrize("cell", [(0, 1), (127, 128), (128, 127), (5, 299), (299, 298), (255, 256), (200, 130)])
def test_one_asymmetric_weight_is_found_in_any_tile(cell):
    matrix = np.add.outer(np.arange(300), np.arange(300))
    assert Instance.from_matrix(matrix).n == 300
    matrix[cell] += 1
    with pytest.raises(InputError, match=rf"weight \({min(cell)}, {max(cell)}\)"):
        Instance.from_matrix(matrix)
