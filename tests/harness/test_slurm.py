"""The Slurm profile, against a real one-node Slurm that this test starts on loopback.

It needs root and Debian's slurmctld, slurmd, slurm-client and munge. It writes /etc/slurm/slurm.conf for the time of
the test, because job steps ignore SLURM_CONF, and refuses to run if that file exists.
"""

import os
import re
import shutil
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest
from running import FINETSP, finetsp, table, wait_for

pytestmark = pytest.mark.slurm
CONFIG = Path("/etc/slurm/slurm.conf")  # Job steps ignore SLURM_CONF, so it has to be here.
FLAGS = (
    "--workflow-profile profiles/slurm --slurm-no-account --slurm-status-command squeue"
    " --slurm-init-seconds-before-status-checks 3"
)
SETTINGS = """ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket={folder}/munge.socket
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
MpiDefault=none
MinJobAge=3600
SlurmdParameters=config_overrides
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cpus} RealMemory={memory}
PartitionName=main Nodes=localhost Default=YES State=UP
"""


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


@pytest.fixture
def slurm(tmp_path):
    if os.geteuid() or not all(map(shutil.which, ("munged", "slurmctld", "slurmd", "sbatch"))):
        pytest.fail("this needs root, and Debian's packages slurmctld, slurmd, slurm-client and munge")
    if CONFIG.exists():
        pytest.fail(f"{CONFIG} exists: this machine has a Slurm of its own, which is left alone")
    (tmp_path / "munge.key").write_bytes(os.urandom(128))
    (tmp_path / "munge.key").chmod(0o600)
    munged = [
        f"--{name}={tmp_path}/munge.{name.split('-')[0]}" for name in ("socket", "key-file", "pid-file", "seed-file")
    ]
    with ExitStack() as stack:
        memory = psutil.virtual_memory().total >> 20
        CONFIG.write_text(SETTINGS.format(folder=tmp_path, cpus=os.cpu_count(), memory=memory))
        stack.callback(CONFIG.unlink)
        for command in (["munged", "-F", "--force", *munged], ["slurmctld", "-D"], ["slurmd", "-D", "-N", "localhost"]):
            stack.callback(stack.enter_context(subprocess.Popen(command)).terminate)
            time.sleep(2)
        deadline = time.monotonic() + 60
        while "idle" not in output("sinfo", "-h"):
            assert time.monotonic() < deadline, "Slurm did not come up"
            time.sleep(1)
        yield


def test_the_workflow_runs_on_slurm_with_exclusive_timing_jobs(slurm, tmp_path):
    (tmp_path / "c.yaml").write_text(
        "experiments:\n"
        "  disk_union:\n"
        "    problem: disk_union\n"
        "    families: [uniform, dense, facing_arcs, sorted_arcs]\n"
        "    sizes: {from: 1024, to: 16384}\n"
        "    algorithms: {scan: {claim: n^2}, disks: {claim: n log n}}\n"
    )
    command = ["reproduce", "--preset", "smoke", "--config", "c.yaml"]
    finetsp(*command, "--", *FLAGS.split(), cwd=tmp_path, timeout=900)
    assert {row["algorithm"] for row in table(tmp_path / "results/smoke/timings.csv") if row["status"] == "ok"} == {
        "scan",
        "disks",
    }
    assert (tmp_path / "plots/smoke/summary.png").exists()
    timing = [job for job in output("scontrol", "-o", "show", "jobs").splitlines() if "rule_measure" in job]
    assert len(timing) == 4
    for job in timing:
        assert "JobState=COMPLETED" in job
        assert "OverSubscribe=NO" in job
        assert "MinMemoryNode=5G" in job
        assert "TimeLimit=00:" in job


def test_the_headline_runs_on_slurm(slurm, tmp_path):
    finetsp("reproduce", "--preset", "smoke", "--", "headline", *FLAGS.split(), cwd=tmp_path, timeout=1500)
    answers = table(tmp_path / "results/smoke/answers.csv")
    assert {row["theorem"] for row in answers} == {"1", "6", "8"}
    assert not (tmp_path / "results/smoke/raw/disk_union").exists()


def test_sigterm_cancels_the_jobs_of_a_run(slurm, tmp_path):
    experiment = "{sizes: [8], algorithms: {slow: {command: [sleep, 25], claim: n}}}"
    (tmp_path / "c.yaml").write_text(f"experiments:\n  trial: {experiment}\n")
    command = [*FINETSP, "reproduce", "--preset", "smoke", "--config", "c.yaml", "--", *FLAGS.split()]
    with subprocess.Popen(command, cwd=tmp_path) as run:
        wait_for(lambda: "rule_measure" in output("squeue", "-h", "-t", "R", "-o", "%k"))
        run.terminate()
    (job,) = [job for job in output("scontrol", "-o", "show", "jobs").splitlines() if "rule_measure" in job]
    assert re.search("JobState=(CANCELLED|COMPLETING)", job)
