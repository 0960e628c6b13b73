"""Every kernel that works in slices gives the right answer when it must stop and resume every few steps."""

import numpy as np
import pytest
import test_cycles
from brute import (
    awkward_matrix,
    awkward_points,
    best_gain_by_cutting,
    best_gain_over_all_tours,
    distances,
    edges,
    two_move_gains,
)
from test_local_search import assert_best_moves
from test_pyramidal import by_the_full_table

import finetsp
from finetsp.algorithms import reductions
from finetsp.algorithms.runtime import progress
from finetsp.algorithms.solving.tours import OBJECTIVES
from finetsp.experiments.problems.generating import load_problem
from finetsp.generators.graphs import triangle_free


@pytest.fixture(autouse=True, params=[1, 40])
def _short_slices(request, monkeypatch):
    """A test in which no work was cut short would show nothing."""
    pauses = []
    monkeypatch.setattr(progress, "_SLICE_STEPS", request.param)
    monkeypatch.setattr(progress, "_SLICE_SECONDS", 0)
    monkeypatch.setattr(progress, "sign_of_life", lambda: pauses.append(1))
    yield
    assert len(pauses) > 4


def gain(move):
    return move.gain if move else 0


@pytest.mark.parametrize(("objective", "method"), [(goal, name) for goal in OBJECTIVES for name in OBJECTIVES[goal]])
def test_tours(objective, method):
    for seed, n in enumerate((70, 160, 250, 1300)):  # The last fills a level beyond the scanned buffers.
        points = np.random.default_rng(seed).random((n, 2))
        points = points[np.argsort(points[:, 0])] if method == "sweep" or seed % 2 else points
        cost = finetsp.pyramidal_tour(points, objective, method).cost
        assert cost == pytest.approx(by_the_full_table(points, objective))


@pytest.mark.parametrize("method", ["quadratic", "disks"])
def test_the_decision(method):
    for seed in range(4):
        points = np.random.default_rng(seed).random((150, 2))
        optimum = by_the_full_table(points, "bottleneck")
        assert finetsp.bottleneck_feasible(points, optimum * (1 + 1e-9), method)
        assert not finetsp.bottleneck_feasible(points, optimum * (1 - 1e-9), method)


@pytest.mark.parametrize("method", ["scan", "disks"])
def test_the_union_of_disks(method):
    centres, queries = np.random.default_rng(0).random((2, 300, 2))
    expected = np.tril(np.linalg.norm(queries[:, None] - centres, axis=2) <= 0.05).any(axis=1)
    assert np.array_equal(load_problem("disk_union", None).method(method)(centres, queries, 0.05), expected)


@pytest.mark.parametrize("method", ["enumerate", "dp", "tandem", "pruned"])
@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_best_moves(k, method):
    for seed in range(16):
        matrix = awkward_matrix(np.random.default_rng([k, seed]), 8)
        instance = finetsp.Instance.from_matrix(matrix)
        order = finetsp.local_search(instance, range(8), max(2, k - 1), "rescan", max_moves=seed % 4 * (k > 2)).order
        expected = best_gain_over_all_tours(matrix, order, k)
        assert gain(finetsp.best_move(instance, order, k, method)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("k", "cycles"), [(4, 2), (5, 2)])
def test_moves_of_several_cycles(k, cycles, monkeypatch):
    monkeypatch.setattr(test_cycles, "TOURS", 50)
    test_cycles.test_a_planted_move_of_several_cycles_is_found(k, cycles)


def test_a_double_bridge_is_found_wherever_its_edges_lie():
    """One of its two cycles gains and the other loses, so that the search can take them in only one order."""
    for seed in range(40):
        rng = np.random.default_rng(seed)
        a, b, c, d = np.cumsum(rng.integers(3, 7, 4))
        n = d + 3
        matrix = np.full((n, n), 10_000)
        weights = dict.fromkeys(edges(range(n)), 100) | {
            (a, c + 1): 80,
            (a + 1, c): 80,
            (b, d + 1): 115,
            (b + 1, d): 115,
        }
        for (tail, head), weight in weights.items():
            matrix[tail, head] = matrix[head, tail] = weight
        assert gain(finetsp.best_move(finetsp.Instance.from_matrix(matrix), range(n), 4, "pruned")) == 10


def test_guided_starts_and_first_descents(monkeypatch):
    monkeypatch.setattr(test_cycles, "TOURS", 25)
    test_cycles.test_guided_and_put_off_starts_lose_no_move(monkeypatch, "EUCLIDEAN", 4, 20)


@pytest.mark.parametrize("method", ["rescan", "trees", "auto"])
@pytest.mark.parametrize("k", [2, 3])
def test_descents(k, method):
    points = np.random.default_rng(k).random((40 if k == 2 else 16, 2))
    assert_best_moves(finetsp.Instance.from_points(points), distances(points), np.arange(len(points)), k, method)


@pytest.mark.parametrize("method", ["enumerate", "lifted", "radius", "detour"])
def test_detection(method):
    for seed in range(40):
        rng, k = np.random.default_rng(seed), 2 + seed % 2
        points = awkward_points(rng, 14)
        order = finetsp.local_search(finetsp.Instance.from_points(points), range(14), 2, "rescan", 4 + seed).order
        has_a_move = best_gain_by_cutting(distances(points), order, k) > 1e-9
        assert (finetsp.improving_move(points, order, k, method) is not None) == has_a_move


@pytest.mark.parametrize("method", ["enumerate", "two_level"])
def test_counting(method):
    points = np.random.default_rng(0).random((400, 2))
    assert finetsp.count_improving_moves(points, range(400), method) == (two_move_gains(points) > 1e-12).sum()


def test_the_best_two_move_in_the_plane():
    for seed in range(20):
        points = awkward_points(np.random.default_rng(seed), 30)
        move = finetsp.best_move(finetsp.Instance.from_points(points), range(30), 2, "lifted")
        assert gain(move) == pytest.approx(best_gain_by_cutting(distances(points), np.arange(30), 2), abs=1e-9)


def test_the_greedy_tour():
    test_cycles.test_the_greedy_tour_takes_every_usable_edge_that_is_lighter("EUCLIDEAN")


def test_a_negative_triangle_at_every_place():
    for first in range(12):
        matrix = triangle_free(14, np.random.default_rng(first), np.zeros(14, bool))
        for a, b in ((first, first + 1), (first + 1, first + 2), (first, first + 2)):
            matrix[a, b] = matrix[b, a] = -1
        assert reductions.negative_triangle(matrix) == (first, first + 1, first + 2)
