"""No result is stale: what a run reuses is what it would measure again."""

import os
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from plans import make_plan
from running import FINETSP, alive, finetsp, refusal, table, wait_for

from finetsp import InputError
from finetsp.commands.output import DISK_FULL
from finetsp.experiments.planning.run import Run

REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
CONFIG = """experiments:
  trial:
    sizes: [8]
    input: [sh, make.sh]
    depends: [make.sh]
    algorithms:
      copy: {command: [sh, run.sh], claim: n, depends: [run.sh, 'lib/*']}
"""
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
    finetsp(*REPRODUCE, "--", "--notemp", "--until", "generate", cwd=folder)  # As Ctrl-C leaves them.
    assert list(folder.glob("results/smoke/instances/trial/input/*/*.txt"))
    (folder / "make.sh").write_text("echo good\n")
    assert measure(folder) == first

    for path in (folder / "results").rglob("*"):
        os.utime(path, (time.time() + 600,) * 2)
    shutil.rmtree(folder / ".snakemake")
    (folder / "lib/part.sh").write_text("cat; echo more\n")
    assert {answer for answer, _ in measure(folder)}.isdisjoint(answer for answer, _ in first)


def test_a_program_that_changes_during_its_run_and_back_leaves_no_timings(folder):
    swap = "cp lib/part.sh kept; echo 'echo other' > lib/part.sh; cat kept > lib/part.sh; touch swapped"
    (folder / "run.sh").write_text(f"if [ ! -e swapped ]; then {swap}; fi; . lib/part.sh\n")
    said = finetsp(*REPRODUCE, "--", TIMINGS, cwd=folder, status=1).stderr.splitlines()
    assert said[-1] == "finetsp: lib/part.sh changed during the run, so these timings do not count. Run again"
    assert not list(folder.glob("results/smoke/raw/*/*/*.done"))


def test_without_depends_a_program_is_timed_again_in_every_run(folder):
    (folder / "c.yaml").write_text(
        CONFIG.replace("    depends: [make.sh]\n", "").replace(", depends: [run.sh, 'lib/*']", "")
    )
    ((first, _),) = measure(folder)
    (folder / "lib/part.sh").write_text("echo other\n")
    ((second, _),) = measure(folder)
    assert first != second


def test_a_folder_of_many_files_may_be_a_dependency_and_then_the_timings_are_reused(folder):
    for number in range(700):
        (folder / "lib" / f"{'long' * 50}{number}").write_text("")
    assert measure(folder) == measure(folder)


@pytest.mark.parametrize("method", ["function: 'mine:solve'", "command: [./mine.py]"])
def test_with_depends_the_named_module_or_program_counts_too(tmp_path, method):
    experiment = f"problem: bitonic, families: [uniform], sizes: [8], algorithms: {{own: {{{method}, depends: []}}}}"
    (tmp_path / "c.yaml").write_text(f"experiments: {{trial: {{{experiment}}}}}")
    outputs = set()
    for source in ("solve = len", "solve = max"):
        (tmp_path / "mine.py").write_text(source)
        (tmp_path / "mine.py").chmod(0o755)
        outputs |= {*Run(make_plan("smoke", config_file=str(tmp_path / "c.yaml"))).timed_files()}
    assert len(outputs) == 2


def test_a_path_in_a_programs_last_words_stands_only_in_the_log(folder):
    (folder / "lib/part.sh").write_text('echo "cannot open $PWD/secret" >&2; exit 3\n')
    assert "exit status 3; the log has the message" in finetsp(*REPRODUCE, cwd=folder, status=1).stderr
    files = [path for path in (folder / "results/smoke").rglob("*") if path.is_file()]
    leaks = {path.relative_to(folder).parts[2] for path in files if str(folder).encode() in path.read_bytes()}
    assert leaks == {"logs"}


def test_a_full_disk_gets_one_line_and_is_no_result(folder):
    (folder / "full.py").write_text("def family(n, rng):\n    open('/dev/full', 'wb', 0).write(b'1')\n")
    experiment = "{problem: bitonic, families: ['full:family'], sizes: [8], algorithms: {quadratic: {}}}"
    (folder / "c.yaml").write_text(f"experiments: {{trial: {experiment}}}")
    said = finetsp(*REPRODUCE, "--", TIMINGS, cwd=folder, status=1).stderr.splitlines()
    assert [line for line in said if not line.startswith("[")] == [DISK_FULL]
    assert not (folder / TIMINGS).exists()


def test_a_dependency_that_matches_nothing_is_refused(folder):
    shutil.rmtree(folder / "lib")
    with pytest.raises(InputError, match=r"copy: depends: no file matches 'lib/\*'"):
        make_plan("smoke", config_file=str(folder / "c.yaml"))


def test_a_command_gets_its_words_as_typed(folder):
    words = ["echo", "010", "1e6", "3.10", "1_000", "1:30", "no", "null", "第１２章\u3000a−5"]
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


def test_results_that_are_put_back_are_measured_again(folder):
    measure(folder)
    shutil.copytree(folder / "results", folder / "aside")
    (folder / "c.yaml").write_text(CONFIG.replace("[8]", "[16]"))
    measure(folder)
    shutil.rmtree(folder / "results")
    shutil.copytree(folder / "aside", folder / "results")
    measure(folder)
    assert {row["n"] for row in table(folder / TIMINGS)} == {"16"}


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
