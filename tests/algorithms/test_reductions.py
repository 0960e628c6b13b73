"""Each reduction as an equivalence, near the threshold, with its witness mapped back."""

from itertools import combinations

import numpy as np
import pytest
from brute import (
    assert_valid,
    awkward_matrix,
    best_gain_by_cutting,
    best_gain_over_all_tours,
    best_pyramidal,
    distances,
)

from finetsp import InputError, Instance, best_move, bitonic_tour, bottleneck_feasible, local_search
from finetsp.algorithms import reductions


def triangles(matrix):
    return {(i, j, k): matrix[i, j] + matrix[j, k] + matrix[i, k] for i, j, k in combinations(range(len(matrix)), 3)}


def near_the_threshold(seed):
    """A graph whose lightest triangle weighs from -3 to 2."""
    rng = np.random.default_rng(seed)
    upper = np.triu(rng.integers(-20, 21, (1 + seed % 9,) * 2), 1)
    matrix = upper + upper.T
    matrix = matrix - min(triangles(matrix).values(), default=0) // 3 - seed % 2
    return matrix / 4 if seed % 5 == 0 else matrix


def test_negative_triangle_and_its_reduction_to_3opt():
    answers = set()
    for seed in range(300):
        matrix = near_the_threshold(seed)
        negative = {triangle for triangle, weight in triangles(matrix).items() if weight < 0}
        assert reductions.negative_triangle(matrix) in (negative or {None})
        move = best_move(*reductions.triangle_to_3opt(matrix), 3, "enumerate")
        assert (move and reductions.move_to_triangle(move)) in (negative or {None})
        answers.add(bool(negative))
    assert answers == {False, True}


def test_the_closing_tour_edge_weighs_minus_three_m():
    instance, tour = reductions.triangle_to_3opt(np.full((4, 4), 5))
    assert instance.length(tour) == 4 * -15


def test_3opt_reduces_to_a_negative_triangle():
    seen = set()
    for seed in range(200):
        rng = np.random.default_rng(seed)
        matrix = awkward_matrix(rng, n := 1 + seed % 16)
        instance = Instance.from_matrix(matrix := matrix // 10**6 if matrix.max() > 10**9 else matrix)
        order = local_search(instance, rng.permutation(n), 2 + (seed % 3 == 0), max_moves=99 * (seed % 7)).order
        graph = reductions.three_opt_to_triangle(instance, order)
        triangle = reductions.negative_triangle(graph)
        assert (triangle is not None) == (max(best_gain_by_cutting(matrix, order, k) for k in (2, 3)) > 1e-9), seed
        if triangle:
            assert_valid(reductions.triangle_to_move(instance, order, triangle), matrix, order, 3, 1e-9)
        seen.add((len(graph) > 3, triangle is not None))
    assert len(seen) == 4


def test_the_filler_outweighs_any_two_edges_of_the_graph():
    instance, tour = reductions.triangle_to_3opt(np.full((6, 6), 1))
    graph = reductions.three_opt_to_triangle(instance, tour)
    assert len(graph) == 12 * instance.n
    assert graph.max() > 4 * 3  # M is 3 in this instance.


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_subdividing_keeps_the_best_gain_and_parts_the_removed_edges(k):
    for seed in range(30):
        rng = np.random.default_rng([k, seed])
        instance = Instance.from_matrix(matrix := awkward_matrix(rng, n := 4 + seed % 4))
        order = rng.permutation(n)
        move = best_move(*reductions.subdivide(instance, order, k), k, "dp")
        assert (move.gain if move else 0) == pytest.approx(best_gain_over_all_tours(matrix, order, k), abs=1e-9)
        if move:
            assert len({vertex for edge in move.removed for vertex in edge}) == 2 * len(move.removed)
            assert_valid(reductions.undivided_move(instance, order, move), matrix, order, k, 1e-9)


@pytest.mark.parametrize("bitonic", [False, True])
def test_a_tour_within_the_bound_exists_exactly_if_the_sets_intersect(bitonic):
    cases = [
        ({1}, {2}),
        ({1}, {1}),
        (set(), set()),
        (set(), {3}),
        ({2**60}, {2**60 + 1}),
        ({0.5, -3}, {-3.0}),
    ]
    rng = np.random.default_rng(0)
    cases += [[rng.integers(0, 2 * size**2, rng.integers(1, size)).tolist() for _ in "uv"] for size in [4, 30] * 100]
    for u, v in cases:
        points, bound = reductions.disjointness_to_bottleneck(u, v, bitonic)
        meet = not set(u).isdisjoint(v)
        assert bottleneck_feasible(points, bound) == bottleneck_feasible(points, bound, "quadratic") == meet
        if len(points) <= 8:
            assert (best_pyramidal(distances(points), max) <= bound) == meet
        if bitonic:
            assert (np.diff(points[:, 0]) > 0).all()
            assert (bitonic_tour(points, "bottleneck").cost <= bound) == meet


def test_the_bitonic_form_is_refused_past_the_resolution_of_floats():
    with pytest.raises(InputError, match="precision"):
        reductions.disjointness_to_bottleneck(range(70_000), range(70_000, 140_000), bitonic=True)


def test_a_false_witness_is_refused():
    instance, tour = reductions.triangle_to_3opt(np.ones((4, 4)))
    with pytest.raises(InputError, match="no negative triangle"):
        reductions.triangle_to_move(instance, tour, (0, 10, 20))
