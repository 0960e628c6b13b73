"""Many points at one address: the searches stay exact, and take no more steps than on uniform points."""

import numpy as np
import pytest
from brute import assert_valid, best_gain_by_cutting, distances, edges

from finetsp import Instance, best_move, check_tour, greedy_tour, local_search, read_instance
from finetsp.algorithms.runtime.meter import counting


def steps(function, *arguments, **options):
    with counting() as tally:
        function(*arguments, **options)
    return tally.steps


def at_places(rng, n, places):
    return rng.random((places, 2))[rng.integers(places, size=n)]


def in_metric(points, metric, folder):
    rows = "".join(f"{at + 1} {x!r} {y!r}\n" for at, (x, y) in enumerate(points.tolist()))
    head = f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n"
    (folder / "a.tsp").write_text(head + rows)
    return read_instance(folder / "a.tsp")


@pytest.mark.parametrize("places", [1, 3, 100])
@pytest.mark.parametrize(("metric", "scale"), [("EUCLIDEAN", 1), ("EUC_2D", 1e6), ("GEO", 50)])
def test_the_greedy_tour(places, metric, scale, tmp_path):
    rng, counts = np.random.default_rng(0), []
    for points in (at_places(rng, 4000, places), rng.random((4000, 2))):
        instance = Instance.from_points(points) if scale == 1 else in_metric(points * scale, metric, tmp_path)
        counts.append(steps(greedy_tour, instance))
    assert counts[0] < 2 * counts[1]


@pytest.mark.parametrize("search", [best_move, check_tour, local_search])
def test_more_points_at_the_same_places_add_no_searching(search):
    options, counts = {"strategy": "first"} if search is local_search else {}, []
    for copies in (10, 1000):
        places = np.random.default_rng(0).random((40, 2))
        places = places[greedy_tour(Instance.from_points(places)).order]
        instance = Instance.from_points(np.repeat(places, copies, axis=0))
        counts.append(steps(search, instance, np.arange(instance.n), 3, **options))
    assert counts[1] < 2 * counts[0]


@pytest.mark.parametrize("k", [2, 3])
def test_no_move_is_lost_in_a_run(k):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        points = np.repeat(at_places(rng, 6, 5), rng.choice([1, 2, 9], 6), axis=0)
        instance, matrix = Instance.from_points(points), distances(points)
        order = np.roll(np.arange(len(points)), seed)
        expected = best_gain_by_cutting(matrix, order, k)
        for method in ("pruned", "auto"):
            move = best_move(instance, order, k, method)
            assert (move.gain if move else 0) == pytest.approx(expected, abs=1e-9)
        move = check_tour(instance, order, k).move
        assert bool(move) == (expected > 1e-9)
        if move:
            assert_valid(move, matrix, order, k, 1e-9)
            after = local_search(instance, order, k, max_moves=1, strategy="first").order
            assert instance.length(after) < instance.length(order)
            assert sum(matrix[tuple(edge)] > 0 for edge in set(edges(order)) - set(edges(after))) <= k
        end = local_search(instance, order, k, strategy="first").order
        assert end[0] == order[0]
        assert best_gain_by_cutting(matrix, end, k) < 1e-9
