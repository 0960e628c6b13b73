"""No reader takes quadratic time: a long run of any fragment, anywhere in a file, is read or refused at once.

The limit is no speed target. A linear reader needs a hundredth of it, and a quadratic one many times as much.
"""

import json
import os
import signal
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from finetsp import InputError, read_instance, read_tour
from finetsp.files.timings.reading import read_timings

FORMS = Path(__file__).with_name("forms")
SAMPLES = sorted(path for path in FORMS.iterdir() if path.suffix != ".xlsx")
FRAGMENTS = [
    *' \t\n,;|"#([{-.:1a_/',
    ",,,\n",
    " \n",
    "# a\n",
    "1 ",
    "1,",
    "a ",
    "t_",
    "|-",
    '",',
    "1.",
    "a:",
    "a=1 ",
    "1->",
]
CASES = int(os.environ.get("FINETSP_TEST_RUNS", 40))
CHARACTERS = 100_000
CPU_SECONDS = 10


def read_within_the_limit(read, path):
    signal.signal(signal.SIGVTALRM, lambda *_: pytest.fail(f"{read} took over {CPU_SECONDS} s"))
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        with suppress(InputError):
            return read(path)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def test_rows_of_bare_separators_change_nothing(tmp_path):
    (tmp_path / "t").write_text((FORMS / "four-sizes.csv").read_text() + ",,\n" * 100_000)
    assert read_within_the_limit(read_timings, tmp_path / "t").n.tolist() == [10, 100, 1000, 10_000]


@pytest.mark.parametrize("seed", range(CASES))
def test_a_long_run_is_read_or_refused_within_the_limit(tmp_path, seed):
    rng = np.random.default_rng(seed)
    text, fragment = SAMPLES[rng.integers(len(SAMPLES))].read_text(), FRAGMENTS[rng.integers(len(FRAGMENTS))]
    at = rng.choice([0, len(text), text.find("\n"), *rng.integers(len(text), size=3)])
    (tmp_path / "t").write_text(text[:at] + fragment * (CHARACTERS // len(fragment)) + text[at:])
    for read in (read_timings, read_instance, partial(read_tour, instance=read_instance(FORMS / "places.csv"))):
        read_within_the_limit(read, tmp_path / "t")


@pytest.mark.parametrize("fragment", ["a ", "1 ", "1", " ", "1,"])
def test_a_pattern_with_many_fields_of_text_meets_a_very_long_line(tmp_path, fragment):
    (tmp_path / "t").write_text(fragment * CHARACTERS + "\na b c 5 d 7 s\n")
    read = partial(read_timings, patterns=["{} {a} {b} {n} {c} {time} s"])
    assert read_within_the_limit(read, tmp_path / "t").n.tolist() == [5]


def test_objects_that_each_have_a_key_of_their_own(tmp_path):
    (tmp_path / "t").write_text(json.dumps([{"x": at, "y": at % 7, f"key{at}": 1} for at in range(20_000)]))
    assert read_within_the_limit(read_instance, tmp_path / "t").n == 20_000


def test_a_very_wide_table_of_timings_is_refused_before_it_is_parsed(tmp_path, monkeypatch):
    (tmp_path / "t").write_text("n" + ",t" * 100_000 + "\n" + ("1" + ",2" * 100_000 + "\n") * 3)
    monkeypatch.delattr("finetsp.files.timings.layout._first_data")
    with pytest.raises(InputError, match="limit of 1,000 columns"):
        read_timings(tmp_path / "t")
