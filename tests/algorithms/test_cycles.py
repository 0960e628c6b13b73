"""The pruned search on moves of several cycles, the first-improvement descent, certificates and greedy tours."""

import os

import numpy as np
import pytest
from brute import assert_valid, awkward_matrix, best_gain_over_all_tours, edges
from every_metric import METRICS, instance_in
from scipy.sparse.csgraph import connected_components

from finetsp import InputError, Instance, best_move, check_tour, greedy_tour, local_search
from finetsp.algorithms.kopt.signatures import signatures
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.search import fallback, pruned

TOURS = int(os.environ.get("FINETSP_TEST_TOURS", 1000)) // 10


def gain(move):
    return move.gain if move else 0


def cycles_of(signature):
    joined = np.zeros((len(signature) // 2,) * 2)
    joined[np.arange(len(signature)) // 2, np.array(signature) // 2] = 1
    return connected_components(joined)[0]


@pytest.mark.parametrize(("k", "largest"), [(4, 36), (5, 20), (6, 14), (7, 11)])
def test_pruned_agrees_with_dp_and_enumerate(k, largest):
    for seed in range(TOURS):
        rng = np.random.default_rng([k, seed])
        instance = instance_in(rng.choice(METRICS) if seed % 2 else "EXPLICIT", rng, rng.integers(k, largest))
        order = local_search(
            instance, rng.permutation(instance.n), 2 + seed % (k - 2), max_moves=seed % 40, strategy="first"
        ).order
        gains = [gain(best_move(instance, order, k, method)) for method in ("pruned", "dp", "enumerate")]
        assert max(gains) - min(gains) <= (1e-9 * max(1, max(gains)) if isinstance(gains[0], float) else 0), seed


@pytest.mark.parametrize(("k", "cycles"), [(4, 2), (5, 2), (6, 2), (6, 3), (7, 2), (7, 3)])
def test_a_planted_move_of_several_cycles_is_found(k, cycles):
    """Its cycles gain and lose at random, 1 in all, and every other edge is far too heavy."""
    chosen, alone = [signature for signature in signatures(k)[:: 1 + 9 * (k == 7)] if cycles_of(signature) == cycles], 0
    splits = (k, cycles) == (6, 3)  # Such a move is two smaller ones, so it is the best only if both gain.
    for seed in range(TOURS):
        rng, n = np.random.default_rng([k, seed]), 3 * k
        signature, ends = chosen[rng.integers(len(chosen))], [3 * (end // 2) + end % 2 for end in range(2 * k)]
        matrix, extra = np.full((n, n), 10_000), rng.integers(-9, 10, k)
        extra[0] -= extra.sum() + 1
        extra -= 5 * splits
        added = [(ends[a], ends[b]) for a, b in enumerate(signature) if a < b]
        for (a, b), weight in [*((edge, 100) for edge in edges(range(n))), *zip(added, 100 + extra, strict=True)]:
            matrix[a, b] = matrix[b, a] = weight
        instance, order = Instance.from_matrix(matrix * rng.choice([1, 0.1])), np.roll(range(n), seed)
        move = best_move(instance, order, k, "pruned")
        assert_valid(move, instance.weights.matrix, order, k, 1e-9)
        if splits or not best_move(instance, order, k - 1, "pruned"):
            alone += set(map(frozenset, move.added)) == set(map(frozenset, added))
    assert alone > TOURS // 50


def test_the_last_cycle_need_not_touch_the_smallest_sub_tour_at_once():
    matrix = np.full((24, 24), 10_000)
    weights = dict.fromkeys(edges(range(24)), 100) | dict.fromkeys([(0, 5), (1, 4), (8, 13), (9, 12)], 95)
    for (a, b), weight in (weights | dict.fromkeys([(3, 10), (11, 18), (19, 2)], 105)).items():
        matrix[a, b] = matrix[b, a] = weight
    assert best_move(Instance.from_matrix(matrix), range(24), 7, "pruned").gain == 5


@pytest.mark.parametrize("metric", METRICS)
def test_first_descents_and_certificates_agree_with_enumerate(metric):
    for seed in range(30):
        rng, k = np.random.default_rng(seed), 2 + seed % 3
        instance = instance_in(metric, rng, 1 + seed if seed < 6 else rng.integers(7, 45))
        start = rng.permutation(instance.n)
        tour = local_search(instance, start, k, strategy="first")
        assert (tour.order[0], tour.cost) == (start[0], instance.length(tour.order))
        assert best_move(instance, tour.order, k, "enumerate") is None
        sizes = [size for size in (2, 3, 4) if best_move(instance, tour.order, size, "enumerate")]
        certificate = check_tour(instance, tour.order, 4)
        assert certificate.optimal == (not sizes)
        assert certificate.certified_k == (sizes[0] - 1 if sizes else 4)
        assert ([len(certificate.move.removed)] if certificate.move else []) == sizes[:1]


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize(("k", "largest"), [(4, 34), (5, 18), (6, 13)])
def test_guided_and_put_off_starts_lose_no_move(monkeypatch, metric, k, largest):
    """With no patience, nearly every start is put off, and then guided."""
    guided, fill_guide = [], pruned.fill_guide
    monkeypatch.setattr(pruned, "fill_guide", lambda *arguments: guided.append(1) or fill_guide(*arguments))
    monkeypatch.setattr(pruned, "_FIRST_PATIENCE", 2)
    monkeypatch.setattr(pruned, "guide_effort", lambda n, k: 3)
    for seed in range(TOURS // 5):
        rng = np.random.default_rng([k, seed])
        instance = instance_in(metric, rng, rng.integers(k + 2, largest))
        order = local_search(instance, rng.permutation(instance.n), k - 1, strategy="first").order
        expected = gain(best_move(instance, order, k, "dp"))
        assert gain(best_move(instance, order, k, "pruned")) == pytest.approx(expected, rel=1e-9, abs=1e-12), seed
        assert check_tour(instance, order, k).optimal == (not expected), seed
    assert guided


@pytest.mark.parametrize("patience", [0, 2**20])
@pytest.mark.parametrize("k", [4, 5, 6, 7])
def test_a_first_descent_ends_where_no_tour_within_k_edges_is_shorter(monkeypatch, k, patience):
    monkeypatch.setattr(fallback, "_PATIENCE", patience)
    for seed in range(12):
        matrix = awkward_matrix(np.random.default_rng([k, seed]), 9)
        order = local_search(Instance.from_matrix(matrix), range(9), k, strategy="first").order
        assert best_gain_over_all_tours(matrix, order, k) <= 1e-9


def test_a_first_descent_makes_one_improving_move_at_a_time():
    instance = Instance.from_points(np.random.default_rng(0).random((60, 2)))
    tours = [local_search(instance, range(60), 2, max_moves=moves, strategy="first") for moves in range(20)]
    for before, after in zip(tours, tours[1:], strict=False):  # noqa: RUF007
        assert after.cost < before.cost
        assert len(set(edges(before.order)) - set(edges(after.order))) == 2
    with pytest.raises(InputError, match="unknown strategy"):
        local_search(instance, range(60), strategy="any")


@pytest.mark.parametrize("metric", METRICS)
def test_the_greedy_tour_takes_every_usable_edge_that_is_lighter(metric):
    """True whichever way ties fall: an edge left out was unusable once all edges up to its weight were taken."""
    for seed in range(25):
        instance = instance_in(metric, np.random.default_rng(seed), 1 + seed**2 // 8)
        order, n = greedy_tour(instance).order, instance.n
        assert sorted(order) == list(range(n))
        matrix = tour_matrix(instance, order).square
        along = matrix[range(n), np.roll(range(n), -1)]
        for a, b in zip(*np.triu_indices(n, 2), strict=True):
            taken = along <= matrix[a, b]
            full = any(taken[v] and taken[v - 1] for v in (a, b))
            assert full or taken[a:b].all() or (taken[b:].all() and taken[:a].all()), (seed, a, b)
