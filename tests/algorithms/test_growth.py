"""Each fast method's growth, by counted work on its hard family. Its baseline must fail the same test."""

import math
from functools import partial

import numpy as np
import pytest

from finetsp import (
    Instance,
    best_move,
    bitonic_tour,
    check_tour,
    fit_claim,
    improving_move,
    local_search,
    pyramidal_tour,
)
from finetsp.algorithms.bottleneck import quadratic
from finetsp.algorithms.kopt import dp
from finetsp.algorithms.kopt.tandem import search as tandem
from finetsp.algorithms.model.plane import scaled_plane
from finetsp.algorithms.planar import lifted
from finetsp.algorithms.pyramidal import sweep, voronoi
from finetsp.algorithms.runtime.meter import counting
from finetsp.algorithms.solving.instruments import PLAIN_METHODS
from finetsp.experiments.measuring.degrees import steps_of
from finetsp.experiments.planning.jobs import Named
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.problems.generating import load_problem, make_instance


def ladder(low, high):
    return [2 * round(n / 2) for n in np.geomspace(low, high, 6)]


def arguments(name, k, family, n):
    return load_problem(name, k).arguments(make_instance(name, k, Named(family), n, 0))


def work(name, k, method, given):
    problem = load_problem(name, k)
    trial = problem.trial(method, problem.method(method), PROBLEMS[name].phases[-1], given)
    prepared = trial.prepare()
    with counting() as tally:
        result = trial.run(*prepared)
    return tally.steps / trial.units(result)


@pytest.mark.parametrize(
    ("name", "k", "methods", "family", "sizes", "claim"),
    [
        ("pyramidal", None, "voronoi", "strip", ladder(512, 16384), "n log^2 n"),
        ("pyramidal", None, "kdtree auto", "shuffled", ladder(2048, 32768), "n log^2 n"),
        *(
            ("bitonic", None, "sweep auto", name, ladder(1024, 32768), "n log n")
            for name in PROBLEMS["bitonic"].families
        ),
        ("disk_union", None, "disks", "facing_arcs", ladder(512, 16384), "n log n"),
        ("bottleneck_decision", None, "disks", "facing_arcs", ladder(512, 16384), "n log n"),
        ("bottleneck_decision", None, "disks", "two_columns", ladder(512, 16384), "n log n"),
        ("bottleneck", None, "voronoi", "facing_arcs", ladder(512, 16384), "n log^3 n"),
        ("bottleneck", None, "bisection", "emptying", ladder(512, 16384), "n^1.7"),
        ("best_move", 4, "dp", "triangle_reduction", ladder(24, 96), "comb(n - 1, 3)"),
        ("best_move", 5, "dp", "random_weights", ladder(16, 36), "comb(n - 1, 4)"),
        ("best_move", 4, "pruned auto", "euclidean_3_optimal", ladder(40, 160), "n^3"),
        ("plain_best_move", 4, "dp tandem", "random_weights", ladder(16, 40), "n^3"),
        ("planar_count", None, "two_level", "uniform", ladder(1024, 16384), "n^(8/5) log n"),
        ("local_search", 2, "trees", "euclidean", ladder(64, 1024), "n log n"),
        ("local_search", 3, "trees", "euclidean", ladder(32, 128), "n^2 log n"),
        ("planar", 2, "lifted radius", "nested", ladder(256, 8192), "n^(8/5)"),
        ("planar", 3, "lifted radius", "nested", ladder(128, 1024), "n^(80/31)"),
        *(("planar", 2, "detour", family, ladder(512, 8192), "n log n") for family in ("many_scales", "spokes")),
        ("best_move", 2, "lifted auto", "grazing", ladder(2048, 16384), "n log n"),
        ("planar", 2, "lifted detour", "grazing", ladder(512, 8192), "n log n"),
        ("planar", 2, "lifted detour auto", "many_rings", ladder(512, 8192), "n log n"),
        *(("planar", 2, "lifted", family, ladder(512, 8192), "n^1.2") for family in ("many_scales", "spokes")),
        ("planar", 2, "lifted", "doubling_line", ladder(64, 600), "n^1.2"),
        ("planar", 3, "lifted detour auto", "doubling_line", ladder(64, 600), "n^2"),
        *(("planar", 3, "lifted", family, ladder(128, 1024), "n^2") for family in ("many_rings", "spokes")),
    ],
)
def test_work_stays_within_a_bound_that_the_baseline_exceeds(name, k, methods, family, sizes, claim):
    instances = [arguments(name, k, family, n) for n in sizes]
    for method in (baseline := PROBLEMS[name].baseline, *methods.split()):
        fit = fit_claim(sizes, [work(name, k, method, given) for given in instances], claim, "work")
        assert fit.verdict in (["exceeds"] if method == baseline else ["tight", "holds"]), (method, fit)


def test_focus_makes_the_kd_tree_quadratic_and_not_the_diagram():
    sizes = [2**power for power in range(11, 16)]
    instances = [arguments("pyramidal", None, "focus", n) for n in sizes]
    for method, verdicts in (("kdtree", ["exceeds"]), ("voronoi", ["tight", "holds"])):
        steps = [work("pyramidal", None, method, given) for given in instances]
        assert fit_claim(sizes, steps, "n log^2 n", "work").verdict in verdicts


def test_sites_on_a_line_that_tie_but_for_the_rounding_of_their_weights_are_dropped():
    n = 2**18
    steps = work("pyramidal", None, "voronoi", arguments("pyramidal", None, "line", n))
    assert steps < 60 * n  # Keeping them takes about 100 n.


@pytest.mark.parametrize("method", ["voronoi", "kdtree"])
@pytest.mark.parametrize("height", [0, 1e-9, 1e-6])
def test_dropping_ties_near_a_line_loses_no_length(method, height):
    n = 2**16
    points = arguments("pyramidal", None, "line", n)[0] + np.outer(np.random.default_rng(0).random(n), [0, height])
    assert pyramidal_tour(points, "length", method).cost == pytest.approx(bitonic_tour(points).cost, rel=1e-10)


def test_the_sweeps_hard_families_keep_its_front_large_and_its_agenda_busy():
    n = 20_000
    wall, zigzag = (sweep.run(scaled_plane(*arguments("bitonic", None, name, n)))[1] for name in ("wall", "zigzag"))
    assert wall.state["used"][0] > 0.4 * n
    assert zigzag.state["ended"][0] > 0.9 * n


@pytest.mark.parametrize("k", range(3, 10))
def test_the_plain_programs_take_the_steps_that_their_claims_count(k):
    n, free = 15, math.ceil(k / 3)
    steps = {name: steps_of(method.function, k, n) - (n + 1) ** 2 for name, method in PLAIN_METHODS.items()}
    assert steps["enumerate"] == k * math.comb(n, k)
    assert steps["dp"] == (k - free + n * free) * math.comb(n, k - free)
    frozen = max(1, k // 2 - 1)
    placements = math.comb(n, frozen)
    assert steps["tandem"] == ((k - frozen - 1) * n * n + n + frozen) * placements


@pytest.fixture
def calls(monkeypatch):
    def watch(module, name):
        seen, function = [], getattr(module, name)
        monkeypatch.setattr(module, name, lambda *values: seen.append(values) or function(*values))
        return seen

    return watch


def test_the_shortest_tours_auto_builds_diagrams_once_its_budget_is_spent(calls, monkeypatch):
    given, seen = arguments("pyramidal", None, "fan", 2**12), calls(voronoi, "search")
    cost = pyramidal_tour(*given).cost
    assert not seen
    for name in ("_STEPS_PER_INSERT", "_STEPS_PER_QUERY"):
        monkeypatch.setattr(f"finetsp.algorithms.pyramidal.auto.{name}", 0)
    assert pyramidal_tour(*given).cost == pytest.approx(cost, rel=1e-12)
    assert seen


@pytest.mark.parametrize(
    ("family", "n", "hands_over"),
    [("uniform", 8192, False), ("facing_arcs", 8192, True), ("facing_arcs", 65_536, False)],
)
def test_the_bottlenecks_auto_scans_only_small_hostile_inputs(calls, family, n, hands_over):
    seen = calls(quadratic, "solve")
    pyramidal_tour(*arguments("bottleneck", None, family, n), "bottleneck")
    assert bool(seen) == hands_over


@pytest.mark.parametrize(
    ("k", "family", "n", "taken"),
    [
        (4, "euclidean_3_optimal", 200, []),
        (4, "triangle_reduction", 40, [dp]),
        (4, "triangle_reduction", 200, [tandem]),
        (5, "triangle_free_3_optimal", 60, []),
        (5, "tolls", 60, [tandem]),
    ],
)
def test_the_best_moves_auto_hands_hostile_tours_to_the_faster_method_with_a_bound(calls, k, family, n, taken):
    given, seen = arguments("best_move", k, family, n), {module: calls(module, "search") for module in (dp, tandem)}
    best_move(*given)
    assert [module for module in seen if seen[module]] == taken


@pytest.mark.parametrize(
    "search", [check_tour, local_search, partial(local_search, strategy="first")], ids=["check", "best", "first"]
)
def test_a_hostile_tour_costs_a_check_and_a_descent_cubic_work_at_k_5(calls, search):
    sizes, steps, seen = ladder(80, 200), [], calls(tandem, "search")
    for n in sizes:
        given = arguments("best_move", 5, "tolls", n)
        with counting() as tally:
            search(*given)
        steps.append(tally.steps)
    assert fit_claim(sizes, steps, "n^3", "work").verdict in ("tight", "holds")
    assert [instance.n for instance, _, k in seen if k == 5] == sizes


@pytest.mark.parametrize("k", [2, 3])
def test_detections_auto_hands_over_to_lifted_once_its_budget_is_spent(calls, monkeypatch, k):
    (points, order, _), seen = arguments("planar", k, "planted", 2000), calls(lifted, "search")
    assert improving_move(points, order, k)
    assert not seen
    monkeypatch.setattr("finetsp.algorithms.planar.auto._STEPS_PER_POINT", {2: 1, 3: 1})
    move = improving_move(points, order, k)
    assert Instance.from_points(points).length(move.apply(order)) < Instance.from_points(points).length(order)
    assert [values[2] for values in seen] == [k]


@pytest.mark.parametrize("n", ladder(200, 3200))
def test_a_move_of_auto_takes_fewer_steps_than_one_of_the_trees(n):
    """Its steps follow no one curve, since it may pay for changing its method within the first moves."""
    given = arguments("local_search", 2, "euclidean", n)
    assert work("local_search", 2, "auto", given) < work("local_search", 2, "trees", given)
