"""Earlier formats. Each folder holds rows of a released reference run: 9d8c2ad, e1fcfbe, 8f2b339, 3226fb7, 9795af9."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from running import finetsp, table

from finetsp.experiments.judging.results import read_results
from finetsp.experiments.planning import config_file
from finetsp.experiments.planning.folder import keep_earlier_run
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.experiments.reporting.export import exported_slopes
from finetsp.experiments.tables.storage import read_table

EVERY_FORMAT = [Path(__file__).with_name(f"format_{version}") for version in (1, 2, 3, 4, 5)]
FIRST, SECOND, THIRD, FOURTH, FIFTH = EVERY_FORMAT


@pytest.mark.parametrize(("old", "newer"), [(FIRST, ["round", "instructions"]), (SECOND, ["instance"])])
def test_every_row_opens_with_the_newer_columns_empty(old, newer):
    for name in ("timings", "fits", "crossovers"):
        assert len(read_table(old, name)) == len(table(old / f"{name}.csv"))
    cells = read_table(old, "timings")[newer]
    assert (cells.isna() | (cells == "")).all(axis=None)


@pytest.mark.parametrize("old", EVERY_FORMAT)
def test_they_are_drawn_and_compared(old, tmp_path):
    before = {path: path.read_bytes() for path in old.iterdir()}
    assert "| Slope of time |" in finetsp("table", old).stdout
    assert "have the same answer and the same work" in finetsp("compare", old, old).stdout
    finetsp("plot", old, "--out", tmp_path)
    assert {path.stem for path in tmp_path.glob("*.png")} == {
        *(row["experiment"] for row in table(old / "fits.csv")),
        "headline",
        "summary",
    }
    assert {path: path.read_bytes() for path in old.iterdir()} == before


@pytest.mark.parametrize("old", EVERY_FORMAT)
def test_they_open_with_their_stored_verdicts_whatever_todays_experiments_are(old, monkeypatch):
    monkeypatch.setattr(config_file, "_read_once", None)
    for name in list(PROBLEMS):
        monkeypatch.delitem(PROBLEMS, name)
    results = read_results(old)
    assert list(results.fits.verdict) == [row["verdict"] for row in table(old / "fits.csv")]
    stored = [row["answer"] for row in table(old / "answers.csv")] if (old / "answers.csv").exists() else []
    assert list(results.answers.answer[: len(stored)]) == stored
    printed = exported_slopes(old, "csv", headline=False)
    shown = table(old / ("answers.csv" if old in (FOURTH, FIFTH) else "claims.csv"))
    assert all(f"({row['algorithm']})" in printed for row in shown)


def test_a_stored_verdict_of_a_tuned_program_is_shown_with_its_limit():
    printed = exported_slopes(FIFTH, "markdown", headline=False)
    assert "| Best 4-move, tuned |" in printed
    assert "a tuned program confirms no exponent" in printed


def test_answers_and_brackets_are_worked_out_from_the_stored_verdicts():
    results = read_results(SECOND)
    answers = results.answers.groupby("algorithm").answer.last()
    assert (answers["lifted"], answers["detour"]) == ("no", "yes")
    stored = {
        row["algorithm"]: float(row["crossover_n"]) for row in table(SECOND / "crossovers.csv") if row["crossover_n"]
    }
    for row in results.crossovers.dropna(subset=["crossover_low", "crossover_high"]).itertuples():
        assert row.crossover_low <= stored.pop(row.algorithm) <= row.crossover_high
    assert "lifted" not in stored


def test_two_series_that_passed_on_their_small_sizes_no_longer_do():
    fits = json.loads(finetsp("fit", FIRST / "timings.csv", "--claim", "n^(8/5)", "--json", status=1).stdout)
    verdicts = {fit["algorithm"]: fit["verdict"] for fit in fits}
    assert verdicts == {"enumerate": "exceeds", "lifted": "exceeds", "radius": "inconclusive"}


def test_a_row_of_format_3_that_mixed_two_methods_becomes_two():
    (stored,) = read_table(THIRD, "answers").itertuples()
    assert (stored.algorithm, round(stored.speedup, 2)) == ("triangle_to_3opt", 0.35)
    answers = read_results(THIRD).answers.set_index("algorithm")
    assert answers.speedup.round(2).to_dict() == {
        "triangle_to_3opt": 7.37,
        "three_opt_to_triangle": 0.35,
    }
    assert len(read_table(THIRD, "fits")) == len(table(THIRD / "fits.csv"))


def test_a_users_own_answer_of_format_3_is_kept_and_gains_its_slope(tmp_path):
    folder = shutil.copytree(THIRD, tmp_path / "run")
    stored = (folder / "answers.csv").read_text().replace("\n5,,3-opt reductions", "\n,,My question")
    (folder / "answers.csv").write_text(stored)
    answer = read_results(folder).answers.iloc[0]
    assert (answer.title, answer.answer) == ("My question", "yes in steps")
    assert answer.slope == pytest.approx(
        float(table(THIRD / "answers.csv")[0]["exponent"])
    )  # The claim is a plain power.


def test_an_answer_of_format_4_keeps_every_cell_and_gains_its_interval_its_steps_and_its_points():
    results, stored = read_results(FOURTH), pd.read_csv(FOURTH / "answers.csv").drop(columns="format_version")
    (answer,) = results.answers.itertuples()
    for column, cell in stored.iloc[0].reindex(results.answers.columns).drop(["title", "headline"]).dropna().items():
        assert getattr(answer, column) in (str(cell), pytest.approx(cell)), column
    fits = results.fits.query("role == 'claim'").set_index(["algorithm", "metric"], drop=False)
    assert answer.slope_low < answer.slope < answer.slope_high == fits.slope_high["dp", "seconds"]
    assert (answer.work_slope, answer.baseline_work_slope) == (
        fits.slope["dp", "work"],
        fits.slope["enumerate", "work"],
    )
    points = results.fitted_points(fits.loc["dp", "seconds"])
    assert np.polyfit(np.log(points.index), np.log(points), 1)[0] == pytest.approx(answer.slope)


def test_tables_that_an_earlier_run_kept_are_not_overwritten(tmp_path):
    results = shutil.copytree(THIRD, tmp_path / "results/smoke")
    shutil.copytree(SECOND, results / "earlier")
    for _ in range(2):
        keep_earlier_run(results)
    kept = {path.parent.name: path.read_bytes() for path in results.glob("*/timings.csv")}
    assert kept == {"earlier": (SECOND / "timings.csv").read_bytes(), "earlier-2": (THIRD / "timings.csv").read_bytes()}


@pytest.mark.parametrize("target", [[], ["--", "results/smoke/answers.csv"]])
def test_a_folder_of_the_last_release_is_taken_over_with_nothing_lost(tmp_path, target):
    results = shutil.copytree(FIFTH, tmp_path / "results/smoke")
    for name in ("plan/report.json", "plan/measure/a/b.done", "raw/trial/input/copy.json", "../../plots/smoke/a.png"):
        (results / name).parent.mkdir(parents=True, exist_ok=True)
        (results / name).write_text(name)
    (tmp_path / "c.yaml").write_text("experiments: {trial: {sizes: [8], algorithms: {copy: {command: [cat]}}}}")
    finetsp("reproduce", "--preset", "smoke", "--config", "c.yaml", *target, cwd=tmp_path)
    for path in FIFTH.iterdir():
        assert (results / "earlier" / path.name).read_bytes() == path.read_bytes()
    assert (results / "earlier/raw/trial/input/copy.json").read_text() == "raw/trial/input/copy.json"
    assert (results / "earlier/plots/a.png").exists()
    assert {row["experiment"] for row in table(results / "timings.csv")} == {"trial"}
