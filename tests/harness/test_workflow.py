"""The workflow from end to end, on the worked example."""

import json
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import finetsp, refusal, table

CHECKOUT = Path(__file__).parents[2]
REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "my_tours.yaml"]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """The folder of a finished run, and what the run printed."""
    folder = tmp_path_factory.mktemp("run") / "my work"
    shutil.copytree(CHECKOUT / "examples", folder)
    (folder / "=<b>.csv").write_text("0,0\n3,4\n3,0\n0,4\n")
    with open(folder / "my_tours.yaml", "a") as config:
        config.write("      kdtree: {claim: n log^2 n}\nfiles: ['=*.csv']\n")
    return folder, finetsp(*REPRODUCE, cwd=folder).stdout


def stamps(folder):
    paths = [*folder.glob("results/smoke/*.*"), *folder.glob("results/smoke/raw/*/*"), *folder.glob("plots/smoke/*")]
    return {path.name if path.parent.name != "user.files" else "file": path.stat().st_mtime_ns for path in paths}


def changed_by(folder, action):
    before = stamps(folder)
    action()
    return {name for name, stamp in stamps(folder).items() if before.get(name) != stamp}


def test_a_run_ends_with_the_claims_and_the_report(run):
    folder, printed = run
    assert "hardest family" in printed
    assert printed.strip().endswith("results/smoke/report.html")
    assert {row["algorithm"] for row in table(folder / "results/smoke/claims.csv")} == {"mine", "kdtree"}


def test_a_users_method_and_family_are_measured_like_ours(run):
    timings, fits = (table(run[0] / f"results/smoke/{name}.csv") for name in ("timings", "fits"))
    measured = {
        (row["algorithm"], row["family"]) for row in timings if row["status"] == "ok" and float(row["seconds"]) > 0
    }
    assert measured == {
        (method, family) for method in ("quadratic", "mine", "kdtree") for family in ("uniform", "wave")
    }
    assert {row["status"] for row in timings} <= {"ok", "skipped"}
    assert {row["format_version"] for row in timings} == {"1"}
    assert {row["metric"] for row in fits} == {"seconds", "work", "peak_bytes"}


def test_the_baseline_is_rejected_as_a_negative_control(run):
    controls = [
        row for row in table(run[0] / "results/smoke/fits.csv") if (row["role"], row["metric"]) == ("control", "work")
    ]
    assert len(controls) == 2
    for row in controls:  # A busy machine may leave too few sizes, and then it must be flagged.
        assert (row["verdict"], row["flag"]) == (
            ("exceeds", "") if int(row["sizes"]) >= 5 else ("inconclusive", "control not rejected")
        )


def test_every_method_is_timed_on_a_users_file_whose_name_stays_text(run):
    rows = [row for row in table(run[0] / "results/smoke/files.csv") if row["problem"] == "bitonic"]
    assert {row["algorithm"] for row in rows} == {"quadratic", "voronoi", "kdtree", "auto", "mine"}
    assert {(row["file"], row["status"], float(row["answer"])) for row in rows} == {("'=<b>.csv", "ok", 14)}
    assert "=&lt;b&gt;.csv" in (run[0] / "results/smoke/report.html").read_text()


def test_results_hold_no_path_and_the_report_needs_no_other_file(run):
    results = run[0] / "results/smoke"
    for path in [*results.glob("*.*"), *results.glob("raw/*/*.pyperf.json")]:
        assert str(run[0]) not in path.read_text()
        assert str(CHECKOUT) + "/" not in path.read_text()
    assert platform.node() not in json.loads((results / "machine.json").read_text()).values()
    page = (results / "report.html").read_text()
    assert page.count('src="') == page.count('src="data:') == 2


def test_bare_snakemake_finds_nothing_to_do(run):
    command = [sys.executable, "-m", "snakemake", "-s", CHECKOUT / "Snakefile", "--config", "preset=smoke"]
    command.append(f"config_file={run[0] / 'my_tours.yaml'}")
    assert changed_by(run[0], lambda: subprocess.run(command, cwd=run[0], check=True)) == set()


def test_deleted_plots_are_all_that_is_made_again(run):
    shutil.rmtree(run[0] / "plots")
    remade = changed_by(run[0], lambda: finetsp(*REPRODUCE, cwd=run[0]))
    assert remade == {f"{name}.{kind}" for name in ("my_tours", "summary") for kind in ("png", "pdf")}


def test_editing_the_users_file_reruns_only_what_uses_it(run):
    with open(run[0] / "my_tours.py", "a") as module:
        module.write("# Edited.\n")
    for marker in run[0].glob("results/smoke/jobs/*.done"):
        marker.unlink()  # Compiling again, as after an upgrade, must not hide the edit.
    remade = changed_by(run[0], lambda: finetsp(*REPRODUCE, cwd=run[0]))
    assert {"mine+built.in.json", "built.in+wave.json", "timings.csv"} <= remade
    assert "built.in+built.in.json" in stamps(run[0]).keys() - remade


def test_plots_are_drawn_from_the_csv_files_alone(run, tmp_path):
    for path in run[0].glob("results/smoke/*.csv"):
        shutil.copy(path, tmp_path)
    finetsp("plot", tmp_path, "--out", tmp_path / "out")
    assert (tmp_path / "out/my_tours.png").read_bytes() == (run[0] / "plots/smoke/my_tours.png").read_bytes()
    (tmp_path / "fits.csv").write_text((tmp_path / "fits.csv").read_text().replace(",1\n", ",2\n"))
    assert "format version 2" in refusal("plot", tmp_path)
