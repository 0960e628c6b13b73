"""The nearest-site structures alone, query by query against a scan."""

import numpy as np
import pytest

from finetsp.algorithms.structures.voronoi import VoronoiDiagram
from finetsp.algorithms.structures.weighted_kdtree import WeightedKdTree


def lattice(rng, n):
    return rng.integers(0, rng.integers(2, 12), (n, 2)).astype(float)


def cocircular(rng, n):
    angle = 2 * np.pi * rng.integers(0, 24, n) / 24
    return np.column_stack([np.cos(angle), np.sin(angle)]) * rng.integers(1, rng.integers(2, 4), (n, 1))


def jitter(rng, shape):
    return rng.normal(size=shape) * 10.0 ** -rng.integers(0, 17)


PLACES = {
    "random": lambda rng, n: rng.random((n, 2)),
    "lattice": lattice,
    "cocircular": cocircular,
    "jittered": lambda rng, n: lattice(rng, n) + jitter(rng, (n, 2)),
    "collinear": lambda rng, n: np.outer(rng.integers(0, 30, n), rng.integers(-2, 3, 2)).astype(float),
    "nearly_collinear": lambda rng, n: np.outer(rng.random(n), rng.normal(size=2)) + jitter(rng, (n, 2)),
    "parabola": lambda rng, n: rng.random((n, 1)) ** [1, 2] * [1, 10.0 ** -rng.integers(0, 6)],
}
WEIGHTS = {
    "zero": lambda rng, p: np.zeros(len(p)),
    "integer": lambda rng, p: rng.integers(0, 4, len(p)).astype(float),
    "random": lambda rng, p: rng.random(len(p)) * 10.0 ** -rng.integers(0, 3),
    "cone": lambda rng, p: np.hypot(*(p - p[0]).T) * rng.choice([-1, -0.5, 1 - 1e-9, 1]),
    "plane": lambda rng, p: p @ [[1, 0], [0.6, 0.8], [0.3, 0.1]][rng.integers(3)],
    "nearly_hidden": lambda rng, p: np.hypot(*(p - p[0]).T) * rng.choice([-1, 1]) + jitter(rng, len(p)),
}


def worst_error(structure, place, weigh, seed):
    rng = np.random.default_rng(seed)
    points = PLACES[place](rng, rng.integers(1, 120))
    weight = WEIGHTS[weigh](rng, points)
    size = np.ptp(points) or 1.0
    around = points.mean(axis=0) + rng.normal(size=(150, 2)) * size * rng.choice([0.3, 1, 10], (150, 1))
    queries = np.concatenate([points, (points + points[::-1]) / 2, around])
    built = structure(points[:, 0].copy(), points[:, 1].copy(), weight, np.arange(len(points)))
    answers = built.nearest(queries[:, 0].copy(), queries[:, 1].copy())
    distances = weight + np.linalg.norm(queries[:, None] - points, axis=2)
    return (distances[np.arange(len(queries)), answers] - distances.min(axis=1)).max() / size


@pytest.mark.parametrize("structure", [VoronoiDiagram, WeightedKdTree])
@pytest.mark.parametrize("weigh", WEIGHTS)
@pytest.mark.parametrize("place", PLACES)
def test_every_query_finds_a_nearest_site(structure, place, weigh):
    for seed in range(40):
        assert worst_error(structure, place, weigh, seed) < 1e-10, seed


def test_a_site_inside_anothers_cone_is_not_visible():
    x, y, weight = np.array([0.0, 1.0, 5.0]), np.zeros(3), np.array([0.0, 2.0, 1.0])
    assert sorted(VoronoiDiagram(x, y, weight, np.arange(3)).visible()) == [0, 2]


@pytest.mark.parametrize(
    ("weigh", "seed"),
    [("integer", 35), ("integer", 166), ("cone", 952), ("cone", 1124), ("nearly_hidden", 132)],
)
def test_near_duplicates_that_are_also_nearly_hidden(weigh, seed):
    assert worst_error(VoronoiDiagram, "jittered", weigh, seed) < 2e-11
