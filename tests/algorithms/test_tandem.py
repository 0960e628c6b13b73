"""The tandem method, signature by signature, against trying every set of edges."""

import math
import os
import subprocess
import sys
from collections import Counter
from itertools import combinations_with_replacement

import numpy as np
import pytest
from brute import awkward_matrix, best_gain_of_signature

from finetsp import Instance, best_move
from finetsp.algorithms.kopt.hardest import hardest_for_both
from finetsp.algorithms.kopt.signatures import non_interfering, path_order, pattern_of, signatures
from finetsp.algorithms.kopt.tandem.plans import plans_for
from finetsp.algorithms.kopt.tandem.search import search_signatures
from finetsp.algorithms.kopt.tandem.walks import best_walk
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.runtime import progress
from finetsp.algorithms.runtime.lanes import LANES
from finetsp.algorithms.runtime.meter import counting

SHARE = int(os.environ.get("FINETSP_TEST_SIGNATURES", 260))  # For each k. 25828 is all of them.


def cost_of(matrix, signature, cuts):
    ends = [(cut + side) % len(matrix) for cut in cuts for side in (0, 1)]
    added = sum(matrix[ends[a], ends[b]].item() for a, b in enumerate(signature) if a < b)
    return added - sum(matrix[tail, head].item() for tail, head in zip(ends[::2], ends[1::2], strict=True))


def assert_best_of_signature(matrix, signature):
    """Returns whether a move improves the tour."""
    order = np.arange(len(matrix))
    plans = plans_for(len(signature) // 2, [signature])
    best = search_signatures(tour_matrix(Instance.from_matrix(matrix), order), [plans])
    expected = best_gain_of_signature(matrix, order, signature)
    tolerance = 1e-9 if matrix.dtype.kind == "f" else 0
    assert abs(-best.cost - expected) <= tolerance, (signature, len(matrix))
    if best.cuts:
        assert list(best.cuts) == sorted(set(best.cuts) & set(order))
        assert abs(cost_of(matrix, signature, best.cuts) + expected) <= tolerance, (signature, len(matrix))
    return bool(best.cuts)


@pytest.mark.parametrize("k", range(2, 8))
def test_each_signature_at_each_size_up_to_past_two_blocks_of_lanes(k):
    rng, every = np.random.default_rng(k), signatures(k)
    sizes = range(max(k, 3), k + 2 * LANES + 2)
    chosen = np.resize(rng.permutation(len(every)), max(min(SHARE, len(every)), 3 * len(sizes)))
    improved = 0
    for trial, number in enumerate(chosen):
        # The brute force is slow on the largest sizes of k = 7, so all but the first rounds take smaller ones.
        n = sizes[trial % len(sizes)] if k < 7 or trial < 2 * len(sizes) else sizes[trial % (LANES + 3)]
        improved += assert_best_of_signature(awkward_matrix(rng, n), every[number])
    assert improved > len(chosen) / 2


@pytest.mark.parametrize("limit", [2**27 - 1, (2**63 - 1) // 16])
def test_integer_weights_stay_exact_at_the_limits_of_both_types(limit):
    for seed in range(40):
        rng = np.random.default_rng(seed)
        k = 5 + seed % 3
        upper = np.triu(rng.choice([-limit, 1 - limit, limit - 1, limit], (16, 16)), 1)
        assert_best_of_signature(upper + upper.T, signatures(k)[rng.integers(len(signatures(k)))])


def test_a_gain_within_the_rounding_of_floats_is_no_move_as_for_dp():
    for nudge, is_a_move in ((1e-13, False), (1e-10, True)):
        matrix = np.ones((12, 12))
        matrix[2, 7] = matrix[7, 2] = 1 - nudge
        moves = [best_move(Instance.from_matrix(matrix), range(12), 5, method) for method in ("dp", "tandem")]
        assert [move is not None for move in moves] == [is_a_move] * 2


def test_it_stops_and_resumes_after_any_block(monkeypatch):
    monkeypatch.setattr(progress, "_SLICE_STEPS", 1)
    rng = np.random.default_rng(0)
    for k in (4, 5, 6):
        for number in rng.permutation(len(signatures(k)))[:12]:
            assert_best_of_signature(awkward_matrix(rng, k + LANES + 2), signatures(k)[number])


def all_patterns(edges):
    """Every way to part the edges into cycles of two or more, whether or not that can give a tour."""

    def grow(path, rest):
        if len(path) > 1 and (len(path) == 2 or path[1] < path[-1]):
            cycle = frozenset(tuple(sorted(pair)) for pair in zip(path, (*path[1:], path[0]), strict=True))
            yield from (cycle | others for others in all_patterns(rest))
        for edge in rest:
            yield from grow((*path, edge), tuple(other for other in rest if other != edge))

    yield from grow(edges[:1], edges[1:]) if edges else [frozenset()]


def assert_keeps_the_rules(k, pattern, walk):
    free = set(range(k)) - set(walk.frozen)
    held, visited = {walk.row, walk.column}, {walk.row, walk.column}
    for left, entered in walk.steps:
        assert left in held
        assert entered in free - visited
        assert {a + b - left for a, b in pattern if left in (a, b)} & free <= visited
        assert {left - 1, left + 1} & free <= visited | {entered}
        held, visited = held - {left} | {entered}, visited | {entered}
    assert visited == free


@pytest.mark.parametrize(
    ("k", "patterns_by_exponent"),
    [
        (2, {2: 1}),
        (3, {3: 1}),
        (4, {2: 3, 3: 3}),
        (5, {3: 22}),
        (6, {2: 6, 3: 87, 4: 37}),
        (7, {3: 340, 4: 482}),
        (8, {2: 13, 3: 1086, 4: 4984, 5: 119}),
        (9, {3: 3155, 4: 39661, 5: 9736}),
    ],
)
def test_the_planner_gives_the_table_of_exponents(k, patterns_by_exponent):
    walks = {pattern: best_walk(k, pattern) for pattern in all_patterns(tuple(range(k)))}
    assert Counter(walk.exponent for walk in walks.values()) == patterns_by_exponent
    for pattern, walk in walks.items():
        assert_keeps_the_rules(k, pattern, walk)
    if k <= 7:
        assert {pattern_of(signature) for signature in signatures(k)} <= set(walks)


@pytest.mark.parametrize(("k", "exponent"), list(zip(range(3, 10), (3, 3, 3, 4, 4, 5, 5), strict=True)))
def test_the_plain_experiments_signature_gives_a_tour_and_is_hardest_for_both_methods(k, exponent):
    signature = hardest_for_both(k)
    assert len(path_order(signature)) == k - 1
    assert len(non_interfering(signature)) == math.ceil(k / 3)
    assert best_walk(k, pattern_of(signature)).exponent == exponent


def cells_by_definition(k, n, walk):
    """Each block fills a vector per free edge and position, and one per table and pair of positions in order."""
    last, cells = n - k, 0
    for *others, base in combinations_with_replacement(range(last + 1), len(walk.frozen)):
        if (base - max(others, default=0)) % LANES:
            continue
        lowest = dict(zip(walk.frozen, (*others, base), strict=True))
        highest = lowest | {walk.frozen[-1]: min(base + LANES - 1, last)}
        windows = {}
        for edge in set(range(k)) - set(walk.frozen):
            first = max([y for other, y in lowest.items() if other < edge], default=0)
            windows[edge] = np.arange(first, 1 + min([y for other, y in highest.items() if other > edge], default=last))
        held = [{walk.row, walk.column}]
        for left, entered in walk.steps:
            held.append(held[-1] - {left} | {entered})
        cells += sum(map(len, windows.values()))
        cells += sum((windows[min(pair)][:, None] <= windows[max(pair)]).sum() for pair in held)
    return cells


@pytest.mark.parametrize(("k", "sizes", "exponent"), [(5, (200, 400), 3), (7, (80, 160), 4)])
def test_the_counted_work_is_that_of_the_definition_and_grows_as_claimed(k, sizes, exponent):
    signature = hardest_for_both(k)

    def work(n):
        matrix = tour_matrix(Instance.from_matrix(np.ones((n, n), int)), np.arange(n))  # No move, so none is traced.
        with counting() as tally:
            search_signatures(matrix, [plans_for(k, [signature])])
        return tally.steps

    assert work(30) == LANES * cells_by_definition(k, 30, best_walk(k, pattern_of(signature)))
    assert exponent - 0.3 < math.log2(work(sizes[1]) / work(sizes[0])) <= exponent


def test_a_search_that_does_not_need_it_neither_compiles_nor_loads_it():
    script = """
import numpy as np, finetsp
from finetsp.algorithms.kopt.tandem import placements
angle = np.linspace(0, 6, 300)
instance = finetsp.Instance.from_points(np.c_[np.cos(angle), np.sin(angle)])
print(finetsp.best_move(instance, range(300), 5), finetsp.check_tour(instance, range(300), 5).optimal)
print(placements._advance.signatures)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["None", "True", "[]"]
