"""The Python interface: what it accepts, what it refuses, and what it leaves alone."""

import os
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numba.core import event

import finetsp
from finetsp import InputError, Instance
from finetsp.algorithms.runtime import progress

POINTS = np.random.default_rng(0).integers(0, 1000, (40, 2))


def everything(points, tour):
    instance = Instance.from_points(points)
    return [
        finetsp.bitonic_tour(points).cost,
        finetsp.pyramidal_tour(points, "bottleneck").cost,
        finetsp.bottleneck_feasible(points, 900),
        finetsp.improving_move(points, tour, 3),
        finetsp.best_move(instance, tour, 4),
        finetsp.local_search(instance, tour).cost,
    ]


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, timeout=300)


def test_any_kind_of_array_gives_the_same_results_without_compiling_or_being_changed():
    expected, frozen = everything(POINTS.astype(float), np.arange(40)), POINTS.astype(float)
    frozen.flags.writeable = False
    strided = np.repeat(POINTS, 2, axis=1).astype(float)[:, ::2]
    forms = [POINTS.tolist(), pd.DataFrame(POINTS), POINTS.astype("i2"), POINTS.astype("f4"), frozen, strided]
    tours = [
        range(40),
        list(range(40)),
        np.arange(40, dtype="u1"),
        pd.Series(range(40)),
        np.arange(80)[::2] // 2,
        np.arange(40),
    ]
    with event.install_recorder("numba:compiler_lock") as recorder:
        for points, tour in zip([*forms, np.asfortranarray(frozen)], [*tours, range(40)], strict=True):
            assert everything(points, tour) == expected
            assert np.array_equal(points, POINTS)
            assert list(tour) == list(range(40))
    assert not recorder.buffer


def test_a_fresh_process_loads_the_kernels_and_no_heavy_library():
    expected = everything(POINTS, range(40))[-1]
    done = python(
        f"import sys, finetsp; points = {POINTS.tolist()}; finetsp.bitonic_tour(points)\n"
        "instance = finetsp.Instance.from_points(points); finetsp.best_move(instance, range(40), 4)\n"
        "print(finetsp.local_search(instance, range(40)).cost)\n"
        "print({'pandas', 'matplotlib', 'snakemake'} & set(sys.modules))"
    )
    assert done.stdout.split() == [repr(expected), "set()"]
    assert "compiling" not in done.stderr


@pytest.mark.parametrize(
    ("points", "cost"),
    [([(3, 4)], 0), ([(0, 0), (3, 4)], 10), ([(0, 0), (3, 4), (3, 0)], 12), ([(7, 7)] * 300, 0)],
)
def test_tiny_and_equal_inputs_have_a_tour(points, cost):
    tour, instance = finetsp.bitonic_tour(points), Instance.from_points(points)
    assert sorted(tour.order) == list(range(len(points)))
    assert tour.cost == instance.length(tour.order) == finetsp.local_search(instance, tour.order, 3).cost == cost


@pytest.mark.parametrize("diagonal", [np.inf, np.nan, 9999999])
def test_the_diagonal_is_ignored(diagonal):
    assert Instance.from_matrix([[diagonal, 2], [2, diagonal]]).length([0, 1]) == 4
    assert Instance.from_matrix([[diagonal]]).length([0]) == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: finetsp.bitonic_tour([]), "no points"),
        (lambda: finetsp.bitonic_tour([(1, 2, 3)]), "n x 2"),
        (lambda: finetsp.bitonic_tour([(1, 2), (3,)]), "rows of one length"),
        (lambda: finetsp.bitonic_tour([(1, 2), (3, np.nan)]), "point 1 is not finite"),
        (lambda: finetsp.bitonic_tour(POINTS, method="fast"), "'fast'; choose from quadratic, voronoi, kdtree, auto"),
        (lambda: finetsp.bitonic_tour(POINTS, "area"), "choose from length, bottleneck"),
        (lambda: Instance.from_matrix([[0, 1], [2, 0]]), "asymmetric"),
        (lambda: finetsp.best_move(POINTS, range(40), 2), "expected an Instance"),
        (lambda: finetsp.improving_move(POINTS, range(39)), "vertex 39 is missing"),
        (lambda: finetsp.improving_move(POINTS, [5, *range(1, 40)]), "vertex 5 is repeated"),
        (lambda: finetsp.improving_move(POINTS, range(1, 41)), "vertex 40 of the tour is out of range"),
        (lambda: finetsp.Move(1, ((0, 2), (1, 3)), ((0, 1), (2, 3))).apply(range(5)), "not in this tour"),
    ],
)
def test_bad_arguments_get_the_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.parametrize("method", ["enumerate", "dp", "tandem", "pruned"])
def test_a_long_search_shows_progress_and_stops_on_ctrl_c(monkeypatch, method):
    class Terminal:
        def isatty(self):
            return True

        def flush(self):
            pass

        def write(self, text):
            if "k-moves" in text:
                os.kill(os.getpid(), signal.SIGINT)

    instance = Instance.from_points(np.random.default_rng(0).random((400, 2)))
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0.0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.raises(KeyboardInterrupt):
        finetsp.best_move(instance, range(400), 6, method)


@pytest.mark.parametrize("n", [127, 128, 129, 257, 300])
def test_one_asymmetric_weight_is_found_in_every_corner_of_a_large_matrix(n):
    for row, column in [(0, 1), (0, n - 1), (n - 1, 0), (n - 2, n - 1), (n // 2, n - 1), (n // 2 + 1, n // 2)]:
        matrix = np.ones((n, n), int)
        matrix[row, column] = 2
        with pytest.raises(InputError, match="asymmetric"):
            Instance.from_matrix(matrix)
