"""The package as people install it: away from the checkout, read-only, and under a name with a space."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from running import table

CHECKOUT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet"]


@pytest.mark.parametrize("source", os.environ.get("FINETSP_TEST_SOURCES", "no-symlinks git").split())
def test_the_installed_package_runs_its_commands(tmp_path, source):
    """FINETSP_TEST_SOURCES may list wheel, no-symlinks and git; FINETSP_TEST_PYTHON names another interpreter."""
    home = tmp_path / "my work"
    subprocess.run(
        [os.environ.get("FINETSP_TEST_PYTHON", sys.executable), "-m", "venv", "--without-pip", home / "env"], check=True
    )
    package = f"git+{CHECKOUT.as_uri()}"
    if source != "git":
        ignored = shutil.ignore_patterns(".*", "build", "*.egg-info", "results", "plots", "__pycache__")
        shutil.copytree(CHECKOUT, tmp_path / "source", symlinks=True, ignore=ignored)
        for link in (path for path in (tmp_path / "source/src/finetsp").iterdir() if path.is_symlink()):
            if source == "no-symlinks":  # As Git checks them out on Windows.
                target, _ = os.readlink(link), link.unlink()
                link.write_text(target)
        subprocess.run([*PIP, "wheel", "--no-deps", "-w", tmp_path, tmp_path / "source"], check=True)
        (package,) = tmp_path.glob("finetsp-*.whl")
        shutil.rmtree(tmp_path / "source")
    subprocess.run([*PIP, "--python", home / "env/bin/python", "install", "--no-compile", package], check=True)
    (installed,) = home.glob("env/lib/*/site-packages/finetsp")
    before = sorted(installed.rglob("*"))
    assert installed / "py.typed" in before

    def run(*arguments):
        return subprocess.run(
            [home / "env/bin/finetsp", *arguments], cwd=home, check=True, stdout=subprocess.PIPE
        ).stdout

    subprocess.run(["chmod", "-R", "a-w", installed], check=True)
    try:
        (home / "points.csv").write_text("x,y\n0,0\n3,4\n3,0\n0,4\n")
        assert json.loads(run("solve", "points.csv", "--json"))["cost"] == 14
        run("improve", "points.csv", "--out", "my.tour")
        assert b"is 2-optimal" in run("check", "points.csv", "--tour", "my.tour", "-k", "2")
        (home / "times.csv").write_text("n,seconds\n" + "".join(f"{2**power},{4**power}\n" for power in range(4, 12)))
        assert json.loads(run("fit", "times.csv", "--json"))[0]["growth"] == "n^2"
        assert b"report.html" in run("reproduce", "--preset", "smoke", "--only", "disk_union")
        run("plot", "results/smoke", "--out", "redrawn")
        assert (home / "redrawn/disk_union.png").exists()
        assert b"same answer" in run("compare", "results/smoke", "results/smoke")
    finally:
        subprocess.run(["chmod", "-R", "u+w", installed], check=True)
    assert {row["algorithm"] for row in table(home / "results/smoke/timings.csv")} == {"scan", "disks"}
    assert (home / "plots/smoke/disk_union.pdf").exists()
    # Root may write anywhere, so look too.
    assert [
        path for path in sorted(installed.rglob("*")) if path.suffix != ".pyc" and path.name != "__pycache__"
    ] == before
