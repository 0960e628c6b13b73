"""No result is stale: what a run reuses is what it would measure again."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from running import FINETSP, alive, finetsp, refusal, table, wait_for

from finetsp import InputError
from finetsp.experiments.planning.jobs import Named, describe
from finetsp.experiments.planning.plan import make_plan
from finetsp.experiments.planning.plugins import user_digest

REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
CONFIG = """experiments:
  trial:
    sizes: [8]
    input: [sh, make.sh]
    algorithms:
      copy: {command: [sh, run.sh], claim: n, depends: ['lib/*']}
"""
SNAKEFILE = Path(__file__).parents[2] / "Snakefile"
TIMINGS = "results/smoke/tables/trial/timings.csv"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "lib").mkdir()
    files = {"c.yaml": CONFIG, "make.sh": "echo good", "run.sh": ". lib/part.sh", "lib/part.sh": "cat"}
    for name, text in files.items():
        (tmp_path / name).write_text(text + "\n")
    return tmp_path


def measure(folder):
    """Only as far as the timings."""
    finetsp(*REPRODUCE, "--", TIMINGS, cwd=folder)
    return {(row["answer"], row["seconds"]) for row in table(folder / TIMINGS)}


def test_neither_left_over_instances_nor_dates_ahead_nor_a_hidden_file_leave_a_stale_result(folder):
    first = measure(folder)
    (folder / "make.sh").write_text("echo edited\n")
    finetsp(*REPRODUCE, "--", "--notemp", "results/smoke/instances/trial/input", cwd=folder)  # As Ctrl-C leaves them.
    (folder / "make.sh").write_text("echo good\n")
    assert measure(folder) == first

    for path in (folder / "results").rglob("*"):
        os.utime(path, (time.time() + 600,) * 2)
    shutil.rmtree(folder / ".snakemake")
    (folder / "lib/part.sh").write_text("cat; echo more\n")
    assert {answer for answer, _ in measure(folder)}.isdisjoint(answer for answer, _ in first)


def test_an_output_from_the_future_is_dated_before_a_changed_description(tmp_path):
    (tmp_path / "out").write_text("old")
    os.utime(tmp_path / "out", (time.time() + 600,) * 2)
    assert not describe(tmp_path / "job.json", tmp_path / "out", "job", "new code")
    assert (tmp_path / "out").stat().st_mtime < (tmp_path / "job.json").stat().st_mtime


def test_a_scripts_imports_count_without_being_listed(tmp_path):
    (tmp_path / "main.py").write_text("import algo\n")
    command, digests = Named("mine", None, str(tmp_path), (sys.executable, "main.py", "{n}")), set()
    for source in ("x = 1", "x = 2"):
        (tmp_path / "algo.py").write_text(source)
        digests.add(user_digest(command))
    assert len(digests) == 2


def test_a_dependency_that_matches_nothing_is_refused(folder):
    shutil.rmtree(folder / "lib")
    with pytest.raises(InputError, match=r"copy: depends: no file matches 'lib/\*'"):
        make_plan("smoke", config_file=str(folder / "c.yaml"))


def test_a_command_gets_its_words_as_typed(folder):
    words = ["echo", "010", "1e6", "3.10", "1_000", "1:30", "no", "null"]
    (folder / "c.yaml").write_text(CONFIG.replace("sh, run.sh", ", ".join(words)).replace("sh, make.sh", "echo, 0x10"))
    (experiment,) = make_plan("smoke", config_file=str(folder / "c.yaml")).experiments
    assert experiment.algorithms[0].subject.method.command == tuple(words)
    assert experiment.families[0].command == ("echo", "0x10")


def test_numbas_settings_file_is_not_timed_in_silence(folder):
    (folder / ".numba_config.yaml").write_text("boundscheck: 1\n")
    assert ".numba_config.yaml would change" in refusal(*REPRODUCE, cwd=folder)


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGHUP])
def test_a_run_that_is_asked_to_end_has_snakemake_cancel_its_jobs(folder, how):
    (folder / "lib/part.sh").write_text("touch started; sleep 600\n")
    options = {"cwd": folder, "stderr": subprocess.DEVNULL, "preexec_fn": lambda: signal.signal(how, signal.SIG_DFL)}
    with subprocess.Popen([*FINETSP, *REPRODUCE], **options) as run:
        wait_for((folder / "started").exists)
        family = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(how)
    assert run.returncode == 130
    assert "Terminating processes on user request" in (folder / "results/smoke/logs/snakemake.log").read_text()
    wait_for(lambda: not any(map(alive, family)))


def test_results_that_are_put_back_are_measured_again_or_else_refused(folder):
    def bare_snakemake(*flags):
        command = [sys.executable, "-m", "snakemake", "-s", SNAKEFILE, *flags]
        settings = ["--config", "preset=smoke", "config_file=c.yaml"]
        return subprocess.run([*command, *settings], cwd=folder, capture_output=True, text=True)

    def sizes():
        return {row["n"] for row in table(folder / TIMINGS)}

    remembering = ["--max-checksum-file-size", "1MB"]  # As Snakemake does without our profile.
    assert bare_snakemake(TIMINGS).returncode == 0
    shutil.copytree(folder / "results", folder / "aside")
    (folder / "c.yaml").write_text(CONFIG.replace("[8]", "[16]"))
    assert bare_snakemake(TIMINGS, *remembering).returncode == 0
    shutil.rmtree(folder / "results")
    shutil.copytree(folder / "aside", folder / "results")
    misled = bare_snakemake(*remembering)
    assert (misled.returncode, sizes()) == (1, {"8"})
    assert "stale results in results/smoke: judge/trial" in misled.stderr
    measure(folder)
    assert sizes() == {"16"}


@pytest.mark.parametrize(
    "line",
    [
        "from .inner import value",
        "from . import inner",
        "import finetsp.part.inner",
        "def late():\n    try:\n        pass\n    finally:\n        from ..part.inner import value as other",
    ],
)
def test_every_way_to_import_a_module_brings_it_into_the_digest(tmp_path, line):
    (tmp_path / "part").mkdir()
    (tmp_path / "part/outer.py").write_text(line)
    program = f"import finetsp; finetsp.__path__.append({str(tmp_path)!r}); "
    program += (
        "from finetsp.algorithms.runtime.sources import source_digest; print(source_digest('finetsp.part.outer'))"
    )
    digests = set()
    for source in ("value = 1", "value = 2"):
        (tmp_path / "part/inner.py").write_text(source)
        digests.add(subprocess.check_output([sys.executable, "-c", program]))
    assert len(digests) == 2
