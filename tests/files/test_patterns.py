"""`fit --pattern` reads any log, and a log that is no table is refused with the way out."""

from pathlib import Path

import pytest
from running import finetsp, refusal

from finetsp import InputError
from finetsp.experiments.user_timings.table import fit_table
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")


def slopes(name, *patterns):
    fits, _ = fit_table(read_timings(FORMS / name, patterns=patterns), None)
    return [round(fit["slope"], 2) for fit in fits]


@pytest.mark.parametrize(
    ("name", "patterns", "expected"),
    [
        ("padded-log-lines.txt", ["n={n} : done in {time}"], [2]),
        ("size-and-time-on-separate-lines.txt", ["N={n}", "{time}"], [2]),
        ("size-in-headings.md", ["## N = {n}", "| {workers} | {time} |"], [1, 1, 1]),
        ("tuples-with-units.txt", ["({n}, {time}, {})"], [1]),
        ("fenced-blocks-pooled.md", ["## {machine}", "{n}, {time}"], [2, 1]),
        ("tuples-with-units.txt", [], [1, 2]),
        ("fenced-blocks-pooled.md", [], [2, 1]),
        ("several-tables-sizes-across.md", [], [2, 1, 2, 1]),
        ("aligned-header-n-equals.txt", [], [2, 1]),
    ],
)
def test_each_series_has_its_slope(name, patterns, expected):
    assert slopes(name, *patterns) == expected


@pytest.mark.parametrize(
    ("line", "pattern", "expected"),
    [
        ("merge sort 2   1,000 3.5 ms", "{name} {n} {time}", ("merge sort 2", 1000, 0.0035)),
        ("100,250,7,8", "{n},{time},{}", ("", 100, 250)),
        ("[12:00:01] size 16k: 1m3.5s", "[{}] size {n}: {time}", ("", 16000, 63.5)),
        ("2^10 items, 8 ms", "{n} items, {time} ms", ("", 1024, 0.008)),
        ('{"n": 5, "t": 2e-3}', '{{"n": {n}, "t": {time}}}', ("", 5, 0.002)),
        ("seed 7: 10 in 0,5 s", "seed {seed}: {n} in {time}", ("seed=7", 10, 0.5)),
    ],
)
def test_fields(tmp_path, line, pattern, expected):
    (tmp_path / "t").write_text(line)
    (row,) = read_timings(tmp_path / "t", patterns=[pattern]).itertuples()
    assert (row.algorithm, row.n, row.seconds) == (*expected[:2], pytest.approx(expected[2]))


@pytest.mark.parametrize(
    ("patterns", "cause"),
    [
        (["{n"], "cannot be used"),
        (["{n:d} {time}"], "a plain name"),
        (["N={n}"], r"none has the field \{time\}"),
        (["N={n}", "took {time}"], "'took {time}' matches no line"),
        (["N={n}", "seed={time}"], "line 1: .*no size before it"),
    ],
)
def test_a_bad_pattern_is_named(patterns, cause):
    with pytest.raises(InputError, match=cause):
        slopes("size-and-time-on-separate-lines.txt", *patterns)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ((FORMS / "padded-log-lines.txt").read_text(), "line 4, 'n=1000 : done in 2.0000s'"),
        ((FORMS / "size-and-time-on-separate-lines.txt").read_text(), "line 1, 'seed=7'"),
        ("[0:01] begin\n[0:02] end\n", "line 1, '[0:01] begin'"),
    ],
)
def test_a_log_is_refused_with_its_line_and_the_flag(tmp_path, text, shown):
    (tmp_path / "t").write_text(text)
    with pytest.raises(InputError) as raised:
        read_timings(tmp_path / "t")
    assert f"{shown}, with --pattern" in str(raised.value)
    assert "JSON" not in str(raised.value)


def test_the_command_takes_patterns():
    path = FORMS / "size-and-time-on-separate-lines.txt"
    done = finetsp("fit", path, "--pattern", "N={n}", "--pattern", "{time}", "--claim", "n^2")
    assert "tight" in done.stdout
    assert "5 rows used, 1 left out (line 1, 'seed=7')" in done.stderr
    assert "matches no line" in refusal("fit", path, "--pattern", "{n} in {time}")
