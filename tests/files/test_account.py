"""Whatever is added to a good file is used, is named, or is refused with its place. Nothing is dropped in silence."""

import json
import logging
import re
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from finetsp import InputError, read_instance, read_tour
from finetsp.files.account import Reading, read_file
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
POINTS = [[3.5, 40.25], [10.5, 7.75], [25.25, 33.5], [41.75, 12.5], [17.5, 21.25], [8.25, 29.5]]
MATRIX = [[0, 6, 10, 12, 7], [6, 0, 8, 13, 9], [10, 8, 0, 5, 14], [12, 13, 5, 0, 11], [7, 9, 14, 11, 0]]
TIMES = [[100 * 2**power, 0.125 * 4**power] for power in range(5)]
NAMES = ["Ash", "Bry", "Cob", "Dell", "Eyre"]
TABLES = {
    "points": [["x", "y"], *POINTS],
    "bare points": POINTS,
    "matrix": [["", *NAMES], *([name, *row] for name, row in zip(NAMES, MATRIX, strict=True))],
    "bare matrix": MATRIX,
    "edges": [["from", "to", "km"], *([NAMES[i], NAMES[j], MATRIX[i][j]] for i in range(5) for j in range(i))],
    "timings": [["n", "seconds"], *TIMES],
}
TSPLIB = "NAME: t\nTYPE: TSP\nDIMENSION: 6\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"


def instance_in(path):
    instance = read_instance(path)
    return instance.n, instance.length(range(instance.n))


def timings_in(path, **options):
    return read_timings(path, **options)[["n", "seconds"]].fillna(-1).to_numpy().tolist()


def tour_in(path):
    return read_tour(path, read_instance(FORMS / "places.csv")).tolist()


def log_in(path):
    return timings_in(path, patterns=["n={n} took {time}"])


def form(name):
    return (FORMS / name).read_text()


TEXTS = {
    "TSPLIB": (instance_in, TSPLIB + "".join(f"{at} {x} {y}\n" for at, (x, y) in enumerate(POINTS, 1)) + "EOF\n"),
    "a drill file": (instance_in, form("excellon.drl")),
    "one line": (instance_in, form("one-line.txt")),
    "a TSPLIB tour": (tour_in, "TYPE: TOUR\nTOUR_SECTION\n2\n1\n3\n4\n5\n6\n7\n-1\nEOF\n"),
    "a bare tour": (tour_in, "2\n1\n3\n4\n5\n6\n7\n"),
    "a labelled tour": (tour_in, "Result\nTour: 2-1-3-4-5-6-7\n"),
    "a route": (tour_in, "Route:\n1 -> 0 -> 2 -> 3 -> 4 -> 5 -> 6 -> 1\n"),
    "a tour of names": (tour_in, "Brom\nArle\nCove\nDorn\nElm\nFirth\nGlen\n"),
    "a log": (log_in, "".join(f"n={n} took {seconds}s\n" for n, seconds in TIMES)),
    "fences": (timings_in, form("fenced-blocks-pooled.md")),
    **{
        name: (timings_in, form(name))
        for name in ("go-bench.txt", "gbench-console.txt", "jmh-console.txt", "criterion.txt", "jmh-gc.csv")
    },
}
DOCUMENTS = {
    **dict.fromkeys(["matrix.json", "points.geojson"], instance_in),
    **dict.fromkeys(["hyperfine-2.json", "asv.json", "gbench-idle-cpu.json", "jmh.json"], timings_in),
}


def save(rows, container, path):
    if container == "workbook":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path)
    elif container == "JSON":
        path.write_text(json.dumps([row for row in rows if row]))
    elif container == "Markdown":
        lines = ["| " + " | ".join(map(str, row)) + " |" if row else "" for row in rows]
        path.write_text("\n".join([lines[0], "|---|---|", *lines[1:]]))
    else:
        path.write_text("".join(container.join(map(str, row)) + "\n" for row in rows))


def stray_numbers(rng, count):
    return (rng.integers(1000, 9999, count) + 0.375).tolist()


def outcome(read, path, caplog):
    """What was read or None, and all that was said."""
    caplog.clear()
    with caplog.at_level(logging.INFO):
        try:
            return read(path), caplog.messages
        except InputError as error:
            return None, [str(error)]


def assert_accounted(before, after, place):
    """`place` matches what names the addition."""
    result, said = after
    news = [message for message in said if message not in before[1]]
    assert before[0] is not None
    assert result in (None, before[0]), said
    assert re.search(place, " ".join(news)), said


@pytest.mark.parametrize("container", [",", ";", "\t", "Markdown", "JSON", "workbook"])
@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("addition", ["block", "line", "column"])
def test_an_addition_to_a_table(tmp_path, caplog, container, kind, addition):
    read, path, good = timings_in if kind == "timings" else instance_in, tmp_path / "t.xlsx", TABLES[kind]
    save(good, container, path)
    before = outcome(read, path, caplog)
    for seed in range(2 if container == "workbook" else 6):
        rng, rows, width = np.random.default_rng(seed), [list(row) for row in good], len(good[-1])
        if addition == "column":
            at = rng.integers(width - 1, width + 1) if kind in ("points", "timings") else width
            for row, cell in zip(rows, stray_numbers(rng, len(rows)), strict=True):
                row.insert(at, "extra" if row == good[0] and "bare" not in kind else cell)
        elif addition == "line":
            rows.insert(rng.integers(len(rows) + 1), stray_numbers(rng, width + rng.integers(1, 4)))
        else:
            block = [["Other figures"], *(stray_numbers(rng, width + 2) for _ in range(rng.integers(2, 5)))]
            rows = [*rows, [], *block] if seed % 2 else [*block, [], *rows]
        save(rows, container, path)
        assert_accounted(before, outcome(read, path, caplog), r"lines? \d|extra|columns?\b|\d parts")


@pytest.mark.parametrize("kind", TEXTS)
@pytest.mark.parametrize("count", [1, 3])
def test_stray_lines_in_a_text(tmp_path, caplog, kind, count):
    read, text = TEXTS[kind]
    (tmp_path / "t").write_text(text)
    before = outcome(read, tmp_path / "t", caplog)
    for seed in range(8):
        rng, lines = np.random.default_rng(seed), text.splitlines()
        at = rng.integers(len(lines) + 1)
        lines[at:at] = [" ".join(map(str, stray_numbers(rng, 5))) for _ in range(count)]
        (tmp_path / "t").write_text("\n".join(lines) + "\n")
        assert_accounted(before, outcome(read, tmp_path / "t", caplog), r"lines? \d|\d{4}\.3|DIMENSION")


def objects_in(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from objects_in(item)


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_further_member_of_a_document(tmp_path, caplog, name):
    before = outcome(DOCUMENTS[name], FORMS / name, caplog)
    content = json.loads(form(name))
    next(objects_in(content))["extra"] = stray_numbers(np.random.default_rng(0), 3)
    (tmp_path / "t").write_text(json.dumps(content))
    assert_accounted(before, outcome(DOCUMENTS[name], tmp_path / "t", caplog), "'extra'")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("".join(f"BenchmarkA/{n}-4 10 {t} ns/op 64 B/op\n" for n, t in TIMES), "'B/op'"),
        ("".join(f"BM_a/{n} {t} ns {t} ns 9 items=3\n" for n, t in TIMES), "'counters'"),
    ],
)
def test_a_tools_other_columns_are_named(tmp_path, caplog, text, named):
    (tmp_path / "t").write_text(text)
    assert named in outcome(timings_in, tmp_path / "t", caplog)[1][-1]


def test_a_reader_that_reports_nothing_hides_nothing(tmp_path, caplog):
    (tmp_path / "t").write_text("amd64\n1 2\n3 4\n\nsize 5\n")
    _, said = outcome(
        lambda path: read_file(path, lambda source: (1, Reading("it", "nothing", 0))), tmp_path / "t", caplog
    )
    assert said[-1] == "finetsp: read it: nothing; 0 rows used, 3 left out (lines 2-3, 5, from '1 2')"


def test_a_second_table_of_timings_keeps_its_own_header(tmp_path):
    (tmp_path / "t").write_text("n,time_s\n1,1\n2,4\n\nn,time_ms\n1,1\n2,8\n")
    assert timings_in(tmp_path / "t") == [[1, 1], [2, 4], [1, 0.001], [2, 0.008]]


def test_a_total_under_sizes_across_is_no_series(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    (tmp_path / "t").write_text("method,10,20,40\nfast,1,2,4\nslow,1,4,16\nTotal,2,6,20\n")
    assert read_timings(tmp_path / "t").algorithm.unique().tolist() == ["fast", "slow"]
    assert "line 4, 'Total,2,6,20'" in caplog.text


@pytest.mark.parametrize("title", ["completed", "solved", "unit"])
def test_counts_under_the_name_of_a_status_or_a_unit_are_named(tmp_path, caplog, title):
    rows = "".join(f"{2**k},{k}.5,{100 + 7 * k}\n" for k in range(1, 13))
    (tmp_path / "t").write_text(f"n,seconds,{title}\n{rows}")
    times, said = outcome(timings_in, tmp_path / "t", caplog)
    assert times == [[2**k, k + 0.5] for k in range(1, 13)]
    assert f"not used: {title!r}" in said[-1]


def test_columns_that_give_statuses_and_units_count_as_used(tmp_path, caplog):
    (tmp_path / "t").write_text("n,time,unit,exit_code\n1,1,ms,0\n2,4,ms,0\n4,1,ms,137\n")
    assert "not used" not in outcome(timings_in, tmp_path / "t", caplog)[1][-1]
