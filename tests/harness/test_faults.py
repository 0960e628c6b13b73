"""Methods that misbehave, and runs that are killed."""

import os
import signal
import subprocess

import numpy as np
import psutil
from running import FINETSP, alive, finetsp, refusal, table, wait_for

REPRODUCE = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
CONFIG = """presets:
  smoke: {timeout_seconds: 3, budget_seconds: 1, memory_gib: 1}
experiments:
  trial:
    problem: disk_union
    families: [uniform]
    sizes: [64, 128, 256]
    algorithms:
      disks: {claim: n log n}
"""
FAULTY = """import os, signal, subprocess, time
import numpy as np

def faulty(fault):
    def solve(centres, queries, radius):
        answers = np.tril(np.linalg.norm(queries[:, None] - centres, axis=2) <= radius).any(axis=1)
        return fault(answers) if len(centres) == 128 else answers
    return solve

def spawn(answers):
    with open("spawned", "w") as file:
        file.write(str(subprocess.Popen(["sleep", "600"], start_new_session=True).pid))
    time.sleep(600)

hangs = faulty(spawn)
raises = faulty(lambda answers: {}["oops"])
rambles = faulty(lambda answers: exit("one\\rtwo"))
crashes = faulty(lambda answers: os.kill(os.getpid(), signal.SIGSEGV))
gorges = faulty(lambda answers: np.ones(2**29))
lies = faulty(lambda answers: ~answers)
"""
FAULTS = {
    "hangs": ("timeout", "no answer within 3 s"),
    "raises": ("error", "KeyError: 'oops'"),
    "rambles": ("error", "one two"),
    "crashes": ("error", "crashed"),
    "gorges": ("error", "out of memory"),
    "lies": ("wrong", "but scan answered"),
}


def test_each_fault_costs_only_its_own_rows(tmp_path):
    (tmp_path / "faulty.py").write_text(FAULTY)
    (tmp_path / "c.yaml").write_text(
        CONFIG + "".join(f"      {name}: {{function: 'faulty:{name}'}}\n" for name in FAULTS)
    )
    done = finetsp(*REPRODUCE, cwd=tmp_path, status=1)
    results = tmp_path / "results/smoke"
    rows = {(row["algorithm"], int(row["n"])): row for row in table(results / "timings.csv")}
    for name, (status, note) in FAULTS.items():
        assert [rows[name, n]["status"] for n in (64, 128, 256)] == [
            "ok",
            status,
            "ok" if name == "lies" else "skipped",
        ]
        assert note in rows[name, 128]["note"]
        assert name == "lies" or note in next(results.glob("logs/measure/trial/uniform/*.log")).read_text()
    assert {rows[name, n]["status"] for name in ("scan", "disks") for n in (64, 128, 256)} == {"ok"}
    assert np.load(results / "wrong/trial-uniform-128-0.npz")["rows"].shape == (128, 4)
    assert "wrong: trial, lies" in done.stderr
    assert "report.html" in done.stdout
    assert (tmp_path / "plots/smoke/trial.png").exists()
    assert not psutil.pid_exists(int((tmp_path / "spawned").read_text()))


PROGRAM = """n=$1
case $2.$n in
  hangs.128) sleep 600 ;;
  crashes.128) echo "no luck" >&2; exit 3 ;;
  floods.128) yes ;;
  lies.128) echo 0; exit ;;
  litters.*) sleep 600 & echo $! >> spawned ;;
esac
cat
"""


def test_each_fault_of_a_command_costs_only_its_own_rows(tmp_path):
    statuses = {
        "good": "ok",
        "hangs": "timeout",
        "crashes": "error",
        "floods": "timeout",
        "lies": "wrong",
        "litters": "ok",
    }
    (tmp_path / "p.sh").write_text(PROGRAM)
    (tmp_path / "c.yaml").write_text(
        "presets:\n  smoke: {timeout_seconds: 2, budget_seconds: 1}\nexperiments:\n  trial:\n    sizes: [64, 128]\n"
        "    input: [echo, '{n} $HOME; {seed}']\n    same_output: true\n    algorithms:\n"
        + "".join(f"      {name}: {{command: [sh, p.sh, '{{n}}', {name}], claim: n}}\n" for name in statuses)
    )
    printed = " ".join(finetsp(*REPRODUCE, cwd=tmp_path, status=1).stdout.split())
    assert "Five sizes must each take 4 times the start-up: raise `to`" in printed
    assert "Its results on input were wrong" in printed
    assert "classic" not in printed
    rows = {(row["algorithm"], row["n"]): row for row in table(tmp_path / "results/smoke/timings.csv")}
    assert {name: rows[name, "128"]["status"] for name in statuses} == statuses
    assert {(rows[name, "64"]["status"], rows[name, "64"]["clock"]) for name in statuses} == {("ok", "wall")}
    assert "exit status 3: no luck" in rows["crashes", "128"]["note"]
    assert 100_000 < float(rows["good", "64"]["peak_bytes"]) < 20_000_000
    assert (tmp_path / "results/smoke/wrong/trial-input-128-0.txt").read_text() == "128 $HOME; 0\n"
    assert not any(psutil.pid_exists(int(pid)) for pid in (tmp_path / "spawned").read_text().split())


def test_a_method_stops_after_its_first_call_over_the_budget_unless_it_has_its_own_sizes(tmp_path):
    config = CONFIG.replace("budget_seconds: 1", "budget_seconds: 1e-9").replace(
        "n log n", "n log n, sizes: [100, 400]"
    )
    (tmp_path / "c.yaml").write_text(config)
    timings = "results/smoke/tables/trial/timings.csv"
    finetsp(*REPRODUCE, "--", timings, cwd=tmp_path)
    statuses = {(row["algorithm"], int(row["n"])): row["status"] for row in table(tmp_path / timings)}
    assert {n: status for (name, n), status in statuses.items() if name == "disks"} == {100: "ok", 400: "ok"}
    assert [statuses["scan", n] for n in (64, 128, 256)] == ["ok", "skipped", "skipped"]


def test_a_killed_run_resumes_and_a_second_run_is_refused(tmp_path):
    (tmp_path / "c.yaml").write_text(CONFIG + CONFIG.partition("experiments:\n")[2].replace("trial", "other"))
    results, finished = tmp_path / "results/smoke", {}

    def measured():
        return {path: path.stat().st_mtime_ns for path in results.glob("raw/*/*/*.json")}

    points = [
        lambda: list(results.glob("instances/*/*/*/*.npz")),
        lambda: len(list(results.glob("logs/measure/*/*/*.log"))) == 2,  # While the second experiment is being timed.
        lambda: (results / "fits.csv").exists(),
    ]
    for number, point in enumerate(points):
        with subprocess.Popen([*FINETSP, *REPRODUCE], cwd=tmp_path, stderr=subprocess.DEVNULL) as run:
            wait_for(point)
            family = psutil.Process(run.pid).children(recursive=True)
            if number == 0:
                family[0].suspend()
                assert "another run is already using" in refusal(*REPRODUCE, cwd=tmp_path)
            run.kill()
        wait_for(lambda family=family: not any(alive(process) for process in family))
        if number >= 1:
            assert measured()
            finished = measured() | finished
    finetsp(*REPRODUCE, cwd=tmp_path)
    assert measured() == finished
    assert {row["status"] for row in table(results / "timings.csv")} == {"ok"}
    assert (results / "report.html").exists()


def test_a_step_ends_if_its_run_died_while_it_was_starting(tmp_path):
    with subprocess.Popen(["true"]) as gone:
        environment = os.environ | {"FINETSP_PARENT": str(gone.pid)}
    step = subprocess.run([*FINETSP, "step", "verify", tmp_path], env=environment, check=False)
    assert step.returncode == -signal.SIGKILL
