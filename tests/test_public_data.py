"""Public instances, against answers that were computed independently of this project."""

import csv
from functools import cache

import numpy as np
import pytest

import finetsp
from finetsp.algorithms.solving.tours import OBJECTIVES

read = cache(finetsp.read_instance)


def expected(data, column, method=""):
    """Each instance that has a value in this column, with its name and that value. Slow methods skip the largest."""
    rows = [
        (row["name"], read(data / folder / f"{row['name'].removesuffix('.tsp')}.tsp"), float(row[column]))
        for table, folder in (("expected.csv", "tsplib"), ("expected_wild.csv", "wild"))
        for row in csv.DictReader((data / table).read_text().splitlines())
        if row.get(column)
    ]
    assert rows
    return [row for row in rows if method not in ("quadratic", "voronoi") or row[1].n < 35_000]


def test_lengths_in_file_order(data):
    for name, instance, value in expected(data, "file_order_length"):
        assert instance.length(range(instance.n)) == value, name


def test_optimal_tours_have_the_published_length(data):
    optima = {name: (instance, value) for name, instance, value in expected(data, "optimum")}
    tours = sorted(data.glob("tsplib/*.opt.tour"))
    assert tours
    for path in tours:
        instance, value = optima[path.name.split(".")[0]]
        assert instance.length(finetsp.read_tour(path)) == value, path.name


@pytest.mark.parametrize("method", OBJECTIVES["length"])
def test_shortest_tours(data, method):
    for name, instance, value in expected(data, "bitonic_length", method):
        assert finetsp.bitonic_tour(instance.points, method=method).cost == pytest.approx(value, rel=1e-9), name


@pytest.mark.parametrize("method", [method for method in OBJECTIVES["length"] if method != "sweep"])
def test_shortest_tours_in_the_files_order(data, method):
    for name, instance, value in expected(data, "pyramidal_length", method):
        assert finetsp.pyramidal_tour(instance.points, method=method).cost == pytest.approx(value, rel=1e-9), name


def test_the_sweep_agrees_with_the_table_on_every_planar_file_from_either_side(data):
    instances = [read(path) for path in sorted(data.glob("*/*.tsp")) if path.stem != "linhp318"]
    planar = [instance.points for instance in instances if instance.points is not None]
    assert planar
    for points in (*planar, *(points[:, ::-1] for points in planar)):
        table = finetsp.bitonic_tour(points, method="quadratic").cost
        assert finetsp.bitonic_tour(points, method="sweep").cost == pytest.approx(table, rel=1e-10), len(points)


@pytest.mark.parametrize("method", OBJECTIVES["bottleneck"])
def test_bottleneck_tours(data, method):
    for name, instance, value in expected(data, "bitonic_bottleneck", method):
        tour, points = finetsp.bitonic_tour(instance.points, "bottleneck", method), instance.points
        assert tour.cost == pytest.approx(value, rel=1e-9), name
        assert tour.cost == pytest.approx(np.hypot(*(points[tour.order] - points[np.roll(tour.order, 1)]).T).max())
        for decide in ("quadratic", "disks"):
            assert finetsp.bottleneck_feasible(points[np.lexsort(points.T[::-1])], tour.cost, decide), name
            assert not finetsp.bottleneck_feasible(points[np.lexsort(points.T[::-1])], tour.cost * (1 - 1e-9), decide)


@pytest.mark.parametrize("method", ["enumerate", "dp", "tandem", "pruned", "auto"])
@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_best_gains(data, k, method):
    for name, instance, value in expected(data, f"best_{k}_gain"):
        order = np.arange(instance.n)
        move = finetsp.best_move(instance, order, k, method)
        assert (move.gain if move else 0) == value, name
        assert instance.length(order) - instance.length(move.apply(order) if move else order) == value, name


@pytest.mark.parametrize(("k", "largest"), [(5, 76), (6, 29), (7, 17)])
def test_tandem_agrees_with_dp_on_tours_that_no_2_move_improves(data, k, largest):
    instances = [read(path) for path in sorted(data.glob("tsplib/*.tsp")) if path.stat().st_size < 4000]
    small = [instance for instance in instances if instance.n <= largest]
    assert small
    for instance in small:
        order = finetsp.local_search(instance, range(instance.n), 2).order
        moves = [finetsp.best_move(instance, order, k, method) for method in ("dp", "tandem")]
        assert len({move and move.gain for move in moves}) == 1, instance


@pytest.mark.parametrize("k", [2, 3])
def test_detection_on_optimal_tours_under_exact_distances(data, k):
    answers = set()
    for path in sorted(data.glob("tsplib/*.opt.tour")):
        points = read(path.with_name(path.name.replace(".opt.tour", ".tsp"))).points
        if points is not None:
            methods = ["lifted", "radius", "detour", "auto"] + ["enumerate"] * (len(points) ** k < 2e10)
            found = {finetsp.improving_move(points, finetsp.read_tour(path), k, method) is None for method in methods}
            assert len(found) == 1, path.name
            answers |= found
    assert answers == {False, True}


def test_no_optimal_tour_is_improved_in_its_own_metric(data):
    for path in sorted(data.glob("tsplib/*.opt.tour")):
        instance = read(path.with_name(path.name.replace(".opt.tour", ".tsp")))
        k = 7 if instance.n <= 110 else 5 if instance.n <= 1100 and instance.metric != "EXPLICIT" else 4
        assert finetsp.check_tour(instance, finetsp.read_tour(path, instance), k).optimal, path.name


def test_files_as_other_programs_write_them(data):
    assert np.array_equal(read(data / "wild/dj38.csv").points, read(data / "wild/dj38.tsp").points)
    assert np.array_equal(read(data / "wild/xqf131_headerless.tsp").points, read(data / "wild/xqf131.tsp").points)
    a280 = read(data / "tsplib/a280.tsp")
    assert a280.length(finetsp.read_tour(data / "wild/a280.sol", a280)) == 2579
    assert a280.length(finetsp.read_tour(data / "wild/a280_one_line.tour", a280)) >= 2579


def test_other_types_are_refused_by_name(data):
    for path in [*data.glob("other/*"), data / "tsplib/linhp318.tsp"]:
        with pytest.raises(finetsp.InputError, match=r"ATSP|CVRP|HCP|SOP|FIXED_EDGES"):
            finetsp.read_instance(path)
