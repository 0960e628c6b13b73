"""Counting improving 2-moves, against a brute force."""

import numpy as np
import pytest
from brute import awkward_points, two_move_gains

from finetsp import InputError, count_improving_moves, improving_move
from finetsp.algorithms.planar.counting import two_level
from finetsp.generators import random_tours

METHODS = ["enumerate", "two_level", "auto"]


@pytest.fixture(params=[0.5, 3.0])
def _small_cells(request, monkeypatch):
    """With the usual cells, tours that a brute force can check would have only one or two."""
    monkeypatch.setattr(two_level, "_CELL_FACTOR", request.param)


def assert_counted(points):
    """A move improves if it gains more than 1e-12 of what it removes. Rounding decides only within 1e-15 of that."""
    shares = two_move_gains(points)
    counts = {count_improving_moves(points, range(len(points)), method) for method in METHODS}
    assert len(counts) == 1
    assert (shares > 1.001e-12).sum() <= counts.pop() <= (shares > 0.999e-12).sum()


@pytest.mark.usefixtures("_small_cells")
@pytest.mark.parametrize(("scale", "shift"), [(1, 0), (1e-100, 0), (1e100, 0), (1, 1e9)])
def test_degenerate_tours(scale, shift):
    for seed in range(150):
        rng = np.random.default_rng(seed)
        assert_counted(awkward_points(rng, 1 + seed if seed < 8 else rng.integers(8, 90)) * scale + shift)


@pytest.mark.usefixtures("_small_cells")
@pytest.mark.parametrize("orders_of_magnitude", [3, 12, 140])
def test_coordinates_of_very_different_sizes(orders_of_magnitude):
    for seed in range(100):
        rng = np.random.default_rng(seed)
        n = rng.integers(8, 90)
        sizes = 10.0 ** rng.choice(np.linspace(-orders_of_magnitude, orders_of_magnitude, 2 + seed % 4), (n, 1))
        points = rng.normal(size=(n, 2)) * [1, seed % 2] if seed % 3 else rng.integers(-2, 3, (n, 2))
        assert_counted(points * sizes)


@pytest.mark.usefixtures("_small_cells")
def test_short_edges_on_the_line_of_huge_ones():
    assert_counted(np.column_stack([[-1e12, 1e12] * 10 + [0.99982, 1.99993, 2.99982], np.zeros(23)]))


@pytest.mark.parametrize("family", [random_tours.uniform, random_tours.clustered, random_tours.hub])
def test_the_usual_cells_in_any_order(family):
    rng = np.random.default_rng(0)
    points, order = family(700, rng), rng.permutation(700)
    assert_counted(points)
    assert count_improving_moves(points, order, "two_level") == (two_move_gains(points[order]) > 1e-12).sum()


@pytest.mark.parametrize(
    ("points", "tour", "method"),
    [
        ([(0, 0), (1, np.nan)], [0, 1], "auto"),
        (np.eye(5, 3), range(5), "auto"),
        (np.eye(5, 2), [0, 1, 2, 3, 3], "auto"),
        (np.eye(5, 2), range(4), "enumerate"),
        ([], [], "auto"),
    ],
)
def test_bad_input_gets_the_errors_of_detection(points, tour, method):
    with pytest.raises(InputError) as expected:
        improving_move(points, tour, 2, method)
    with pytest.raises(InputError) as raised:
        count_improving_moves(points, tour, method)
    assert str(raised.value) == str(expected.value)


def test_an_unknown_method_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="choose from enumerate, two_level, auto"):
        count_improving_moves(np.eye(5, 2), range(5), "lifted")
