"""`detour` against brute force: its answers, and the pairs that it lists."""

import math
import os
from itertools import combinations

import numpy as np
import pytest
from brute import awkward_points

from finetsp import Instance, improving_move, local_search
from finetsp.algorithms.planar.detour import listed_pairs
from finetsp.algorithms.planar.exchanges import new_route
from finetsp.algorithms.structures.edge_boxes import edge_boxes

TOURS = int(os.environ.get("FINETSP_TEST_TOURS", 1000))
SURELY, MAYBE = 1 - 1.01e-12, 1 - 0.99e-12  # Around the share of the removed length below which a move improves.


def hostile_tour(k, seed):
    """Points in the order of a tour that is at, or one move from, a local optimum."""
    rng = np.random.default_rng([k, seed])
    n, kind = rng.integers(4, 24), seed % 5
    points = awkward_points(rng, n)
    if kind == 1:  # Edges a few roundings long, across a power of two and across zero.
        points = rng.choice([-1.0, 0.0, 1.0], 2) + rng.integers(-4, 5, (n, 2)) * 2.0 ** -rng.integers(52, 58, 2)
    elif kind == 2:  # Every scale at once, on both sides of zero.
        points = rng.normal(size=(n, 2)) * 2.0 ** rng.integers(-rng.integers(1, 480), 1, (n, 1))
    elif kind == 3:
        points = points + rng.choice([-1e9, 0, 2**20], 2)
    points = points * rng.choice([1, 1, 1e-140, 1e150 / (1 + 2 * abs(points).max())]) if kind else points * 1e-300
    order = local_search(
        Instance.from_points(points), rng.permutation(n), 2 + seed % 2 * (k - 2), strategy="first"
    ).order
    if seed % 3 == 0:
        i, j = sorted(rng.integers(0, n + 1, 2))
        order[i:j] = order[i:j][::-1] if k == 2 else np.roll(order[i:j], 1)
    return points[order]


def shares(points, k):
    """Each set of k edges, the least share of their length that reconnecting them adds, and all edges' lengths."""
    points = np.ldexp(points, -math.frexp(abs(points).max())[1])
    weights, n = np.hypot(*(points[:, None] - points).T), len(points)
    tails = np.array(list(combinations(range(n), k))).T
    ends = [end for tail in tails for end in (tail, (tail + 1) % n)]
    walks = ["0213"] if k == 2 else ["021435", "034125", "034215", "043125"]
    added = [sum(weights[ends[int(a)], ends[int(b)]] for a, b in zip(w[::2], w[1::2], strict=True)) for w in walks]
    removed = weights[tails, (tails + 1) % n].sum(axis=0)
    share = np.divide(np.min(added, axis=0), removed, out=np.ones(len(removed)), where=removed > 0)
    return tails.T, share, weights[range(n), np.roll(range(n), -1)]


@pytest.mark.parametrize("k", [2, 3])
def test_answers_and_pairs_agree_with_brute_force(k):
    with_move = 0
    for seed in range(TOURS):
        points = hostile_tour(k, seed)
        order, two_opt = np.arange(len(points)), shares(points, 2)[1].min()
        sets, share, lengths = shares(points, k)
        least = min(two_opt, share.min())
        for method in ("detour", "auto"):
            found = improving_move(points, order, k, method) is not None
            assert least < MAYBE if found else least >= SURELY, (seed, method)
        with_move += found
        if k == 2 or two_opt >= MAYBE:
            pairs = listed_pairs(edge_boxes(new_route(Instance.from_points(points), order).plane), k)[0]
            listed = set(map(frozenset, pairs.tolist()))
            for edges in sets[share < SURELY]:
                longest = edges[lengths[edges] >= np.sort(lengths[edges])[-2] * (1 - 1e-14)]
                assert listed & set(map(frozenset, combinations(longest.tolist(), 2))), seed
    assert 0.1 < with_move / TOURS < 0.9


def test_a_move_is_found_where_the_spacing_of_doubles_changes():
    points = [(0.9999999999999999, 6e-17), (1, 1e-17), (1, 9.9e-18), (1, 1.01e-17)]
    pairs = listed_pairs(edge_boxes(new_route(Instance.from_points(points), np.arange(4)).plane), 2)[0]
    assert {0, 2} in map(set, pairs.tolist())
