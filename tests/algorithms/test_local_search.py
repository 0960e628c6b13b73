"""Whole descents, step by step against a brute force; and the reversible tree alone."""

import math
from itertools import combinations, product

import numpy as np
import pytest
from brute import (
    assert_valid,
    awkward_matrix,
    awkward_points,
    best_gain_by_cutting,
    best_gain_over_all_tours,
    distances,
    edges,
    length,
)

from finetsp import InputError, Instance, local_search
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import signatures
from finetsp.algorithms.repeated.steps import step_by
from finetsp.algorithms.runtime import memory as limits
from finetsp.algorithms.runtime.jit import kernel
from finetsp.algorithms.search import best_descent
from finetsp.algorithms.solving.descents import descent
from finetsp.algorithms.structures.reversible_tree import new_shape, rearrange

METHODS = ["rescan", "trees", "auto"]


def assert_best_moves(instance, matrix, order, k, method, brute=best_gain_by_cutting):
    tolerance, start, cost = 1e-9 if matrix.dtype.kind == "f" else 0, order, length(matrix, order)
    for move, after in descent(instance, order, k, method):
        assert abs(move.gain - brute(matrix, order, k)) <= tolerance
        assert_valid(move, matrix, order, k, tolerance)
        assert set(edges(after)) == set(edges(move.apply(order)))
        order, cost = after, cost - move.gain
    assert brute(matrix, order, k) <= tolerance
    tour = local_search(instance, start, k, method)
    assert tour.order.tolist() == list(order)
    assert abs(tour.cost - cost) <= tolerance


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("k", [2, 3])
def test_every_step_is_a_best_move_and_the_end_a_local_optimum(k, method):
    for seed in range(60):
        rng = np.random.default_rng([k, seed])
        n = 1 + seed % 6 if seed < 18 else rng.integers(7, 70 if k == 2 else 26)
        points = awkward_points(rng, n)
        matrix = distances(points) if seed % 4 == 0 else awkward_matrix(rng, n)
        instance = Instance.from_points(points) if seed % 4 == 0 else Instance.from_matrix(matrix)
        assert_best_moves(instance, matrix, rng.permutation(n), k, method)


@pytest.mark.parametrize("method", ["rescan", "auto"])
@pytest.mark.parametrize("k", [4, 5])
def test_larger_moves(k, method):
    for seed in range(8):
        matrix = awkward_matrix(np.random.default_rng(seed), 8)
        assert_best_moves(Instance.from_matrix(matrix), matrix, np.arange(8), k, method, best_gain_over_all_tours)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("k", [2, 3])
def test_rounding_noise_and_equal_weights_make_no_move(k, method):
    noise = np.triu(np.random.default_rng(0).integers(0, 4, (30, 30)), 1)
    for matrix in (1e10 + (noise + noise.T) * math.ulp(1e10), np.full((30, 30), 7), np.full((30, 30), 0.1)):
        assert local_search(Instance.from_matrix(matrix), range(30), k, method).order.tolist() == list(range(30))


@pytest.mark.parametrize("moves", [0, 1, 5])
def test_max_moves_stops_the_search(moves):
    instance = Instance.from_points(np.random.default_rng(0).random((50, 2)))
    gains = [step.move.gain for step in descent(instance, range(50))][:moves]
    assert local_search(instance, range(50), max_moves=moves).cost == pytest.approx(
        instance.length(range(50)) - sum(gains)
    )


@pytest.mark.parametrize("memory", [0, 2**40])
def test_auto_takes_the_trees_only_if_they_fit(monkeypatch, memory):
    started, start = [], best_descent.trees.start
    monkeypatch.setattr(limits, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(limits, "available_memory", lambda: memory)
    monkeypatch.setattr(best_descent, "_TREE_MOVE_EFFORT", 0)
    monkeypatch.setattr(best_descent.trees, "start", lambda *arguments: started.append(1) or start(*arguments))
    points = np.random.default_rng(0).random((60, 2))
    assert_best_moves(Instance.from_points(points), distances(points), np.arange(60), 2, "auto")
    assert bool(started) == bool(memory)


@pytest.mark.parametrize("k", [2, 3, 4])
def test_a_step_lists_exactly_the_edges_that_change_wherever_its_cuts_meet(k):
    """Only the tour's edges weigh anything, so every change is a gain."""
    order, matrix = np.array([3, 0, 5, 1, 4, 2]), np.zeros((6, 6), int)
    matrix[order, np.roll(order, 1)] = matrix[np.roll(order, 1), order] = 1
    for cuts, signature in product(combinations(range(6), k), signatures(k)):
        step = step_by(Instance.from_matrix(matrix), order, Best(-1, cuts, signature))
        if step:
            before, after = set(edges(order)), set(edges(step.order))
            assert sorted(step.order) == list(range(6))
            assert set(map(frozenset, step.move.removed)) == before - after
            assert set(map(frozenset, step.move.added)) == after - before
            assert step.move.gain == len(before - after)


def test_impossible_requests_are_refused():
    instance = Instance.from_points(np.random.default_rng(0).random((20_000, 2)))
    with pytest.raises(InputError, match=r"'trees' on 20,000 vertices needs .* GiB.*'auto' needs less"):
        local_search(instance, range(20_000), 3, "trees")
    with pytest.raises(InputError, match="k = 2 and 3"):
        local_search(instance, range(20_000), 4, "trees")
    with pytest.raises(InputError, match="max_moves"):
        local_search(instance, range(20_000), max_moves=-1)


@kernel
def rearranged(shape, cuts, route, pieces):
    return rearrange(shape, cuts, route, pieces)


@pytest.mark.parametrize("n", [3, 5, 300])
def test_the_tree_follows_a_list_through_moves_and_stays_balanced(n):
    rng, shape, model = np.random.default_rng(n), new_shape(n), [(item, 0) for item in range(n)]
    for _ in range(500):
        cuts = np.sort(rng.choice(n, rng.integers(2, 4), replace=False))
        route = np.column_stack([rng.permutation(len(cuts) - 1), rng.integers(0, 2, len(cuts) - 1)])
        rearranged(shape, cuts, route, np.empty((2, 4), np.int64))
        middle = []
        for cut, (number, is_reversed) in zip(cuts, route, strict=False):
            run = model[cuts[number] + 1 : cuts[number + 1]]
            middle += [(model[cut][0], 0), *([(item, 1 - way) for item, way in run[::-1]] if is_reversed else run)]
        model[cuts[0] : cuts[-1] + 1] = [*middle, (model[cuts[-1]][0], 0)]
        assert list(zip(shape.items, shape.backward[shape.items], strict=True)) == model
        inner, height = shape.nodes[n:], shape.nodes["height"]
        assert (abs(height[inner["left"]] - height[inner["right"]]) <= 1).all()
