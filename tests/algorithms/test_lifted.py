"""`lifted`: its tree, its best 2-move, and its visits on the inputs that are hard for it."""

from itertools import product

import numpy as np
import pytest
from brute import assert_valid, awkward_points, best_gain_by_cutting, distances

from finetsp import InputError, Instance, best_move
from finetsp.algorithms.model.instance import great_circle_instance
from finetsp.algorithms.planar import lifted
from finetsp.algorithms.runtime.meter import counting
from finetsp.generators import planar_tours


@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-100, 0), (1e100, 0), (1, 1e9), (-1, 0.5)])
def test_the_best_move_is_that_of_brute_force_all_along_a_descent(scale, shift):
    moves = 0
    for seed in range(120):
        rng = np.random.default_rng(seed)
        n = 1 + seed if seed < 6 else rng.integers(6, 36)
        points = awkward_points(rng, n) * scale + shift
        instance, matrix, order = Instance.from_points(points), distances(points), rng.permutation(n)
        tolerance = 1e-10 * abs(scale) * n
        while True:
            move = best_move(instance, order, 2, "lifted")
            assert abs((move.gain if move else 0) - best_gain_by_cutting(matrix, order, 2)) <= tolerance, seed
            if not move:
                break
            assert_valid(move, matrix, order, 2, tolerance)
            order = move.apply(order)
            moves += 1
    assert moves > 1000


@pytest.mark.parametrize(
    ("instance", "k", "cause"),
    [
        (Instance.from_points(np.eye(3, 2)), 3, "only for k = 2, not for k = 3"),
        (Instance.from_matrix(np.ones((5, 5))), 2, "exact Euclidean distances.* are EXPLICIT"),
        (great_circle_instance(np.eye(5, 2)), 2, "are GREAT_CIRCLE"),
    ],
)
def test_another_metric_or_another_k_is_refused(instance, k, cause):
    with pytest.raises(InputError, match=cause):
        best_move(instance, range(instance.n), k, "lifted")


def lift(points):
    return lifted.lift(Instance.from_points(points), np.arange(len(points)))


def test_the_halves_of_every_cell_lie_apart_unless_its_edges_coincide():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        n = rng.integers(2, 60)
        points = awkward_points(rng, n) * 10.0 ** rng.integers(-100, 100, (n, 1)) ** (seed % 2)
        cells = lift(points)
        assert sorted(cells["first"][cells["width"] < 0]) == list(range(n))
        for node in np.flatnonzero(cells["width"] > 0):
            one, other = cells[cells["first_half"][node]], cells[node - 1]
            assert (one["high"] < other["low"]).any() or (other["high"] < one["low"]).any()


def grazing(turn=0.0, mirror=1, direction=1):
    def family(n, rng, k):
        rotation = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
        rotation[abs(rotation) < 1e-9] = 0
        return (planar_tours.grazing(n, rng, k) * [mirror, 1] @ rotation)[::direction]

    return family


HARD = {
    **{
        f"grazing, turned by {degrees}, mirror {mirror}, direction {direction}": (
            grazing(np.radians(degrees), mirror, direction),
            4000,
        )
        for degrees, mirror, direction in product((0, 30, 45, 90, 180, 270), (1, -1), (1, -1))
    },
    "doubling_line": (planar_tours.doubling_line, 600),
    "spokes": (planar_tours.spokes, 4000),
    "one place": (lambda n, rng, k: np.ones((n, 2)), 4000),
    "three places in runs": (lambda n, rng, k: np.eye(3, 2)[np.arange(n) * 3 // n], 4000),
    "three places at random": (lambda n, rng, k: rng.random((3, 2))[rng.integers(3, size=n)], 4000),
    "a zigzag between two points": (lambda n, rng, k: np.outer(np.arange(n) % 2, [0.1, 0.3]), 4000),
    "a random tour": (lambda n, rng, k: rng.random((n, 2)), 4000),
}


def visits(search, *arguments):
    with counting() as tally:
        search(*arguments)
    return tally.steps


@pytest.mark.parametrize("name", HARD)
def test_two_moves_take_linearly_many_visits(name):
    family, largest = HARD[name]
    for n, first in product((largest // 8, largest), (True, False)):
        assert visits(lifted.two_move, lift(family(n, np.random.default_rng(n), 2)), first) <= 20 * n


@pytest.mark.parametrize("name", [name for name in HARD if "direction -1" not in name])
def test_three_moves_take_at_most_quadratically_many_visits(name):
    """The search for them starts once the tour is 2-optimal."""
    for n in (75, 600):
        points = planar_tours.optimised(HARD[name][0](n, np.random.default_rng(n), 3), 2)
        assert visits(lifted.three_move, lift(points)) <= 2 * n * n


def test_the_deepest_tree_is_built_in_n_log_n_steps():
    points = planar_tours.doubling_line(600, None, 2)
    assert lift(points)["height"][-1] >= 290
    assert visits(lift, points) <= 600 * (np.log2(600) + 3)
