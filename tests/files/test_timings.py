"""Timing tables and benchmark tools' results: each gives the series of a plain table."""

import csv
import io
import json
from pathlib import Path

import pyperf
import pytest
from running import finetsp, table

from finetsp import InputError
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.experiments.user_timings.table import fit_table
from finetsp.files.timings.reading import read_timings

SIZES = [2**power for power in range(1, 9)]
POWERS = {"fast": 1, "slow": 2}
RUNS = [(name, n, 1e-3 * n**power) for n in SIZES for name, power in POWERS.items()]


def long(header, template):
    return header + "\n" + "".join(template.format(name=a, n=n, s=s, ms=1e3 * s) + "\n" for a, n, s in RUNS)


def wide(header, scale):
    return header + "\n" + "".join(f"{n},{scale[0] * n},{scale[1] * n * n}\n" for n in SIZES)


def as_csv(entries, names):
    writer = csv.DictWriter(text := io.StringIO(), names, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(entries)
    return text.getvalue()


def google(aggregates_only=False):
    entries = [{"name": "BM_plain", "iterations": 5, "real_time": 1.0, "cpu_time": 1.0, "time_unit": "ns"}]
    for name, n, seconds in RUNS:
        kinds = {"_mean": 9.0, "_median": 1.0, "_stddev": 0.1} | ({} if aggregates_only else {"": 1.0})
        for suffix, factor in kinds.items():
            times = {"real_time": 7.0, "cpu_time": 1e6 * seconds * factor, "time_unit": "us"}
            entries.append({"name": f"{name}/{n}/repeats:3{suffix}", "iterations": 3} | times)
    return [*entries, {"name": "fast/1", "error_occurred": True}, {"name": "slow_BigO", "cpu_time": 3.0}]


def hyperfine():
    """The value 2 is in the programs' names too."""
    entries = [{"command": f"./{name}2 -n {n}", "median": s, "mean": 9.0, "parameter_n": n} for name, n, s in RUNS]
    return [entry | {"parameters": {"n": str(entry["parameter_n"])}} for entry in entries]


def pytest_benchmark(**more):
    return [
        {
            "name": f"test[{a}-{n}]",
            "fullname": "t.py::test",
            "params": {"how": a, "n": n} | {k: f(n) for k, f in more.items()},
            "stats": {"median": s},
        }
        for a, n, s in RUNS
    ]


def pyperf_suite():
    runs = [pyperf.Run([s, s, 5 * s], [(1, 9.0)], {"name": f"md5_{a}_{n}"}, False) for a, n, s in RUNS]
    pyperf.BenchmarkSuite([pyperf.Benchmark([run]) for run in runs]).dump(text := io.StringIO())
    return text.getvalue()


FILES = {
    "a text column": long("method,n,seconds", "{name},{n},{s}"),
    "other names and a unit": long("Size;impl;Time (ms);stddev_ms", "{n};{name};{ms};0.5"),
    "sizes inside labels": long("case,n,runtime", "{name}_{n},{n},{s}"),
    "wide with units": wide("n,fast_ms,slow [µs]", (1, 1000)),
    "wide without": wide("num_items,fast,slow", (1e-3, 1e-3)),
    "wide with a gap and n = 0": wide("n,fast_s,slow_s", (1e-3, 1e-3)) + "0,1e-6,\n",
    "google json": json.dumps({"benchmarks": google()}),
    "google aggregates": json.dumps({"benchmarks": google(True)}),
    "google csv": "Run on (2 X 3000 MHz CPU s)\n" + as_csv(google(), [*google()[0], "error_occurred"]),
    "hyperfine json": json.dumps({"results": hyperfine()}),
    "hyperfine csv": as_csv(
        hyperfine(), ["command", "mean", "stddev", "median", "user", "system", "min", "max", "parameter_n"]
    ),
    "pytest-benchmark": json.dumps({"benchmarks": pytest_benchmark()}),
    "pyperf": pyperf_suite(),
}


def fits(path, text=None, claim="n", **options):
    if text is not None:
        path.write_text(text, encoding="utf-8")
    return fit_table(read_timings(path, **options), parse_claim(claim))


@pytest.mark.parametrize("kind", FILES)
def test_every_form_gives_the_same_series(tmp_path, kind):
    (fast, slow), rows = fits(tmp_path / "t", FILES[kind])
    assert ("fast" in fast["algorithm"], "slow" in slow["algorithm"]) == (True, True)
    assert [(fit["slope"], fit["verdict"]) for fit in (fast, slow)] == [
        (pytest.approx(1), "tight"),
        (pytest.approx(2), "exceeds"),
    ]
    assert sorted(rows.groupby(["algorithm", "n"]).seconds.median()) == pytest.approx(sorted(s for _, _, s in RUNS))


def test_an_ambiguous_size_is_asked_for_and_may_be_a_logarithm(tmp_path):
    text = json.dumps(
        {
            "benchmarks": [
                e | {"params": {"bits": e["params"]["bits"], "how": int("fast" in e["name"])}}
                for e in pytest_benchmark(bits=int.bit_length)
            ]
        }
    )
    with pytest.raises(InputError, match=r"which of bits, how .*--size"):
        fits(tmp_path / "t", text)
    assert [round(fit["slope"], 6) for fit in fits(tmp_path / "t", size="2^bits")[0]] == [1, 2]
    with pytest.raises(InputError, match=r"which of a, b is the size.*--size"):
        fits(tmp_path / "t", "a,b\n1,2\n2,3\n")
    assert fits(tmp_path / "t", size="a", times=["b"])[1].seconds.tolist() == [2, 3]


def test_a_column_that_only_names_the_inputs_does_not_split_them(tmp_path):
    text = "file,n,seconds\n" + "".join(f"{name}{n}.tsp,{n},{n}\n" for name, n in zip("abcdefgh", SIZES, strict=True))
    assert [fit["verdict"] for fit in fits(tmp_path / "t", text)[0]] == ["tight"]


def test_damaged_results_give_fits_or_an_input_error(tmp_path, damage):
    refused = 0
    for seed in range(400):
        (tmp_path / "t").write_bytes(damage(list(FILES.values())[seed % len(FILES)].encode(), seed))
        try:
            read_timings(tmp_path / "t")
        except InputError:
            refused += 1
    assert 0 < refused < 400


def test_fit_draws_many_families_into_the_one_file_that_was_named(tmp_path):
    rows = [f"input{family},{n},{n * 1e-3}" for family in range(8) for n in (10, 20, 40, 80, 160)]
    (tmp_path / "t.csv").write_text("\n".join(["family,n,seconds", *rows]))
    finetsp("fit", tmp_path / "t.csv", "--plot", tmp_path / "t.png")
    assert [path.name for path in tmp_path.glob("*.png")] == ["t.png"]


def test_fit_draws_the_series(tmp_path):
    (tmp_path / "t").write_text(FILES["hyperfine json"])
    assert (
        "./slow2 -n {n}"
        in finetsp("fit", tmp_path / "t", "--claim", "n", "--plot", tmp_path / "t.png", status=1).stdout
    )
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("name", "size", "series", "sizes", "chosen", "seconds"),
    [
        ("google_benchmark.json", "", 2, 19, "BM_SystemsUpdate$", 0.19277),
        ("hyperfine.csv", "2^num_count", 9, 24, "java NameGenerator", 6.8644),
        ("pytest_benchmark.json", "2^nqubits", 2, 22, "test_X", 0.057336),
    ],
)
def test_other_peoples_results(data, name, size, series, sizes, chosen, seconds):
    table = read_timings(data / "sweeps" / name, size)
    assert table.groupby("algorithm").n.nunique().tolist() == [sizes] * series
    assert table[table.algorithm.str.contains(chosen)].sort_values("n").seconds.iloc[-1] == pytest.approx(seconds, 1e-4)


def plain_rows(template, header=""):
    return header + "".join(template.format(n=n, s=1e-3 * n * n, ms=n * n, rate=1e3 / n) + "\n" for n in SIZES)


def named_suite(spell):
    runs = [pyperf.Run([1e-3 * n * n], [], {"name": f"sort_{spell(1000 * n)}"}, False) for n in SIZES]
    pyperf.BenchmarkSuite([pyperf.Benchmark([run]) for run in runs]).dump(text := io.StringIO())
    return text.getvalue()


def commands(**more):
    return [{"command": f"grep {n}", "median": 1e-3 * n * n, "parameters": {"n": str(n)}} | more for n in SIZES]


HYPERFINE_HEADER = "command,mean,stddev,median,user,system,min,max,parameter_n\n"
ONE_SERIES = {
    "a row of units": plain_rows("{n},{ms}", "size,time\n-,ms\n"),
    "units after blanks": plain_rows("{n} {ms} ms", "n time\n"),
    "assignments": plain_rows("n={n} time={s}s"),
    "a commented header": plain_rows("{n} {s}", "# items t[s]\n"),
    "items per second": plain_rows("{n},{rate}", "n,items_per_second\n"),
    "time per element": plain_rows("{n},{n}", "n,ms_per_element\n"),
    "exit codes": plain_rows("{n},{s},0", "n,seconds,exit_code\n") + "512,0.001,139\n",
    "a total and -1": plain_rows("{n},{s}", "n,time\n") + "512,-1\nTotal,99\n",
    "the size in a label": plain_rows("sort/{n},{s}", "benchmark,time\n"),
    "objects": json.dumps([{"n": n, "time_ms": n * n} for n in SIZES]),
    "bash's time": plain_rows("{n},0m{s}s", "n,real\n"),
    "bars and semicolons in commands": plain_rows("seq {n} | sort -r; true,9,0,{s},0,0,0,0,{n}", HYPERFINE_HEADER),
    "a reference in CSV": plain_rows("seq {n},9,0,{s},0,0,0,0,{n}", HYPERFINE_HEADER + "true,9,0,9,0,0,0,0,\n"),
    "a reference": json.dumps({"results": [{"command": "true", "median": 1.0}, *commands()]}),
}


@pytest.mark.parametrize("kind", ONE_SERIES)
def test_other_forms_give_one_quadratic_series(tmp_path, kind):
    _, rows = fits(tmp_path / "t", ONE_SERIES[kind])
    assert (rows.n.tolist(), rows.algorithm.nunique()) == (SIZES, 1)
    assert rows.seconds.tolist() == pytest.approx([1e-3 * n * n for n in SIZES])


@pytest.mark.parametrize("spell", ["{:,}".format, "{:_}".format, lambda n: f"{n // 1000}k"])
def test_sizes_in_names_keep_their_thousands(tmp_path, spell):
    assert fits(tmp_path / "t", named_suite(spell))[1].n.tolist() == [1000 * n for n in SIZES]


def test_a_size_in_a_name_may_be_a_power(tmp_path):
    assert fits(tmp_path / "t", named_suite(lambda n: f"2**{(n // 1000).bit_length() - 1}"))[1].n.tolist() == SIZES


def test_our_own_table_keeps_its_series():
    path = Path(__file__).parents[1] / "harness" / "format_2" / "timings.csv"
    keys = ["experiment", "algorithm", "family", "phase"]
    assert read_timings(path)[keys].to_numpy().tolist() == [[row[key] for key in keys] for row in table(path)]


def test_a_damaged_first_row_is_not_taken_for_a_title(tmp_path):
    with pytest.raises(InputError, match="line 2: 'about 3' is not a number"):
        fits(tmp_path / "t", plain_rows("a,{n},{ms}", "method,size,time_ms\na,1,about 3\n"))
