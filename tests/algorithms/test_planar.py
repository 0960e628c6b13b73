"""Planar detection: every method against a brute force, and the families that it is timed on."""

import numpy as np
import pytest
from brute import assert_valid, awkward_points, best_gain_by_cutting, distances

from finetsp import InputError, Instance, improving_move, local_search
from finetsp.experiments.planning.plugins import load
from finetsp.experiments.planning.registry import PROBLEMS

METHODS = ["enumerate", "lifted", "radius", "detour", "auto"]
FAMILIES = PROBLEMS["planar"].families
WITH_A_MOVE = ("planted", "grazing", "grazing_mirrored")


@pytest.mark.parametrize("k", [2, 3])
@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-100, 0), (1e100, 0), (1, 1e9)])
def test_every_method_agrees_with_brute_force(k, scale, shift):
    answers = []
    for seed in range(400):
        rng = np.random.default_rng([k, seed])
        n = 1 + seed % 6 if seed < 24 else rng.integers(7, 60 if k == 2 else 28)
        points = awkward_points(rng, n) * scale + shift
        instance, matrix = Instance.from_points(points), distances(points)
        order = local_search(instance, rng.permutation(n), k if seed % 4 else 2).order
        if seed % 4 == 1:  # One move away.
            i, j = sorted(rng.integers(0, n + 1, 2))
            order[i:j] = order[i:j][::-1] if k == 2 else np.roll(order[i:j], 1)
        gain = best_gain_by_cutting(matrix, order, k) / scale
        moves = [improving_move(points, order, k, method) for method in METHODS]
        for move in filter(None, moves):
            assert_valid(move, matrix, order, k, 1e-9 * scale)
        if not 1e-13 < gain < 1e-9:  # In between lies the threshold of 1e-12 times the removed weight.
            assert [bool(move) for move in moves] == [gain > 1e-13] * len(METHODS) or np.ptp(points) < 0.1 * scale, seed
            answers.append(bool(moves[0]))
    assert len(answers) > 350
    assert 0.05 < np.mean(answers) < 0.95


@pytest.mark.parametrize("k", [2, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_families_are_locally_optimal_unless_a_move_is_hidden(family, k):
    points = load(FAMILIES[family])(300, np.random.default_rng(0), k)
    assert points.shape == (300, 2)
    for method in METHODS:
        assert (improving_move(points, range(300), k, method) is not None) == (family in WITH_A_MOVE)


def test_an_edge_is_no_partner_for_itself():
    assert improving_move([(0, 0), (1, 0), (1, 1), (0, 1)], range(4), 2, "lifted") is None


def test_k_is_2_or_3():
    with pytest.raises(InputError, match="from 2 to 3"):
        improving_move(np.eye(5, 2), range(5), 4)
