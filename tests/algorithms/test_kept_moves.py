"""The kept 2-moves against a brute force, along descents and after changes that are no best moves."""

import numpy as np
import pytest
from brute import best_gain_by_cutting
from every_metric import METRICS, all_weights, instance_in

from finetsp import Instance
from finetsp.algorithms.search import kept_moves
from finetsp.algorithms.search.kept_moves import KeptMoves


@pytest.mark.parametrize("metric", METRICS)
def test_each_move_is_the_best_however_few_are_kept_and_the_tour_changes(metric, monkeypatch):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        n = int(rng.integers(4, 30))
        instance, order = instance_in(metric, rng, n), rng.permutation(n)
        matrix = all_weights(instance)
        monkeypatch.setattr(kept_moves, "_KEPT", int(rng.choice([1, 2, 8])))
        kept = KeptMoves(instance.weights, n)
        for _ in range(2 * n):
            best = kept.best(order)
            move = best.move(instance, order)
            gain = move.gain if move else 0
            assert gain == pytest.approx(best_gain_by_cutting(matrix, order, 2), abs=1e-9 * np.abs(matrix).max())
            if move and rng.random() < 0.8:
                order = move.apply(order)
            else:
                cut = rng.integers(n)
                order = np.roll(np.concatenate([order[:cut][::-1], order[cut:]]), rng.integers(n))


@pytest.mark.parametrize("n", [200, 800])
def test_a_move_of_a_whole_descent_scans_a_few_edges(n):
    instance, order = Instance.from_points(np.random.default_rng(0).random((n, 2))), np.arange(n)
    kept, scanned = KeptMoves(instance.weights, n), []
    while (best := kept.best(order)).cuts:
        order = best.move(instance, order).apply(order)
        scanned.append(kept.pairs / n)
    assert scanned[0] == n
    assert np.mean(scanned[1:]) < 4
