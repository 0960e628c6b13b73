"""The workflow as Snakemake's users drive it, and results that were changed behind its back."""

import os
import re
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from running import finetsp, table

from finetsp import InputError
from finetsp.experiments.planning.folder import make_ready

CHECKOUT = Path(__file__).parents[2]
REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
SETTINGS = ["--configfile", "c.yaml", "--config", "preset=smoke"]
CONFIG = """experiments:
  trial:
    sizes: [8, 16]
    input: [echo, 010, "{seed}"]
    depends: []
    presets: {smoke: {rounds: 2}}
    algorithms:
      copy: {command: [cat], claim: n}
"""


def snakemake(folder, *flags, snakefile=CHECKOUT / "Snakefile", status=0):
    command = [sys.executable, "-m", "snakemake", "-s", snakefile, *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr[-3000:]
    return done.stdout + done.stderr


def state(folder):
    return {path: path.stat().st_mtime_ns for top in ("results", "plots") for path in (folder / top).rglob("*")}


def jobs(printed):
    return {rule: int(count) for rule, count in re.findall(r"^(\w+) +(\d+)$", printed, re.MULTILINE)}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    (folder / "c.yaml").write_text(CONFIG)
    assert "Report: results/smoke/report.html" in snakemake(folder, *SETTINGS)
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_a_dry_run_in_a_fresh_folder_writes_no_result(tmp_path):
    whole, headline = (jobs(snakemake(tmp_path, "-n", *target)) for target in ([], ["headline"]))
    assert 0 < headline["measure"] < whole["measure"] < whole["total"] < 140
    assert [path.name for path in tmp_path.iterdir()] in ([], [".snakemake"])


@pytest.mark.parametrize("flag", ["-n", "--dag"])
def test_asking_with_other_settings_writes_only_the_settings_and_costs_no_timing(copy, flag):
    before = state(copy)
    assert "measure" in snakemake(copy, flag, *SETTINGS, "seeds=2")
    assert {path.name for path, date in state(copy).items() if date != before[path]} == {"settings"}
    assert "measure" not in jobs(snakemake(copy, "-n", *SETTINGS))


def test_the_config_beside_the_snakefile_is_read(tmp_path):
    for name in ("config", "rules", "profiles"):
        shutil.copytree(CHECKOUT / name, tmp_path / name)
    shutil.copy(CHECKOUT / "Snakefile", tmp_path)
    config = tmp_path / "config/config.yaml"
    config.write_text(config.read_text().replace("quick: {families: [uniform, fan]}", "quick: {families: [spiral]}"))
    assert "measure pyramidal spiral" in snakemake(tmp_path, "-n", snakefile=tmp_path / "Snakefile")


def test_restored_results_get_a_changed_claim_with_a_file_as_the_target_and_no_timing(copy):
    shutil.rmtree(copy / ".snakemake")
    for path in (copy / "results").rglob("*"):
        os.utime(path, (time.time() + 600,) * 2)
    (copy / "c.yaml").write_text(CONFIG.replace("claim: n", "claim: n^3"))
    assert "measure" not in jobs(snakemake(copy, "results/smoke/answers.csv", *SETTINGS))
    assert [row["claim"] for row in table(copy / "results/smoke/answers.csv")] == ["n^3"]


def test_a_published_figure_is_drawn_from_the_published_tables_and_as_small(tmp_path):
    shutil.copytree(CHECKOUT / "results/reference", tmp_path / "results/reference")
    snakemake(tmp_path, "plots/reference/bitonic.png")
    drawn, published = (folder / "plots/reference/bitonic.png" for folder in (tmp_path, CHECKOUT))
    assert drawn.stat().st_size == pytest.approx(published.stat().st_size, rel=0.25)


def test_a_folder_that_cannot_be_written_to_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: path != tmp_path / "results")  # Root may write anywhere.
    (tmp_path / "results").mkdir()
    with pytest.raises(InputError, match="cannot be written to"):
        make_ready(tmp_path / "results/smoke")


def as_a_module(folder):
    (folder / "Snakefile").write_text(
        f'module tsp:\n    snakefile: "{CHECKOUT / "Snakefile"}"\n    config: config.get("tsp", {{}})\n\n'
        "use rule * from tsp as tsp_*\n\n"
        'rule mine:\n    input: "results/smoke/answers.csv"\n    output: "mine.txt"\n'
        '    shell: "echo {config[colour]} > {output}; wc -l < {input} >> {output}"\n'
    )
    return partial(snakemake, folder, "--cores", "2", "--scheduler", "greedy", snakefile="Snakefile")


def test_in_a_module_the_headline_is_the_headline_and_the_guards_hold(tmp_path):
    in_a_module = as_a_module(tmp_path)
    assert (
        jobs(in_a_module("-n", "tsp_headline"))["tsp_measure"] == jobs(snakemake(tmp_path, "-n", "headline"))["measure"]
    )
    (tmp_path / ".numba_config.yaml").write_text("boundscheck: 1\n")
    assert ".numba_config.yaml would change" in in_a_module("tsp_headline", status=2)


def test_a_config_file_and_our_command_are_the_same_run(finished):
    assert "Nothing to be done" in finetsp(*REPRODUCE, "--", "-n", cwd=finished).stderr


def test_a_limit_on_the_command_line_overrides_every_other_and_the_path_names_the_preset(copy):
    timings = "results/smoke/tables/trial/timings.csv"
    snakemake(copy, timings, "--configfile", "c.yaml", "--config", "rounds=3", "presets={smoke: {seeds: 2}}")
    assert {(row["round"], row["seed"]) for row in table(copy / timings)} == {(r, s) for r in "012" for s in "01"}


@pytest.mark.parametrize(
    ("setting", "cause"), [("colour=red", "unknown config key 'colour'"), ("rounds=0", "rounds: 0")]
)
def test_a_bad_setting_gets_one_line(tmp_path, setting, cause):
    printed = snakemake(tmp_path, "-n", "--config", setting, status=2)
    (line,) = [line for line in printed.splitlines() if line.startswith("finetsp:")]
    assert cause in line


def test_another_snakefile_runs_our_rules_as_a_module(tmp_path):
    (tmp_path / "own.yaml").write_text("colour: red\ntsp:\n  preset: smoke\n" + re.sub("(?m)^(?=.)", "  ", CONFIG))
    as_a_module(tmp_path)("mine", "tsp_all", "--configfile", "own.yaml")
    assert (tmp_path / "mine.txt").read_text().split() == ["red", "2"]
    assert (tmp_path / "results/smoke/verified").exists()


def test_only_what_is_timed_and_how_is_in_a_timing_jobs_digest(tmp_path):
    shutil.copytree(CHECKOUT / "src/finetsp", tmp_path / "finetsp", ignore=shutil.ignore_patterns("__pycache__"))
    program = "from finetsp.experiments.planning import config_file, plan, run;"
    program += "print(*run.Run(plan.plan_of(config_file.merged_config({}))).timed_files())"

    def digests(*edited):
        for name in edited:
            with open(tmp_path / "finetsp" / name, "a") as file:
                file.write("# Edited.\n")
        return set(subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True).split())

    first = digests()
    assert (
        digests(
            "files/text.py",
            "experiments/figures/style.py",
            "experiments/fitting/claims.py",
            "experiments/planning/registry.py",
        )
        == first
    )
    second = digests("algorithms/planar/counting/keys.py")
    assert {path.split("/")[3] for path in first - second} == {"planar_count", "planar_count_hub"}
    assert not second & digests("experiments/measuring/calls.py")


def one_line(folder):
    done = finetsp(*REPRODUCE, cwd=folder, status=1)
    assert done.stdout == ""
    (line,) = [line for line in done.stderr.splitlines() if not line.startswith("[")]
    return line


@pytest.mark.parametrize(("name", "keeps_its_date"), [("answers.csv", True), ("timings.csv", False)])
def test_an_edited_table_is_named_and_not_announced(copy, name, keeps_its_date):
    path = copy / "results/smoke" / name
    date = path.stat().st_mtime_ns
    path.write_text(path.read_text().replace(",open,", ",yes,")[:-1])
    if keeps_its_date:
        os.utime(path, ns=(date, date))
    assert f"results/smoke/{name} was changed" in one_line(copy)


def test_a_suite_that_was_cut_short_is_named_with_what_to_do(copy):
    suite = copy / "results/smoke/raw/trial/input/copy.json"
    suite.write_text(suite.read_text()[:100])
    (copy / "c.yaml").write_text(CONFIG.replace("claim: n", "claim: n^2"))
    assert re.search("raw/trial/input/copy.json was changed.* Delete results/smoke/raw/trial/input,", one_line(copy))
    shutil.rmtree(suite.parent)
    assert "n²" in finetsp(*REPRODUCE, cwd=copy).stdout


def test_old_verdicts_are_not_announced_beside_new_timings(copy):
    flags = ["--forcerun", "measure", "--until", "measure"]
    assert finetsp(*REPRODUCE, "--", *flags, cwd=copy).stdout == ""
    assert "Report:" not in snakemake(copy, *flags, *SETTINGS)


def test_a_copy_with_shuffled_dates_times_nothing_again(copy):
    shutil.rmtree(copy / ".snakemake")
    for path in (copy / "results/smoke/raw").rglob("*"):
        os.utime(path, (1, 1))
    assert "measure" not in jobs(finetsp(*REPRODUCE, "--", "-n", cwd=copy).stderr)
