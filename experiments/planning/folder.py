"""Guarding an output folder: against a second run, stale results, and losing those of earlier formats."""

import itertools
import os
import re
import shutil
import time
from pathlib import Path

import filelock

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.planning.checksums import lacks_a_table
from finetsp.experiments.tables.version import FORMAT_VERSION

_NUMBA_SETTINGS = ".numba_config.yaml"  # Numba reads it from the working folder.
_FOLDERS_OF_A_RUN = ("raw", "tables", "wrong", "plan", "compiled")
_SIGNS = ("plan", "timings.csv")  # Of an earlier format.


def lock_folder(folder: Path) -> filelock.AcquireReturnProxy:
    """The system frees this lock however the process ends, unlike Snakemake's own."""
    if (folder / _NUMBA_SETTINGS).exists():
        raise InputError(f"{_NUMBA_SETTINGS} would change the kernels that are timed; move it, or use another folder")
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    try:
        return filelock.FileLock(folder / ".snakemake" / "finetsp.lock").acquire(timeout=1)
    except filelock.Timeout:
        raise InputError(f"another run is already using {folder}; wait for it, or choose another folder") from None


def _bring_dates_back(*folders: Path) -> None:
    """A copy from another machine may be dated ahead. Snakemake refuses an output that is older than its input."""
    now = time.time()
    for folder in folders:
        for path in folder.rglob("*"):
            if path.is_file() and path.stat().st_mtime > now:
                os.utime(path, (now, now))


def _is_of_an_earlier_format(results: Path) -> bool:
    """The format's number is the last cell of each row. The first format has no such column."""
    if (results / "plan").exists():  # Runs had that folder up to format 5.
        return True
    if not (results / "timings.csv").exists():
        return False
    with open(results / "timings.csv", "rb") as file:
        header, first_row = file.readline(), file.readline()
    stated = re.search(rb"[,;](\d+)\s*$", first_row)
    return b"format_version" not in header or (stated is not None and int(stated[1]) < FORMAT_VERSION)


def keep_earlier_run(results: Path) -> None:
    """Move a run of an earlier format to earlier/, or to earlier-2/ and so on if that holds another."""
    if not _is_of_an_earlier_format(results):
        return
    moved = {path.name: path for path in results.iterdir() if path.is_file() or path.name in _FOLDERS_OF_A_RUN}
    if _plots(results).exists():
        moved["plots"] = _plots(results)
    folders = (results / ("earlier" if number == 1 else f"earlier-{number}") for number in itertools.count(1))
    kept = next(folder for folder in folders if not any((folder / name).exists() for name in moved))
    kept.mkdir(exist_ok=True)
    for name in sorted(moved, key=lambda name: name in _SIGNS):  # If this is cut short, the next run goes on.
        shutil.move(moved[name], kept / name)


def _plots(results: Path) -> Path:
    return results.parents[1] / "plots" / results.name


def make_ready(results: Path) -> None:
    """For a run that is about to write."""
    for folder in (results, _plots(results)):
        if not os.access(next(path for path in (folder, *folder.parents) if path.exists()), os.W_OK):
            raise InputError("this folder or that of its plots cannot be written to")
    keep_earlier_run(results)
    _bring_dates_back(results, _plots(results))


def refresh(results: Path, digest: str, times_again: bool) -> None:
    """Make `settings` newer than all that was made from it, if it would now read otherwise or a table is missing.

    Do so for `started` too, if some user's code is timed again in every run.
    """
    if not results.exists() or _is_of_an_earlier_format(results):
        return
    settings = results / "settings"
    now = f"{time.time()}\n"  # Snakemake takes a file that it has seen before for an unchanged one, whatever its date.
    if not settings.exists() or not settings.read_text(encoding="utf-8").startswith(digest) or lacks_a_table(results):
        settings.write_text(f"{digest}\n{now}", encoding="utf-8")
    if times_again:
        (results / "started").write_text(now, encoding="utf-8")


def is_complete(results: Path) -> bool:
    """Whether the report is that of the last run's settings, and of the timings that are there."""
    report = results / "report.html"
    sources = [path for pattern in ("settings", "started", "raw/*/*/*.done") for path in results.glob(pattern)]
    return report.exists() and all(source.stat().st_mtime <= report.stat().st_mtime for source in sources)
