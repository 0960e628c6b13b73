"""The cache of compiled kernels, and the limits on memory."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import filelock
import pytest
from running import refusal

from finetsp.algorithms.runtime import cache, jit, memory
from finetsp.algorithms.runtime.jit import kernel

CHECKOUT = Path(__file__).parents[2]
LENGTH = "import finetsp; print(finetsp.Instance.from_points([(0, 0), (3, 4)]).length([0, 1]))"


def length(folder, cwd=None, **switches):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder)} | switches
    done = subprocess.run([sys.executable, "-c", LENGTH], env=environment, cwd=cwd, capture_output=True, text=True)
    return float(done.stdout), "compiling" in done.stderr


def test_a_switch_that_changes_the_code_has_a_cache_of_its_own(tmp_path):
    assert length(tmp_path, NUMBA_LOOP_VECTORIZE="0") == length(tmp_path) == (10, True)
    assert length(tmp_path) == (10, False)
    (tmp_path / ".numba_config.yaml").write_text("boundscheck: 1\n")
    assert length(tmp_path, cwd=tmp_path) == (10, True)


def test_without_a_writable_cache_an_edit_is_seen_in_a_clone_without_symlinks(tmp_path):
    for link in (path for path in (CHECKOUT / "src/finetsp").iterdir() if path.is_symlink() and path.is_dir()):
        shutil.copytree(link, tmp_path / link.name)
    shutil.copytree(CHECKOUT / "src", tmp_path / "src", symlinks=True)
    for link in (path for path in (tmp_path / "src/finetsp").iterdir() if path.is_symlink()):
        target, _ = os.readlink(link), link.unlink()
        link.write_text(target)
    (blocked := tmp_path / "blocked").write_text("A file, where the cache's folder should be.")
    assert length(blocked, PYTHONPATH=str(tmp_path / "src")) == (10, True)
    plane = tmp_path / "algorithms/model/plane.py"
    plane.write_text(plane.read_text().replace("return math.sqrt(dx", "return 2 * math.sqrt(dx"))
    assert length(blocked, PYTHONPATH=str(tmp_path / "src")) == (20, True)


def test_a_writer_never_passes_anothers_lock(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "_LOCK_SECONDS", 0)

    @kernel
    def doubled(value):
        return 2 * value

    with filelock.FileLock(Path(doubled._cache.cache_path, "lock")):
        assert doubled(1) == 2
    assert not list(tmp_path.rglob("*.nbi"))
    assert doubled(1.5) == 3
    assert list(tmp_path.rglob("*.nbi"))


def test_a_later_numba_runs_uncached_with_one_remark_and_is_refused_by_the_install(tmp_path):
    later = "import numba; numba.version_info = numba.version_info._replace(short=(0, 99)); " + LENGTH
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", later], env=environment, capture_output=True, text=True)
    assert (float(done.stdout), done.stderr.count("newer than any"), list(tmp_path.iterdir())) == (10, 1, [])
    assert f',<0.{jit._NEWEST_NUMBA[1] + 1}"' in (CHECKOUT / "pyproject.toml").read_text()


def test_running_uncompiled_is_refused_in_one_line():
    assert "NUMBA_DISABLE_JIT" in refusal("solve", "-", input="0 0\n1 1\n", env=os.environ | {"NUMBA_DISABLE_JIT": "1"})


@pytest.mark.parametrize(
    ("line", "file"), [("0::/a/b", "a/memory.max"), ("4:memory:/a/b", "memory/a/memory.limit_in_bytes")]
)
def test_a_limit_on_a_control_group_above_ours_counts(tmp_path, monkeypatch, line, file):
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).write_text("1000\n")
    (tmp_path / "membership").write_text(f"3:cpu:/\n{line}\n")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_MEMBERSHIP", tmp_path / "membership")
    assert memory.available_memory() == 0
