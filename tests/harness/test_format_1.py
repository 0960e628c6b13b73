"""Results of format 1. The folder format_1 holds some rows of the reference run of commit 9d8c2ad, unchanged."""

import json
import shutil
from pathlib import Path

from running import finetsp, table

from finetsp.experiments.tables import read_table

OLD = Path(__file__).with_name("format_1")


def test_every_row_opens_with_the_newer_columns_empty():
    for path in OLD.glob("*.csv"):
        assert len(read_table(OLD, path.stem)) == len(table(path))
    assert read_table(OLD, "timings")[["round", "instructions"]].isna().all(axis=None)


def test_they_are_drawn(tmp_path):
    finetsp("plot", OLD, "--out", tmp_path)
    assert {path.stem for path in tmp_path.glob("*.png")} == {"planar_2opt_spread", "headline", "summary"}


def test_two_series_that_passed_on_their_small_sizes_no_longer_do():
    fits = json.loads(finetsp("fit", OLD / "timings.csv", "--claim", "n^(8/5)", "--json").stdout)
    assert {fit["algorithm"] for fit in fits} == {"enumerate", "lifted", "radius"}
    assert {fit["verdict"] for fit in fits} <= {"exceeds", "inconclusive"}


def test_a_run_in_an_old_folder_keeps_its_tables(tmp_path):
    shutil.copytree(OLD, tmp_path / "results/smoke")
    finetsp("reproduce", "--preset", "smoke", "--only", "disk_union", "--", "-n", cwd=tmp_path)
    for folder in ("results/smoke", "results/smoke/earlier"):
        assert (tmp_path / folder / "timings.csv").read_bytes() == (OLD / "timings.csv").read_bytes()
