"""Files in the forms that people have. Each stands for a kind, and its right value was computed apart from us."""

import json
import logging
import re
from pathlib import Path

import numpy as np
import pytest
from running import finetsp

from finetsp import InputError, check_tour, read_instance, read_tour
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.user_timings.table import fit_table
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
SQUARE, NEAR_LINEAR = (2.0, "exceeds"), (1.11, "tight")
QUADRATIC = [
    "rate.csv",
    "jmh-throughput.csv",
    "total-time.csv",
    "status-failed.csv",
    "gbench-idle-cpu.json",
    "n-is-loops.csv",
    "zero-time.csv",
    "no-header.txt",
    "units-in-cells.csv",
    "excel.xlsx",
    "size-commas.csv",
    "size-suffix.csv",
    "size-in-name.json",
    "gbench-console.txt",
    "go-bench.txt",
    "jmh.json",
    "markdown.md",
    "gbench-tied-args.json",
    "snakemake.tsv",
]


def fits(path, claim="n log n", **options):
    found, _ = fit_table(read_timings(path, **options), parse_claim(claim))
    return {f"{fit['algorithm']} {fit['family']}".strip(): fit for fit in found}


def assert_fit(fit, slope, verdict):
    assert (fit["slope"], fit["verdict"]) == (pytest.approx(slope, abs=0.03), verdict)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in QUADRATIC),
        ("jmh-throughput.csv", {"size": "Param: len", "times": ["Score"]}),
        ("gbench-tied-args.json", {"size": "arg1"}),
        ("rate.csv", {"times": ["1/ops_per_sec"]}),
        ("total-time.csv", {"times": ["total_time_s/iterations"]}),
    ],
)
def test_one_quadratic_series(name, options):
    (fit,) = fits(FORMS / name, **options).values()
    assert_fit(fit, *SQUARE)
    assert fit["growth"] == "n^2"


@pytest.mark.parametrize(
    ("name", "series"),
    [
        ("blocks.csv", {"exchange": SQUARE, "merge": NEAR_LINEAR, "heap": NEAR_LINEAR}),
        ("sizes-across.csv", {"exchange": SQUARE, "merge": NEAR_LINEAR}),
        ("timeout-cells.csv", {"exchange_s": SQUARE, "merge_s": NEAR_LINEAR}),
        ("log-size.csv", {"": NEAR_LINEAR}),
    ],
)
def test_series_are_told_apart(name, series):
    found = fits(FORMS / name)
    assert found.keys() == series.keys()
    for key, expected in series.items():
        assert_fit(found[key], *expected)


def test_a_numeric_parameter_splits_the_series_and_its_gaps_are_reported():
    found = fits(FORMS / "parameter-na.csv")
    for share, expected in ((0, NEAR_LINEAR), (20, SQUARE), (30, (2.03, "exceeds"))):
        assert_fit(found[f"pivot_time dup_percent={share}"], *expected)
    assert "missing times" in found["pivot_time dup_percent=40"]["note"]


def test_the_size_flag_takes_sizes_with_suffixes():
    found = fits(FORMS / "size-flag-ignored.json", size="size")
    assert len(found) == 5
    for fit in found.values():
        assert_fit(fit, *SQUARE)


def test_a_factorial_claim_is_judged():
    (fit,) = fits(FORMS / "exponential.csv", "n!").values()
    assert (round(fit["slope"] - fit["expected_slope"], 2), fit["verdict"], fit["growth"]) == (0.01, "tight", "n!")


@pytest.mark.parametrize(
    ("name", "options", "length"),
    [
        ("foreign-latlon.csv", {}, 3515.527),
        ("foreign-latlon.csv", {"columns": ["Breitengrad", "Längengrad"]}, 3515.527),
        ("triangle-no-diagonal.txt", {}, 3052),
        ("hash-name.csv", {}, 3797.0602),
        ("id-last.txt", {}, 3610.9219),
        ("features.geojsonl", {}, 3538.186),
        ("bracket-points.txt", {}, 2006.6695),
        ("matrix.json", {}, 3023),
        ("edge-list.txt", {}, 2690),
        ("points.geojson", {}, 3819.493),
        ("one-line.txt", {}, 3.9588),
        ("upper-triangle.txt", {}, 1527),
        ("two-labels.csv", {}, 2058),
        ("latlon-one-cell.csv", {"globe": True}, 4217.775),
        ("sparse-last-column.csv", {"columns": [2, 3]}, 2468.1821),
        ("newline-in-name.csv", {}, 3871),
        ("numbers-below.txt", {}, 3149.1859),
    ],
)
def test_seven_points(name, options, length):
    instance = read_instance(FORMS / name, **options)
    assert (instance.n, instance.length(range(instance.n))) == (7, pytest.approx(length, abs=6e-4))


@pytest.mark.parametrize(
    ("name", "length"), [("length-first.tour", 3415.43), ("labelled.tour", 3649.3447), ("by-name.tour", 2637.7539)]
)
def test_tours_of_seven_places(name, length):
    instance = read_instance(FORMS / "places.csv")
    order = read_tour(FORMS / name, instance)
    assert instance.length(order) == pytest.approx(length, abs=1e-4)
    assert check_tour(instance, order, 2).optimal is False


@pytest.mark.parametrize(
    "text",
    [
        '{"length": 9.5, "tour": [2, 1, 3, 4, 5, 6, 7]}',
        "cost = 12\npath = (1, 0, 2, 3, 4, 5, 6, 1)\ntime: 0.5 s",
        "step,node,km\n1,2,0.5\n2,1,3\n3,3,4\n4,4,4\n5,5,4\n6,6,2\n7,7,1",
        "Tour: 2-1-3-4-5-6-7",
        "3415.43 0\n1 0 2 3 4 5 6",
        "2 1 3 4 5 6 7\nLength: 3415.43",
        "Route: Brom -> Arle -> Cove -> Dorn -> Elm -> Firth -> Glen -> Brom",
        "['Brom', 'Arle', 'Cove', 'Dorn', 'Elm', 'Firth', 'Glen']",
        "step,name\n1,Brom\n2,Arle\n3,Cove\n4,Dorn\n5,Elm\n6,Firth\n7,Glen",
    ],
)
def test_other_ways_to_write_a_tour(tmp_path, text):
    (tmp_path / "t").write_text(text)
    assert read_tour(tmp_path / "t", read_instance(FORMS / "places.csv")).tolist() == [1, 0, 2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("Brom\nArle\nCove\nDorn\nElm\nFirth\nGlan", "no node named 'Glan'"), ("3\n1\n2\n3\n4\n5\n6\n7", "3 is repeated")],
)
def test_a_faulty_tour_is_not_mended(tmp_path, text, cause):
    (tmp_path / "t").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_tour(tmp_path / "t", read_instance(FORMS / "places.csv"))


def test_one_line_says_what_was_read():
    done = finetsp("fit", FORMS / "status-failed.csv", "--at", "1M", "--json")
    assert done.stderr == "finetsp: read CSV: size 'n'; time 'seconds' (seconds); 5 rows used, 4 left out (error: 4)\n"
    (fit,) = json.loads(done.stdout)
    assert (fit["growth"], fit["verdict"]) == ("n^2", "no claim")
    assert fit["predicted"] is None  # Larger sizes failed.


def test_falling_times_earn_no_pass(tmp_path):
    (tmp_path / "t").write_text((FORMS / "rate.csv").read_text().replace("ops_per_sec", "score"))
    done = finetsp("fit", tmp_path / "t", "--claim", "n")
    assert "inconclusive" in done.stdout
    assert "--time 1/NAME" in done.stdout


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("x,y\n", "{x},{y}"),
        ("# made by us\n\n6000\n", "{i} {x}  {y}"),
        ("name;y;x;load\n", "p{i};{y};{x};3"),
        ('"","x","y"\n', '"{i}",{x},{y}'),
    ],
)
def test_a_large_clean_file_is_read_in_bulk_and_a_fault_in_it_is_named(tmp_path, monkeypatch, caplog, head, row):
    points = np.random.default_rng(0).random((6000, 2))
    lines = [row.format(i=i, x=x, y=y) for i, (x, y) in enumerate(points.tolist(), start=1)]
    (tmp_path / "t").write_text(head + "\n".join(lines) + "\n\n")
    with monkeypatch.context() as patch, caplog.at_level(logging.INFO):
        patch.delattr("finetsp.files.instances.reading.read_delimited")
        assert np.array_equal(read_instance(tmp_path / "t").points, points)
    assert "6,000 rows used, 0 left out" in caplog.text
    for fault in (row.format(i=3001, x="oops", y=1), lines[3000] + re.search("[ ;,]", row)[0] + "1"):
        (tmp_path / "t").write_text(head + "\n".join([*lines[:3000], fault, *lines[3001:]]))
        with pytest.raises(InputError, match=f"line {3001 + head.count(chr(10))}: "):
            read_instance(tmp_path / "t")


@pytest.mark.parametrize("is_labelled", [False, True])
def test_a_large_matrix_is_read_in_bulk(tmp_path, monkeypatch, is_labelled):
    upper = np.triu(np.random.default_rng(0).integers(1, 9999, (200, 200)), 1)
    rows = [",".join(map(str, row)) for row in upper + upper.T]
    if is_labelled:
        rows = ["".join(f",c{at}" for at in range(200)), *(f"c{at},{row}" for at, row in enumerate(rows))]
    (tmp_path / "t").write_text("\n".join(rows))
    monkeypatch.delattr("finetsp.files.instances.reading.read_delimited")
    assert np.array_equal(read_instance(tmp_path / "t").weights.matrix, upper + upper.T)
