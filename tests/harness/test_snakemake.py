"""The workflow as Snakemake's users drive it, and results that were changed behind its back."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import finetsp, table

CHECKOUT = Path(__file__).parents[2]
REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
SETTINGS = ["--configfile", "c.yaml", "--config", "preset=smoke"]
CONFIG = """experiments:
  trial:
    sizes: [8, 16]
    input: [echo, 010, "{seed}"]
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
    assert 0 < headline["measure"] < whole["measure"]
    assert [path.name for path in tmp_path.iterdir()] in ([], [".snakemake"])


@pytest.mark.parametrize("flag", ["-n", "--dag", "--list-rules"])
def test_asking_with_other_settings_changes_nothing(finished, flag):
    before = state(finished)
    assert "measure" in snakemake(finished, flag, *SETTINGS, "seeds=2")
    assert state(finished) == before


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


@pytest.mark.slow
def test_another_snakefile_runs_our_rules_as_a_module(tmp_path):
    (tmp_path / "own.yaml").write_text("colour: red\ntsp:\n  preset: smoke\n" + re.sub("(?m)^(?=.)", "  ", CONFIG))
    (tmp_path / "Snakefile").write_text(
        f'module tsp:\n    snakefile: "{CHECKOUT / "Snakefile"}"\n    config: config["tsp"]\n\n'
        "use rule * from tsp as tsp_*\n\n"
        'rule mine:\n    input: "results/smoke/answers.csv"\n    output: "mine.txt"\n'
        '    shell: "echo {config[colour]} > {output}; wc -l < {input} >> {output}"\n'
    )
    snakemake(tmp_path, "mine", "tsp_all", "--cores", "2", "--configfile", "own.yaml", snakefile="Snakefile")
    assert (tmp_path / "mine.txt").read_text().split() == ["red", "2"]
    assert (tmp_path / "results/smoke/verified").exists()


def test_only_what_is_timed_and_how_is_in_a_timing_jobs_digest(tmp_path):
    shutil.copytree(CHECKOUT / "src/finetsp", tmp_path / "finetsp", ignore=shutil.ignore_patterns("__pycache__"))
    program = "from finetsp.experiments.planning import config_file, plan, run;"
    program += "print(*run.Run(plan.plan_of(config_file.merged_config({}))).files('measure/'))"

    def receipts(*edited):
        for name in edited:
            with open(tmp_path / "finetsp" / name, "a") as file:
                file.write("# Edited.\n")
        return set(subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True).split())

    first = receipts()
    assert receipts("files/text.py", "experiments/fitting/claims.py", "experiments/planning/registry.py") == first
    second = receipts("algorithms/planar/counting/keys.py")
    assert {path.split("/")[3] for path in first - second} == {"planar_count"}
    assert not second & receipts("experiments/measuring/calls.py")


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


@pytest.mark.slow
def test_a_suite_that_was_cut_short_is_named_with_what_to_do(copy):
    suite = copy / "results/smoke/raw/trial/input/copy.json"
    suite.write_text(suite.read_text()[:100])
    (copy / "c.yaml").write_text(CONFIG.replace("claim: n", "claim: n^2"))
    assert re.search("raw/trial/input/copy.json was changed.* Delete results/smoke/raw/trial/input,", one_line(copy))
    shutil.rmtree(suite.parent)
    assert "n²" in finetsp(*REPRODUCE, cwd=copy).stdout


@pytest.mark.slow
def test_old_verdicts_are_not_announced_beside_new_timings(copy):
    flags = ["--forcerun", "measure", "--until", "measure"]
    assert finetsp(*REPRODUCE, "--", *flags, cwd=copy).stdout == ""
    assert "Report:" not in snakemake(copy, *flags, *SETTINGS)


@pytest.mark.slow
def test_a_copy_with_shuffled_dates_times_nothing_again(copy):
    shutil.rmtree(copy / ".snakemake")
    for path in (copy / "results/smoke/raw").rglob("*"):
        os.utime(path, (1, 1))
    assert "measure" not in jobs(finetsp(*REPRODUCE, "--", "-n", cwd=copy).stderr)
