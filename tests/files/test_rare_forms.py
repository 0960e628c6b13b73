"""Rare or ambiguous instances and tours: each is read rightly, or gets a remark or a refusal that says what to do."""

from pathlib import Path

import pytest
from running import finetsp

from finetsp import InputError, read_instance, read_tour

FORMS = Path(__file__).with_name("forms")


@pytest.mark.parametrize(
    ("name", "options", "n", "length"),
    [
        ("pandas-split.json", {}, 6, pytest.approx(4929, abs=1)),
        ("points-and-route.geojson", {}, 6, pytest.approx(4929, abs=1)),
        ("edges-two-weights.csv", {"columns": ["miles"]}, 5, 180),
        ("world-places.txt", {"globe": True}, 6, pytest.approx(46459.442)),
        ("planar-named-latitude.csv", {"columns": ["latitude", "longitude"]}, 4, 1400),
        ("excellon.drl", {}, 4, 140),
    ],
)
def test_lengths(name, options, n, length):
    instance = read_instance(FORMS / name, **options)
    assert (instance.n, instance.length(range(instance.n))) == (n, length)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ((FORMS / "edges-two-weights.csv").read_text(), "list of edges has several weights.*--columns miles"),
        ((FORMS / "planar-named-latitude.csv").read_text(), "in the plane, say --columns latitude,longitude"),
        ("M48\n%\nX0100Y02\n", "Excellon file has no decimal points"),
        ("M48\n%\nX1.0Y2.0G85X3.0Y2.0\n", "only plain holes"),
    ],
)
def test_refusals(tmp_path, text, cause):
    (tmp_path / "t").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_instance(tmp_path / "t")


@pytest.mark.parametrize(("name", "length"), [("tour-of-coordinates", 15.1231), ("length-is-an-id", 4)])
def test_tours(name, length):
    instance = read_instance(FORMS / f"{name}.points")
    assert instance.length(read_tour(FORMS / f"{name}.txt", instance)) == pytest.approx(length, abs=1e-4)


def test_a_move_of_a_tour_that_counts_from_zero_gets_a_remark():
    done = finetsp("check", FORMS / "zero-based-move.points", "--tour", FORMS / "zero-based-move.txt", "-k2", status=1)
    assert "its node 0 is 1 here" in done.stderr


@pytest.mark.parametrize(("name", "shown"), [("escapes.csv", r"\x1b[2Jb"), ("surrogate.json", r"a\ud83d")])
def test_names_reach_the_terminal_as_text(name, shown):
    assert shown in finetsp("improve", FORMS / name, "--moves", 0).stdout


def test_the_names_of_series_are_shown_and_drawn_as_text(tmp_path):
    rows = [f"{name},{n},{n}\n" for name in ("快速排序", "\x1b]0;a\x07") for n in (2, 4, 8, 16, 32)]
    (tmp_path / "t").write_text("method,n,seconds\n" + "".join(rows), encoding="utf-8")
    done = finetsp("fit", tmp_path / "t", "--plot", tmp_path / "t.png")
    assert r"\x1b]0;a\x07" in done.stdout
    assert [line.startswith("finetsp: ") for line in done.stderr.splitlines()] in ([True], [True, True])
