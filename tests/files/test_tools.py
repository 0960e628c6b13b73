"""A tool's output is known by its own marks, and each line that looks like a result is used or counted."""

import json
import logging
from pathlib import Path

import pandas as pd
import pytest
from running import finetsp

from finetsp import InputError, fit_claim
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.user_timings.table import POOLED, fit_table
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
SIZES = [100 * 2**power for power in range(6)]


def fits(path, text=None, at=None, **options):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    return fit_table(read_timings(path, **options), parse_claim("n"), at)[0]


def lines(template, head=""):
    return head + "".join(template.format(n=n, t=n * n, ms=1e-6 * n * n) + "\n" for n in SIZES)


@pytest.mark.parametrize(
    ("name", "slopes"),
    [
        ("jmh-console.txt", [2]),
        ("jmh-console-one-run.txt", [2]),
        ("jmh-gc.csv", [1]),
        ("jmh-baseline.csv", [1]),
        ("go-packages.txt", [0.87, 1.10, 1.99]),
        ("go-bench-trimmed.txt", [2]),
        ("go-bench-ragged.txt", [2, 1]),
        ("hyperfine-2.json", [1]),
        ("asv.json", [2]),
        ("criterion.txt", [2]),
        ("merged-cells.xlsx", [1, 1, 2]),
        ("hidden-sheet.xlsx", [1]),
        ("pandas-columns.json", [1]),
        ("list-in-a-cell.tsv", [2]),
        ("index-is-size.csv", [2, 2]),
        ("four-sizes.csv", [2]),
    ],
)
def test_each_series_has_its_slope(name, slopes):
    assert [fit["slope"] for fit in fits(FORMS / name)] == pytest.approx(slopes, abs=0.011)


def test_units_are_kept():
    assert fits(FORMS / "jmh-console.txt", at=1e6)[0]["predicted"] == pytest.approx(500)
    assert read_timings(FORMS / "pandas-columns.json").seconds[0] == pytest.approx(1e-3)


HYPERFINE_2 = "command,time_wall_clock_unit,time_wall_clock_mean,time_wall_clock_median,memory_peak_resident_unit,"
NANOSECONDS_OF_N_SQUARED = {
    "JMH in sbt": lines(
        "[info] B.run  {n}  avgt  5  {t},000 ? 0,5  ns/op", "[info] Benchmark (n) Mode Cnt Score Units\n"
    ),
    "JMH in a comment": lines(
        " * B.run  N/A {n}  ss  {t}.0  ns/op", " * Benchmark (a) (n) Mode Cnt Score Error Units\n"
    ),
    "JMH with no header": lines("B.run  {n}  avgt  25  {t}.000 ± 1.000  ns/op"),
    "JMH with blanks in a value": lines(
        "B.run  two words {n:>6}  avgt {t}.0 ns/op", "Benchmark  (how)    (n)  Mode Score\n"
    ),
    "JMH with a profiler": lines(
        "B.r {n} avgt {t}.0 ns/op\nB.r:gc.count {n} avgt ≈ 0 counts", "Benchmark (n) Mode Cnt\n"
    ),
    "go -v": lines("BenchmarkA/{n}\nBenchmarkA/{n}-4 \t 10\t {t} ns/op\t 8 B/op", "BenchmarkA\n"),
    "go in a comment": lines("// BenchmarkA{n}-4 10 {t} ns/op"),
    "hyperfine 2": lines("run {n},ms,9,{ms},B,7,{n}", HYPERFINE_2 + "memory_peak_resident_mean,parameter_n\n"),
    "Criterion's long names": lines("a/long/name/{n}\n  time:   [1 ns {t} ns 9 s]\n  change: [-1% +0% +1%]"),
    "cargo bench": lines("test sort_{n} ... bench: {t:,} ns/iter (+/- 7)"),
    "a spread among blanks": lines("sort {n} 10 {t} ± 3 ns"),
    "bytes and a constant": lines("{n} 5 {t}e-9 {n}B"),
    "the size in a label": lines("sort_{n} {t}e-9"),
}


@pytest.mark.parametrize("kind", NANOSECONDS_OF_N_SQUARED)
def test_other_forms_give_the_same_times(tmp_path, kind):
    (tmp_path / "t").write_text(NANOSECONDS_OF_N_SQUARED[kind], encoding="utf-8")
    table = read_timings(tmp_path / "t")
    assert (table.n.tolist(), table.algorithm.nunique()) == (SIZES, 1)
    assert table.seconds.tolist() == pytest.approx([1e-9 * n * n for n in SIZES])


def test_two_tables_of_jmh_are_two_series(tmp_path):
    header = "Benchmark (n) Mode Cnt Score Error Units\n"
    text = lines("B.run {n} avgt {n}.0 ns/op", header) + lines("B.run {n} avgt {t}.0 ns/op", header)
    assert [fit["verdict"] for fit in fits(tmp_path / "t", text)] == ["tight", "exceeds"]


def test_a_tools_csv_is_still_its_own_in_a_workbook(tmp_path):
    pd.read_csv(FORMS / "jmh-gc.csv").to_excel(tmp_path / "t.xlsx", index=False)
    assert [fit["slope"] for fit in fits(tmp_path / "t.xlsx")] == pytest.approx([1])


def test_no_row_vanishes(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    assert "n = 32,000 and 64,000 failed" in fits(FORMS / "go-failed.txt")[0]["note"]
    assert fits(FORMS / "go-prints.txt")[0]["sizes"] == 7
    crashed = lines("BenchmarkA/{n}-4 10 {t} ns/op") + "BenchmarkA/6400-4 \tlog\npanic: out of memory\n"
    assert "n = 6,400 failed" in fits(tmp_path / "t", crashed)[0]["note"]
    fits(FORMS / "jmh-gc.csv")
    assert "7 rows used, 21 left out (secondary: 21)" in caplog.text
    fits(tmp_path / "t", lines("BM_a/{n} {t} ns {t} ns 9") + "BM_a/6400 5 ms\n")
    assert "6 rows used, 1 left out (line 7, 'BM_a/6400 5 ms')" in caplog.text


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ((FORMS / "worded-sizes.csv").read_text(), {}, "no column holds sizes"),
        (lines("{n},{t}", "a,b\n"), {"size": "a", "times": ["a"]}, "cannot be the time too"),
        (lines("sort/{n} 1{t} {t}"), {}, "the size may be 'the number in column 1' or 'column 2'"),
        (lines("{n} a {t} 3", "n how time k\n") + "6400 9 3\n", {}, "line 8: its 3 cells do not line up"),
        (lines("Benchmark 1: a {n}\n  Time (mean ± σ): {t} ms ± 1 ms"), {}, "hyperfine's console text.*--export-json"),
        (lines("a_{n}: Mean +- std dev: {t} ms +- 1 ms"), {}, "pyperf's console text"),
        (lines("test[{n}] {t} (1.0)", "Name (time in us) Min\n"), {}, "pytest-benchmark's console table"),
        (lines("A/{n}-8 {t}n ± 1%", " │ sec/op │\n"), {}, "benchstat"),
    ],
)
def test_what_cannot_be_known_is_refused_with_its_cause(tmp_path, text, options, cause):
    with pytest.raises(InputError, match=cause):
        fits(tmp_path / "t", text, **options)


def test_a_size_in_the_labels_can_be_chosen(tmp_path):
    options = {"size": "the number in column 1", "times": ["3"]}
    assert fits(tmp_path / "t", lines("sort/{n} 1{t} {t}"), **options)[0]["slope"] == pytest.approx(2)


@pytest.mark.parametrize(("usual", "slip"), [("quick", "Quick"), ("quick", "quick."), ("tri\u00e9", "trie\u0301")])
def test_a_label_in_another_spelling_stays_in_its_series(tmp_path, usual, slip):
    text = lines(usual + ",{n},{t}", "method,n,seconds\n")
    (fit,) = fits(tmp_path / "t", text.replace(f"{usual},400", f"{slip},400"))
    assert (fit["algorithm"], fit["sizes"]) == (usual, 6)
    assert len(fits(tmp_path / "t", text + lines(slip + ",{n},{n}"))) == 2


def test_pooled_series_earn_no_pass_and_fail(tmp_path):
    linear = lines("{n},{n}")
    (tmp_path / "t").write_text("n,seconds\n" + 2 * linear + lines("{n},{t}"))
    (fit,) = json.loads(finetsp("fit", tmp_path / "t", "--claim", "n", "--json", status=1).stdout)
    assert (fit["verdict"], fit["reason"] == POOLED) == ("inconclusive", True)
    with_slow_first_runs = "n,seconds\n" + lines("{n},{t}") + 5 * linear
    assert fits(tmp_path / "t", with_slow_first_runs)[0]["verdict"] == "tight"


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_three_sizes_give_a_slope_and_five_a_verdict_and_a_name(count):
    fit = fit_claim(SIZES[:count], [n * n for n in SIZES[:count]], "n^2")
    assert (fit.slope == pytest.approx(2)) == (count >= 3)
    assert (fit.verdict, fit.growth) == (("tight", "n^2") if count == 5 else ("inconclusive", ""))


def test_a_nearly_flat_series_gets_no_name():
    assert fits(FORMS / "nearly-flat.csv", at=1e8)[0]["growth"] == ""


def test_a_first_row_that_ran_into_the_header_is_counted_as_left_out(tmp_path, caplog):
    caplog.set_level(logging.INFO)
    assert fits(tmp_path / "t", lines("{n},{t},{t}", "size,a,b50,9,9\n"))[0]["sizes"] == 6
    assert "1 left out (line 1, 'size,a,b50,9,9')" in caplog.text


def test_jmhs_csv_may_be_edited_in_a_spreadsheet(tmp_path):
    table = pd.read_csv(FORMS / "jmh-gc.csv")
    table.loc[[0, 4], "Score"] = [float("nan"), float("inf")]
    (fit,) = fits(tmp_path / "t", table[table.columns[::-1]].to_csv(index=False) + "Total,,,9\n")
    assert (fit["sizes"], fit["slope"]) == (5, pytest.approx(1))
    assert "n = 1,000 and 2,000 failed" in fit["note"]
