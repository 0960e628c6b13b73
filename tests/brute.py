"""Brute forces that share no code with the package, and small inputs full of ties."""

import math
from functools import cache
from itertools import combinations, permutations, product

import numpy as np


def edges(order):
    order = [int(vertex) for vertex in order]
    return [frozenset(pair) for pair in zip(order, order[1:] + order[:1], strict=True)]


def distances(points):
    return np.array([[math.dist(p, q) for q in points] for p in points])


def length(matrix, order):
    values = matrix[order, np.roll(order, -1)].tolist()
    return math.fsum(values) if matrix.dtype.kind == "f" else sum(values)


def is_pyramidal(order):
    order = np.roll(order, -int(np.argmin(order))).tolist()
    top = order.index(max(order))
    return order[: top + 1] == sorted(order[: top + 1]) and order[top:] == sorted(order[top:], reverse=True)


def best_pyramidal(matrix, combine):
    """Over all 2^(n-2) ways to share the inner points between the two paths."""
    n, costs = len(matrix), []
    for sides in product((0, 1), repeat=max(0, n - 2)):
        up, down = ([v + 1 for v, side in enumerate(sides) if side == wanted] for wanted in (0, 1))
        order = [0, *up, *([n - 1] if n > 1 else []), *down[::-1]]
        costs.append(combine(matrix[order, np.roll(order, -1)]))
    return min(costs)


@cache
def _all_tours(n):
    tours = np.array([(0, *rest) for rest in permutations(range(1, n))])
    following = np.roll(tours, -1, axis=1)
    return tours, following, (~np.isin((tours - following) % n, (1, n - 1))).sum(axis=1)


def best_gain_over_all_tours(matrix, order, k):
    """Over every tour that differs from this one in at most k edges."""
    tours, following, new_edges = _all_tours(len(order))
    lengths = matrix[np.ix_(order, order)][tours, following].sum(axis=1)
    return lengths[0] - lengths[new_edges <= k].min()


def best_gain_by_cutting(matrix, order, k):
    """For k = 2 or 3: cut the tour in k places, and try its inner paths in every order and direction."""
    cuts = np.array(list(combinations(range(len(order)), k))).T
    if not cuts.size:
        return 0
    tails, heads = np.asarray(order)[cuts], np.roll(order, -1)[cuts]
    paths, best = [(heads[at], tails[at + 1]) for at in range(k - 1)], 0
    for arrangement in permutations(paths):
        for directed in product(*((path, path[::-1]) for path in arrangement)):
            walk = [tails[0], *(end for path in directed for end in path), heads[-1]]
            best = max(best, (matrix[tails, heads].sum(axis=0) - matrix[walk[::2], walk[1::2]].sum(axis=0)).max())
    return best


def best_gain_of_signature(matrix, order, signature):
    """Over all sets of edges, each rejoined by this one pattern."""
    cuts = np.array(list(combinations(range(len(order)), len(signature) // 2))).T
    ends = [vertices[positions] for positions in cuts for vertices in (order, np.roll(order, -1))]
    removed = sum(matrix[tail, head] for tail, head in zip(ends[::2], ends[1::2], strict=True))
    added = sum(matrix[ends[a], ends[b]] for a, b in enumerate(signature) if a < b)
    return max(0, (removed - added).max())


def assert_valid(move, matrix, order, k, tolerance=0.0):
    """The move gives a tour, changes the edges that it names, and gains what it says."""
    after = move.apply(order)
    assert sorted(after) == list(range(len(order)))
    assert set(edges(order)) - set(edges(after)) == set(map(frozenset, move.removed))
    assert set(edges(after)) - set(edges(order)) == set(map(frozenset, move.added))
    assert len(move.removed) <= k
    assert move.gain > 0
    assert abs(length(matrix, order) - length(matrix, after) - move.gain) <= tolerance


def awkward_points(rng, n):
    """Random, tied, repeated, collinear or cocircular."""
    kind = rng.integers(6)
    if kind == 0:
        return rng.random((n, 2))
    if kind == 1:
        return np.outer(rng.integers(0, 2 * n, n), rng.integers(-2, 3, 2)).astype(float)
    if kind == 2:
        angle = 2 * np.pi * rng.integers(0, 12, n) / 12
        return np.column_stack([np.cos(angle), np.sin(angle)]) * (rng.random((n, 1)) < 0.9)
    if kind == 3:
        return rng.integers(0, 3, (n, 2)) + rng.normal(size=(n, 2)) * 10.0 ** -rng.integers(3, 17)
    return rng.integers(-2, rng.integers(0, 3 + n // 4), (n, 2)).astype(float)


def awkward_matrix(rng, n):
    """Symmetric, with negative weights: few distinct integers, wide integers or floats."""
    kind = rng.integers(4)
    span = [2, 50, 10**15, 1][kind]
    upper = np.triu(rng.normal(size=(n, n)) if kind == 3 else rng.integers(-span, span + 1, (n, n)), 1)
    return upper + upper.T


def two_move_gains(points):
    """For each pair of edges of the tour 0, 1, …, n - 1: the gain of their exchange, as a share of their length."""
    ends = list(zip(points.tolist(), np.roll(points, -1, axis=0).tolist(), strict=True))
    shares = []
    for (a, b), (c, d) in combinations(ends, 2):
        removed = math.dist(a, b) + math.dist(c, d)
        shares.append((removed - math.dist(a, c) - math.dist(b, d)) / removed if removed else 0.0)
    return np.array(shares)
