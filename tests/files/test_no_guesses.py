"""A file is read or refused, and nothing is guessed. Each kind of fault has a file in faults/, and a text here."""

import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import FINETSP

from finetsp import cli, read_instance
from finetsp.commands import output

SIZES = [1000 * 2**step for step in range(7)]
GATE = "--claim n --require-pass"
SQUARE = "0,0\n0,1\n1,1\n1,0\n"
CITIES = [(13.405, 52.52), (2.3522, 48.8566), (-3.7038, 40.4168), (12.4964, 41.9028), (10.7522, 59.9139)]


def rows(form, power=1):
    return "".join(form.format(n=n, t=(n / 1000) ** power) + "\n" for n in SIZES)


TEXTS = {
    "crash.csv": "n,seconds,status\n" + rows("{n},{t},ok") + "128000,0.1,error\n",
    "go-fail.txt": rows("BenchmarkSum/{n}-2 100 {t} ns/op") + "panic: test timed out\nFAIL\tsums\t600.0s\n",
    "late.log": rows("n={n} t={t}") + "n=128000 t=timeout\n",
    "capped.tsv": "size\tms\n10\t1\n20\t4\n40\t16\n80\t50.1\n160\t50.3\n320\t50.0\n640\t50.2\n",
    "comments.csv": "# fast\nn,seconds\n" + rows("{n},{t}") + "# slow\n" + rows("1{n},{t}", 3),
    "members.json": json.dumps({f"p{p}": {"n": SIZES, "seconds": [n**p for n in SIZES]} for p in (1, 2)}),
    "loops.csv": "size,loops,elapsed\n" + "".join(f"{n},{64000 // n},{n / 1000}\n" for n in SIZES),
    "one-size.csv": "name,n,seconds\na,8,1\nb,8,2\n",
    "mixed.csv": "n,ms\n" + rows("{n},{t:.3f}") + "128000,128\n",
    "nano.csv": "n,TimeNano\n" + rows("{n},{t}"),
    "titled.csv": "All times in ms\nn,time\n" + rows("{n},{t}"),
    "no-unit.csv": "n,time\n" + rows("{n},{t}"),
    "noted.log": rows("size {n}: {t:.0f}ms", 2) + "size 128000: 16384ms, swapped\n",
    "p99.txt": "".join(
        f"BM_a/{n}{ending} {t} ns {t} ns 9\n" for n in SIZES for ending, t in (("", n), ("_mean", n), ("_p99", n * n))
    ),
    "width.csv": "Width,ms\n" + rows("{n},{t}", 2),
    "bars.txt": "Sorted:\n| | 10 | 20 | 40 | 80 | 160 |\n| a | 1 | 2 | 4 | 8 | 16 |\n| b | 1 | 4 | 16 | 64 | 256 |\n",
    "gap.csv": "5,5\n5,7\n7,7\n7,5\n\n" + SQUARE,
    "counted.txt": "4\n5 5\n5 7\n7 7\n7 5\n4\n" + SQUARE.replace(",", " "),
    "towns.md": "North\nx,y\n5,5\n5,7\n7,7\n7,5\nSouth\nx,y\n" + SQUARE,
    "lines.txt": "5 5 5 7 7 7 7 5 output 1 2 3 4 1\n0 0 0 1 1 1 1 0 output 1 2 3 4 1\n",
    "list.json": "[[[5,5],[5,7],[7,7],[7,5]], [[0,0],[0,1],[1,1],[1,0]]]",
    "gap-under-header.csv": "x,y\n0,0\n0,1\n0,3\n\n4,3\n4,1\n4,0\n",
    "comment-within.txt": "0 0\n0 1\n0 3\n# the far side\n4 3\n4 1\n4 0\n",
    "numbered.txt": "1 0 0\n2 0 1\n3 0 3\n\n4 4 3\n5 4 1\n6 4 0\n",
    "bare-wkt.txt": "".join(f"POINT ({x} {y});town {at}\n" for at, (x, y) in enumerate(CITIES)),
    "east-north.csv": "north,east\n" + "".join(f"{y},{x}\n" for x, y in CITIES),
    "named.csv": "name,x,y\na,0,0\nb,0,3\nc,4,3\nd,4,0\n",
    "misnamed.csv": "name,x,y\na,0,0\nb,0,3\nd,4,3\nc,4,0\n",
    "relabelled.csv": "stop,x,y\nfirst,0,0\nsecond,0,3\nthird,4,3\nlast,4,0\n",
    "count-3.txt": "4 3\n0 0\n0 3\n4 3\n4 0\n",
    "dots.tsv": "x\ty\n12.000\t500\n300\t7.250\n40\t90\n",
    "solid.csv": "5,1,1\n2,8,3\n9,4,4\n7,7,0\n",
    "roads.csv": "from,to,km\na,b,3\na,c,-1\nb,c,4\n",
    "negative.txt": "0 5 -2 6\n5 0 5 -1\n-2 5 0 5\n6 -1 5 0\n",
    "pandas.csv": "0,1\n0,0\n0,3\n4,3\n4,0\n",
    "spare.tsv": "x\ty\t\n0\t0\t\n0\t3\tcheck this\n4\t3\t\n4\t0\t\n",
    "deep.json": '{"a": {"b": {"points": [[0,0],[0,3],[4,3],[4,0]]}}}',
    "wide-digits.csv": "name,x,y\n店１,０,0\nb,0,３\nc,−4,3\nd,-4,0\n",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = shutil.copytree(Path(__file__).with_name("faults"), tmp_path_factory.mktemp("files") / "all")
    shutil.copytree(Path(__file__).with_name("forms"), folder / "forms")
    for name, text in TEXTS.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def run(folder, monkeypatch, capsys):
    """The command's status, and its JSON or else its message."""

    def call(words):
        monkeypatch.chdir(folder)
        monkeypatch.setattr(sys, "argv", ["finetsp", *shlex.split(words), "--json"])
        monkeypatch.setattr(cli, "listen_to_readers", lambda: None)
        with pytest.raises(SystemExit) as ending:
            cli.main()
        output._READINGS.lines.clear()
        printed = capsys.readouterr()
        return ending.value.code, json.loads(printed.out) if printed.out else printed.err

    return call


@pytest.mark.parametrize(
    ("words", "note"),
    [
        ("timeouts.csv", "n = 32,000 and 64,000 failed or timed out"),
        ("crash.csv", "n = 128,000 failed"),
        ("late.log --pattern 'n={n} t={time}'", "n = 128,000 failed"),
        ("go-fail.txt", "the tool reports a failure"),
        ("capped.csv", "from n = 8,000 on, the values stay at 60"),
        ("capped.tsv", "from n = 80 on"),
    ],
)
def test_no_pass_and_no_prediction_where_larger_sizes_failed_or_were_capped(run, words, note):
    status, (fit,) = run(f"fit {words} {GATE} --at 64000")
    assert (status, fit["verdict"], fit["predicted"]) == (1, "inconclusive", None)
    assert note in fit["note"]


@pytest.mark.parametrize(
    ("words", "status", "slopes"),
    [
        (f"titled-blocks.txt {GATE}", 1, [2, 1]),
        (f"two-sheets.xlsx {GATE}", 1, [1, 2]),
        (f"two-sheets.xlsx {GATE} --part linear", 0, [1]),
        (f"two-members.json {GATE}", 1, [1, 2]),
        (f"members.json {GATE}", 1, [1, 2]),
        ("totals.csv --time time/iterations", 0, [2]),
        ("totals.csv --time time", 0, [1]),
        ("quadratic.csv --claim n", 1, [2]),
        ("quadratic.csv --claim n^2 --claim n", 1, [2, 2]),
        ("quadratic.csv --claim n^2 --claim n^3", 0, [2, 2]),
        ("trailing-note.log --pattern 'n={n} time={time}{}' --claim n^2", 0, [2]),
        ("unit-before-note.log --pattern 'n={n} took {time} {}'", 0, [2]),
        ("noted.log --pattern 'size {n}: {time}{}'", 0, [2]),
        ("p99.txt", 0, [1]),
        ("size-name.txt", 0, [2]),
        ("width.csv", 0, [2]),
        ("grid-tables.txt", 0, [1, 2, 1, 1, 2, 1]),
        ("bars.txt", 0, [1, 2]),
        ("gbench-counter-runs.json", 0, [1]),
    ],
)
def test_every_series_is_judged(run, words, status, slopes):
    found, fits = run(f"fit {words}")
    assert (found, [fit["slope"] for fit in fits]) == (status, pytest.approx(slopes, abs=0.03))


def test_blocks_under_titles_are_series_though_they_share_no_size(run):
    assert [fit["algorithm"] for fit in run("fit comments.csv")[1]] == ["fast", "slow"]


def test_a_statistic_of_the_users_is_no_run(run):
    assert not [fit for fit in run("fit gbench-custom-statistic.txt")[1] if fit["algorithm"].endswith("2_max")]


@pytest.mark.parametrize(
    ("words", "growth", "metric", "predicted"),
    [
        ("slow-stretch.csv --claim 'n log n' --at 200000", "n log n", "seconds", 0.00704),
        ("linear-small.csv --at 100", "n", "seconds", 50),
        ("three-decimals.csv --at 320000", "n", "seconds", 0.0386),
        ("mixed.csv --at 256000", "n", "seconds", 0.256),
        ("unit-in-title.xlsx --at 1e6", "n", "seconds", 0.00197),
        ("nano.csv --at 128000", "n", "seconds", 128e-9),
        ("titled.csv --at 128000", "n", "seconds", 0.128),
        ("no-unit.csv --at 128000", "n", "value", 128),
    ],
)
def test_the_growth_and_the_time_are_right(run, words, growth, metric, predicted):
    fit = run(f"fit {words}")[1][-1]
    assert (fit["growth"], fit["metric"], fit["predicted"]) == (growth, metric, pytest.approx(predicted, rel=0.02))


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("fit totals.csv", "say --time time/iterations or --time time"),
        ("fit loops.csv", "say --time elapsed/loops or --time elapsed"),
        ("fit one-size.csv", "no series has two sizes"),
        ("fit trailing-note.log --pattern 'n={n} time={time}'", "line 4: more follows"),
        ("fit forms/thousands-dots.csv", "line 6: '2.339' is ambiguous"),
        ("fit quadratic.csv --claim n --strict", "CHANGELOG.md"),
        ("solve two-instances.txt", "--part, from 1 'instance 1', 2 'instance 2'"),
        ("solve two-matrices.txt", "--part, from 1 'Monday', 2 'Tuesday'"),
        ("solve two-instances.json", "--part, from 1 'a', 2 'b'"),
        *((f"solve {name}", "2 parts") for name in ("gap.csv", "counted.txt", "towns.md", "lines.txt", "list.json")),
        ("solve two-instances.txt --part 3", "no part is '3'"),
        ("check ring.txt --tour ring-ids-disagree.tour -k 2", "line 1: its id or name is not that of the point"),
        ("check named.csv --tour misnamed.csv -k 2", "line 4: its id or name is not that of the point"),
        ("solve count-and-dimension.txt", "line 1 may hold the number of points"),
        ("solve count-3.txt", "line 1 may hold the number of points"),
        ("solve forms/canvas-line.txt", "line 1 may hold the size of a picture"),
        ("solve dots.csv", "line 2: '1.250' is ambiguous"),
        ("solve dots.tsv", "line 2: '12.000' is ambiguous"),
        ("solve three-columns.txt", "--columns 1,2"),
        ("solve solid.csv", "--columns 1,2"),
        ("solve no-road.txt", "there is no road"),
        ("solve roads.csv", "there is no road"),
        ("solve forms/no-road-minus-one.csv", "there is no road"),
        ("solve pandas.csv", "line 1: 0,1 may be a point, or the header"),
        ("solve forms/two-by-two.json", "a matrix or two points"),
        ("solve forms/world-places.txt", "say --globe"),
        ("solve forms/latlon-one-cell.csv", "say --globe"),
    ],
)
def test_two_readings_are_refused_with_what_settles_them(run, words, advice):
    status, message = run(words)
    assert status == 2
    assert advice in message


@pytest.mark.parametrize(
    ("words", "length"),
    [
        *((f"solve {name} --part 2", 4) for name in ("two-instances.txt", "gap.csv", "counted.txt", "lines.txt")),
        ("solve towns.md --part south", 4),
        ("solve list.json --part 1", 8),
        ("solve two-instances.json --part b", 8),
        ("solve two-matrices.txt --part Tuesday", 100),
        ("solve two-instances.txt --part all", 287.4285),
        *((f"solve {name} --globe", 5779.78) for name in ("wkt.csv", "bare-wkt.txt", "degrees-as-x-y.csv")),
        ("solve degrees-as-x-y.csv --globe --columns X,Y", 5779.78),
        ("solve east-north.csv --globe --columns east,north", 5779.78),
        *((f"solve {name}", 14) for name in ("spare-column.csv", "spare.tsv", "nested.json", "deep.json")),
        *((f"solve {name}", 14) for name in ("gap-under-header.csv", "comment-within.txt", "numbered.txt")),
        ("solve wide-digits.csv", 14),
        ("solve negative.txt", 7),
        ("check towns.csv --tour towns-route.csv -k 2", 181.8627),
        ("check named.csv --tour relabelled.csv -k 2", 14),
        ("check lines.txt --part 2 --tour lines.txt -k 2", 4),
    ],
)
def test_the_tour_is_that_of_the_one_reading(run, words, length):
    status, found = run(words)
    assert (status, found["length"]) == (0, pytest.approx(length, rel=1e-6))


def test_improve_gives_a_good_tour_without_flags_and_the_papers_descent_with_moves(run):
    usual, studied = (run(f"improve ring.txt {flags}")[1] for flags in ("", "--moves 1"))
    assert [(found["k"], found["strategy"]) for found in (usual, studied)] == [(3, "first"), (2, "best")]
    assert usual["start_length"] < studied["start_length"]


@pytest.mark.parametrize("shift", [0, 360])
def test_a_route_is_cut_at_the_antimeridian(run, folder, shift):
    places = "".join(f"{y},{x + shift * (x < 0)}\n" for x, y in read_instance(folder / "pacific.csv").layout.tolist())
    (folder / "places.csv").write_text("lat,lon\n" + places)
    run("improve places.csv --route route.geojson")
    lines = json.loads((folder / "route.geojson").read_text())["features"][-1]["geometry"]["coordinates"]
    assert len(lines) == 3
    for line in lines:
        assert max(abs(x) for x, _ in line) == 180
        assert max(x for x, _ in line) - min(x for x, _ in line) < 20


@pytest.mark.parametrize("name", ["names.csv", "wide-digits.csv"])
def test_names_are_read_back_as_they_were(run, folder, name):
    names = run(f"solve {name} --route route.csv")[1]["names"]
    assert {"'s-Hertogenbosch", "第１２号\u3000店", "=1+1"} <= set(names) or "店１" in names
    assert sorted(read_instance(folder / "route.csv").names) == sorted(names)
    assert run(f"check {name} --tour route.csv -k 2")[1]["n"] == len(names)


@pytest.mark.parametrize("flag", ["--out", "--route"])
def test_a_read_only_file_is_refused_and_a_mode_is_kept(run, folder, flag):
    target = folder / f"kept{flag}.csv"
    target.write_text("precious")
    target.chmod(0o444)
    assert "read-only" in run(f"solve named.csv {flag} {target.name}")[1]
    assert target.read_text() == "precious"
    target.chmod(0o600)
    assert run(f"solve named.csv {flag} {target.name}")[0] == 0
    assert (target.stat().st_mode & 0o777, target.read_text() == "precious") == (0o600, False)


@pytest.mark.parametrize("redirection", ["--out /dev/stdout >> log", "--out /dev/fd/5 5>> log"])
def test_a_stream_is_added_to(folder, redirection):
    (folder / "log").write_text("earlier\n")
    subprocess.run(["bash", "-c", f"{shlex.join(FINETSP)} solve named.csv {redirection}"], cwd=folder, check=True)
    assert (folder / "log").read_text().startswith("earlier\nNAME")


@pytest.mark.parametrize("flag", ["--route", "--out"])
def test_standard_input_is_not_replaced(folder, flag):
    with open(folder / "named.csv") as source:
        done = subprocess.run(
            [*FINETSP, "solve", "-", flag, os.fspath(folder / "named.csv")], stdin=source, check=False
        )
    assert (done.returncode, (folder / "named.csv").read_text()) == (2, TEXTS["named.csv"])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "gbk", "shift_jis"])
def test_no_encoding_changes_a_number_and_valid_utf_8_keeps_its_names(tmp_path, encoding):
    names = ["São", "€", "Köln", "Orléans"] if encoding == "utf-8" else ["Москва", "Тула", "Омск", "Уфа"]
    points = [[336, 93], [719, 71], [290, 36], [899, 9]]
    rows = [f"{name},{x},{y}\n" for name, (x, y) in zip(names, points, strict=True)]
    (tmp_path / "stops.csv").write_text("name,x,y\n" + "".join(rows), encoding=encoding)
    instance = read_instance(tmp_path / "stops.csv")
    assert instance.points.tolist() == points
    if encoding == "utf-8":
        assert list(instance.names) == names
