"""The best k-move, against all tours."""

import math

import numpy as np
import pytest
from brute import (
    assert_valid,
    awkward_matrix,
    awkward_points,
    best_gain_of_signature,
    best_gain_over_all_tours,
    distances,
)

from finetsp import InputError, Instance, best_move, local_search
from finetsp.algorithms.kopt import dp, enumeration
from finetsp.algorithms.kopt.across import BlockSearch
from finetsp.algorithms.kopt.blocks import make_blocks
from finetsp.algorithms.kopt.hardest import hardest_for_both
from finetsp.algorithms.kopt.signatures import non_interfering, signatures
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.model.instance import tsplib_instance
from finetsp.algorithms.model.metrics import TSPLIB_METRICS
from finetsp.algorithms.solving.instruments import PLAIN_BEST_METHODS, PLAIN_METHODS

METHODS = ["enumerate", "dp", "tandem", "pruned", "auto"]


def gain(move):
    return move.gain if move else 0


def test_signature_counts():
    assert [len(signatures(k)) for k in range(2, 8)] == [1, 4, 25, 208, 2121, 25828]


@pytest.mark.parametrize("k", range(2, 8))
def test_every_signature_has_a_third_of_its_edges_non_interfering(k):
    for signature in signatures(k):
        free = non_interfering(signature)
        assert len(free) >= math.ceil(k / 3)
        assert not any(signature[2 * edge + side] // 2 in free for edge in free for side in (0, 1))


@pytest.mark.parametrize("k", range(2, 8))
def test_the_gain_is_the_best_over_all_tours(k):
    for seed in range(90):
        rng = np.random.default_rng([k, seed])
        n = 1 + seed % 9 if seed < 27 else 7 + seed % 3
        if seed % 4:
            instance = Instance.from_matrix(matrix := awkward_matrix(rng, n))
        else:
            instance = Instance.from_points(points := awkward_points(rng, n))
            matrix = distances(points)
        order = rng.permutation(n)
        if seed % 2 and k > 2:  # Then only moves of exactly k edges are left.
            order = local_search(instance, order, k - 1, "rescan").order
        expected = best_gain_over_all_tours(matrix, order, k)
        tolerance = 1e-9 if matrix.dtype.kind == "f" else 0
        for method in METHODS:
            move = best_move(instance, order, k, method)
            assert abs(gain(move) - expected) <= tolerance, (seed, method)
            if move:
                assert_valid(move, matrix, order, k, tolerance)


@pytest.mark.parametrize(("k", "n"), [(2, 150), (3, 70), (4, 40), (5, 18)])
def test_methods_agree_on_larger_tours_near_a_local_optimum(k, n):
    for seed in range(24):
        rng = np.random.default_rng([k, seed])
        instance = (
            Instance.from_matrix(awkward_matrix(rng, n)) if seed % 2 else Instance.from_points(awkward_points(rng, n))
        )
        order = local_search(
            instance, rng.permutation(n), min(k - 1, 3) if k > 2 else 2, max_moves=seed * n // 12
        ).order
        gains = [gain(best_move(instance, order, k, method)) for method in METHODS]
        assert max(gains) - min(gains) <= 1e-9, seed


@pytest.mark.parametrize("k", range(3, 10))
def test_the_plain_programs_find_the_best_move_of_the_hardest_signature(k):
    assert len(non_interfering(hardest_for_both(k))) == math.ceil(k / 3)
    improved = 0
    for seed in range(40):
        rng = np.random.default_rng([k, seed])
        n = k + seed % 6
        matrix = awkward_matrix(rng, n) if seed % 4 else distances(awkward_points(rng, n))
        matrix = matrix // 100 if abs(matrix).max() > 2**48 else matrix
        instance, order = Instance.from_matrix(matrix), rng.permutation(n)
        expected = best_gain_of_signature(matrix, order, hardest_for_both(k))
        tolerance = 1e-9 if matrix.dtype.kind == "f" else 0
        improved += expected > tolerance
        for method in PLAIN_METHODS.values():
            move = method.function(instance, order, k)
            assert abs(gain(move) - expected) <= tolerance, (seed, method)
            if move:
                assert_valid(move, matrix, order, k, tolerance)
    assert improved > 20


@pytest.mark.parametrize("metric", TSPLIB_METRICS)
def test_pruning_is_sound_in_every_metric(metric):
    rng = np.random.default_rng(0)
    instance = tsplib_instance(metric, rng.random((40, TSPLIB_METRICS[metric][1])) * 12)
    order = rng.permutation(40)
    while move := best_move(instance, order, 3, "enumerate"):
        assert best_move(instance, order, 3, "pruned").gain == move.gain
        order = move.apply(order)
    assert best_move(instance, order, 3, "pruned") is None


@pytest.mark.parametrize("method", METHODS)
def test_a_double_bridge_is_found(method):
    matrix = np.full((12, 12), 100)
    for a, b, weight in [
        *((v, (v + 1) % 12, 10) for v in range(12)),
        (0, 7, 9),
        (1, 6, 9),
        (3, 10, 9),
        (4, 9, 9),
    ]:
        matrix[a, b] = matrix[b, a] = weight
    instance = Instance.from_matrix(matrix)
    assert best_move(instance, range(12), 3, method) is None
    assert best_move(instance, range(12), 4, method).gain == 4


@pytest.mark.parametrize("k", [1, 8, 9, 2.5, "3", True])
def test_an_impossible_k_is_refused(k):
    with pytest.raises(InputError, match="from 2 to 7"):
        best_move(Instance.from_points(np.eye(5, 2)), range(5), k)


@pytest.mark.parametrize(("k", "method"), [(3, "dp"), (3, "enumerate"), (4, "dp"), (5, "tandem")])
def test_a_matrix_that_would_not_fit_is_refused_with_advice(k, method):
    instance = Instance.from_points(np.random.default_rng(0).random((10**6, 2)))
    with pytest.raises(InputError, match=r"needs 7,4\d\d\.\d GiB.*'pruned' needs none"):
        best_move(instance, np.arange(10**6), k, method)


@pytest.mark.parametrize(("k", "method"), [(2, "pruned"), (3, "pruned"), (4, "pruned"), (4, "auto")])
def test_pruned_needs_no_matrix_on_coordinates(k, method):
    n = 200_000
    angle = 2 * np.pi * np.arange(n) / n
    order = np.arange(n)
    order[[10, 11]] = 11, 10
    move = best_move(Instance.from_points(np.column_stack([np.cos(angle), np.sin(angle)])), order, k, method)
    assert sorted(move.removed) == [(9, 11), (10, 12)]


@pytest.mark.parametrize("k", range(2, 7))
def test_the_plain_programs_find_the_best_of_all_moves(k):
    sizes = set()
    for seed in range(60):
        rng = np.random.default_rng([k, seed])
        n = 4 + seed % 5
        matrix = awkward_matrix(rng, n) if seed % 4 else distances(awkward_points(rng, n))
        matrix = matrix // 100 if abs(matrix).max() > 2**48 else matrix
        instance, order = Instance.from_matrix(matrix), rng.permutation(n)
        expected = best_gain_over_all_tours(matrix, order, k)
        tolerance = 1e-9 if matrix.dtype.kind == "f" else 0
        for method in PLAIN_BEST_METHODS.values():
            move = method.function(instance, order, k)
            assert abs(gain(move) - expected) <= tolerance, (seed, method)
            if move:
                assert_valid(move, matrix, order, k, tolerance)
                sizes.add(len(move.removed))
    assert sizes == set(range(2, k + 1))


@pytest.mark.parametrize("k", [4, 5, 6])
@pytest.mark.parametrize("free_edges", [enumeration.free_edges, dp.free_edges])
def test_every_lane_of_a_block_finds_the_best_move_of_its_signature(k, free_edges):
    rng = np.random.default_rng(k)
    blocks = make_blocks(k, signatures(k), free_edges)
    assert {tuple(row) for row in blocks.signatures.reshape(-1, 2 * k).tolist()} == set(signatures(k))
    for n in (k, k + 1, 11, 11):
        matrix = awkward_matrix(rng, n)
        search = BlockSearch(tour_matrix(Instance.from_matrix(matrix), np.arange(n)), blocks)
        assert list(search.slices())[-1] == 1
        for lane in rng.permutation(len(search.costs))[:150]:
            expected = best_gain_of_signature(matrix, np.arange(n), blocks.signatures.reshape(-1, 2 * k)[lane])
            assert abs(expected + search.costs[lane]) <= (1e-9 if matrix.dtype.kind == "f" else 0)
