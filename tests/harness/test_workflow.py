"""The workflow from end to end, on the worked example."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from browser import opened
from running import finetsp, refusal, table

from finetsp.algorithms.runtime.cache import cache_root

CHECKOUT = Path(__file__).parents[2]
REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "my_tours.yaml"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The folder of a finished run, and what the run printed."""
    folder = tmp_path_factory.mktemp("run") / "TSP: run #2"
    shutil.copytree(CHECKOUT / "examples", folder)
    (folder / "=<b>.csv").write_text("0,0\n3,4\n3,0\n0,4\n")
    (folder / os.fsdecode(b"=caf\xe9.csv")).write_text("0,5,7,1\n5,0,4,1\n7,4,0,1\n1,1,1,0\n")
    example = (folder / "my_tours.yaml").read_text()
    with open(folder / "my_tours.yaml", "w") as config:
        config.write(example.replace("quadratic: {claim: n^2}", "quadratic: {claim: n^2, up_to: all}"))
        config.write("      kdtree: {claim: n log^2 n}\n    depends: [my_tours.py]\nfiles: ['=*.csv']\n")
        config.write("presets:\n  smoke: {seeds: 1.0, rounds: 2, timeout_seconds: 604800}\n")
    return folder, finetsp(*REPRODUCE, cwd=folder)


def stamps(folder):
    paths = [*folder.glob("results/smoke/*.*"), *folder.glob("results/smoke/raw/my*/*"), *folder.glob("plots/smoke/*")]
    return {path.name: path.stat().st_mtime_ns for path in paths}


def snakemake(folder, *flags):
    command = [sys.executable, "-m", "snakemake", "-s", CHECKOUT / "Snakefile", *flags, "--config", "preset=smoke"]
    return subprocess.run(
        [*command, "config_file=my_tours.yaml"], cwd=folder, check=True, capture_output=True, text=True
    )


def changed_by(folder, action):
    before = stamps(folder)
    action()
    return {name for name, stamp in stamps(folder).items() if before.get(name) != stamp}


def test_a_run_ends_with_the_answers_and_the_report(run):
    folder, printed = run[0], run[1].stdout
    answers = table(folder / "results/smoke/answers.csv")
    assert len(answers) == 2
    for answer in answers:
        (row,) = [
            line
            for line in printed.partition("Who won?")[0].splitlines()
            if re.match(rf"  (finetsp's \()?{answer['algorithm']}\b", line)
        ]
        assert f"  {answer['answer'].replace('yes in steps', 'steps yes')}" in row
    assert max(map(len, printed.splitlines())) <= 100
    assert all(line.startswith("[") for line in run[1].stderr.splitlines())
    assert printed.strip().endswith("results/smoke/report.html")
    assert {row["algorithm"] for row in table(folder / "results/smoke/answers.csv")} == {"mine", "kdtree"}


def test_a_users_method_and_family_are_measured_like_ours(run):
    timings, fits = (table(run[0] / f"results/smoke/{name}.csv") for name in ("timings", "fits"))
    measured = {
        (row["algorithm"], row["family"]) for row in timings if row["status"] == "ok" and float(row["seconds"]) > 0
    }
    assert measured == {
        (method, family) for method in ("quadratic", "mine", "kdtree") for family in ("uniform", "wave")
    }
    assert {row["status"] for row in timings} <= {"ok", "skipped"}
    assert {row["format_version"] for row in timings} == {"6"}
    assert {row["metric"] for row in fits} == {"seconds", "work", "peak_bytes"}


def test_a_line_through_the_scaling_table_gives_every_slope(run):
    scaling, fits, answers = (
        pd.read_csv(run[0] / f"results/smoke/{name}.csv") for name in ("scaling", "fits", "answers")
    )
    series = ["experiment", "algorithm", "family", "phase", "metric"]
    slopes = {key: np.polyfit(np.log(rows.n), np.log(rows.value), 1)[0] for key, rows in scaling.groupby(series)}
    assert slopes == pytest.approx(fits.dropna(subset="slope").groupby(series).slope.first().to_dict())
    for row in answers.itertuples():
        for algorithm, slope in ((row.algorithm, row.work_slope), (row.baseline, row.baseline_work_slope)):
            expected = slopes.get((row.experiment, algorithm, row.family, row.phase, "work"), np.nan)
            assert slope == pytest.approx(expected, nan_ok=True)


def test_the_baseline_is_rejected_as_a_negative_control(run):
    controls = [
        row for row in table(run[0] / "results/smoke/fits.csv") if (row["role"], row["metric"]) == ("control", "work")
    ]
    assert len(controls) == 4  # Two families, and the claims of two rivals.
    assert {(row["verdict"], row["flag"]) for row in controls} == {("exceeds", "")}


def test_every_method_is_timed_on_a_users_file_whose_name_stays_text(run):
    rows = [row for row in table(run[0] / "results/smoke/files.csv") if row["problem"] == "bitonic"]
    assert {row["algorithm"] for row in rows} == {"quadratic", "voronoi", "kdtree", "sweep", "auto", "mine"}
    assert {(row["file"], row["status"], float(row["answer"])) for row in rows} == {("'=<b>.csv", "ok", 14)}
    assert "=&lt;b&gt;.csv" in (run[0] / "results/smoke/report.html").read_text()


def test_results_hold_no_path_and_the_report_needs_no_other_file(run):
    results = run[0] / "results/smoke"
    for path in [path for path in results.rglob("*") if path.is_file() and "logs" not in path.parts]:
        assert str(run[0]) not in path.read_text()
        assert str(CHECKOUT) + "/" not in path.read_text()
    assert "node" not in json.loads(next(results.glob("raw/*/*/machine.txt")).read_text())
    assert platform.node() not in json.loads((results / "machine.json").read_text()).values()
    page = (results / "report.html").read_text()
    assert page.count('src="') == page.count('src="data:') == 6  # Three figures, an example and two thumbnails.


@pytest.mark.parametrize("width", [390, 1280])
def test_the_report_opens_in_a_browser_and_fits_its_width(run, tmp_path, width):
    page = opened(run[0] / "results/smoke/report.html", width, tmp_path)
    assert page["width"] <= width
    assert page["hidden_of_answers"] == page["broken_images"] == page["broken_anchors"] == 0
    assert "Noisy points along a sine wave." in page["text"]  # The docstring of the user's family.
    assert "Glossary" in page["text"]


def test_bare_snakemake_finds_nothing_to_do(run):
    assert changed_by(run[0], lambda: snakemake(run[0])) == set()
    assert "measure" in snakemake(run[0], "--rulegraph").stdout


def test_a_printed_command_can_be_pasted(run, tmp_path):
    printed = snakemake(run[0], "-n", "-p", "--forcerun", "judge").stdout
    (command,) = [line.removeprefix("Shell command: ") for line in printed.splitlines() if " step judge " in line]
    fits = "results/smoke/tables/my_tours/fits.csv"
    folder = shutil.copytree(run[0], tmp_path / "copy")
    (folder / fits).unlink()
    subprocess.run(["bash", "-c", command], cwd=folder, check=True)
    assert (folder / fits).read_text() == (run[0] / fits).read_text()


def test_pyperf_and_fit_read_the_raw_timings(run):
    def pyperf(*arguments):
        return subprocess.check_output([sys.executable, "-m", "pyperf", *arguments], cwd=raw, text=True)

    raw, rows = run[0] / "results/smoke/raw/my_tours/uniform", table(run[0] / "results/smoke/timings.csv")
    reached = [
        {row["n"] for row in rows if (row["algorithm"], row["family"], row["status"]) == (name, "uniform", "ok")}
        for name in ("quadratic", "kdtree")
    ]
    compared = pyperf("compare_to", "--table", "quadratic.json", "kdtree.json")
    assert "ERROR" not in pyperf("compare_to", "quadratic.json", "kdtree.json")
    assert reached[0] & reached[1]
    assert all(f"n={n}" in compared for n in reached[0] & reached[1])
    assert "Number of run with values: 2" in pyperf("stats", "kdtree.json")
    assert "#" in pyperf("hist", "kdtree.json")
    fits = json.loads(finetsp("fit", raw / "kdtree.json", "--claim", "n", "--json").stdout)
    assert [(fit["algorithm"], fit["family"]) for fit in fits] == [("kdtree", "uniform")]


def test_a_target_and_a_second_config_keep_the_first(run):
    (run[0] / "plots/smoke/summary.png").unlink()
    flags = ["--", "plots/smoke/summary.png", "--config", "only=my_tours"]
    home = os.environ | {"HOME": "/proc/nowhere", "XDG_CACHE_HOME": "", "NUMBA_CACHE_DIR": str(cache_root().parent)}
    assert changed_by(run[0], lambda: finetsp(*REPRODUCE, *flags, cwd=run[0], env=home)) == {
        "summary.png",
        "summary.pdf",
    }
    assert "unknown config key" in refusal(*REPRODUCE, "--", "--config", "colour=red", cwd=run[0])


def test_deleted_plots_are_all_that_is_made_again(run):
    shutil.rmtree(run[0] / "plots")
    remade = changed_by(run[0], lambda: finetsp(*REPRODUCE, cwd=run[0]))
    assert remade - {"checksums.txt"} == {
        f"{name}.{kind}" for name in ("my_tours", "summary", "headline") for kind in ("png", "pdf")
    } | {"report.html"}


def test_an_edit_reruns_what_uses_it_even_in_a_copy_whose_dates_mislead(run, tmp_path):
    folder = shutil.copytree(run[0], tmp_path / "copy", ignore=shutil.ignore_patterns(".snakemake"))
    assert not {"uniform", "wave"} & changed_by(folder, lambda: finetsp(*REPRODUCE, cwd=folder))
    with open(folder / "my_tours.py", "a") as module:
        module.write("# Edited.\n")
    os.utime(folder / "my_tours.py", (0, 0))
    shutil.rmtree(folder / ".snakemake")
    to_the_tables = [*REPRODUCE, "--", "results/smoke/timings.csv"]
    assert {"uniform", "wave", "timings.csv"} <= changed_by(folder, lambda: finetsp(*to_the_tables, cwd=folder))


def test_plots_are_drawn_from_the_csv_files_alone(run, tmp_path):
    for path in run[0].glob("results/smoke/*.csv"):
        shutil.copy(path, tmp_path)
    assert "my_tours.png" in finetsp("plot", tmp_path, "--out", tmp_path / "out").stdout
    shutil.copy(run[0] / "results/smoke/labels.json", tmp_path)
    finetsp("plot", tmp_path, "--out", tmp_path / "out")
    assert (tmp_path / "out/my_tours.png").read_bytes() == (run[0] / "plots/smoke/my_tours.png").read_bytes()
    (tmp_path / "fits.csv").write_text((tmp_path / "fits.csv").read_text().replace(",6\n", ",7\n"))
    assert "format version 7" in refusal("plot", tmp_path)
