"""Guarding an output folder: against a second run, and against losing results that cannot be made again."""

import itertools
import os
import re
import shutil
import time
from pathlib import Path

import filelock

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.tables.version import FORMAT_VERSION

_NUMBA_SETTINGS = ".numba_config.yaml"  # Numba reads it from the working folder.
_EARLIER_PLAN = "plan/report.json"  # Up to format 4, descriptions had no digest in their names.


def lock_folder(folder: Path) -> filelock.AcquireReturnProxy:
    """The system frees this lock however the process ends, unlike Snakemake's own."""
    if (folder / _NUMBA_SETTINGS).exists():
        raise InputError(f"{_NUMBA_SETTINGS} would change the kernels that are timed; move it, or use another folder")
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    try:
        return filelock.FileLock(folder / ".snakemake" / "finetsp.lock").acquire(timeout=1)
    except filelock.Timeout:
        raise InputError(f"another run is already using {folder}; wait for it, or choose another folder") from None


def bring_dates_back(*folders: Path) -> None:
    """A copy from another machine may be dated ahead. Snakemake refuses an output that is older than its input."""
    now = time.time()
    for folder in folders:
        for path in folder.rglob("*"):
            if path.is_file() and path.stat().st_mtime > now:
                os.utime(path, (now, now))


def _is_of_an_earlier_format(results: Path) -> bool:
    """The format's number is the last cell of each row. The first format has no such column."""
    if (results / _EARLIER_PLAN).exists():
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
    with filelock.FileLock(results / "plan" / "lock"):
        if not _is_of_an_earlier_format(results):
            return
        moved = {
            path.name: path for path in results.iterdir() if path.is_file() or path.name in ("raw", "tables", "wrong")
        }
        plots = results.parents[1] / "plots" / results.name
        if plots.exists():
            moved["plots"] = plots
        folders = (results / ("earlier" if number == 1 else f"earlier-{number}") for number in itertools.count(1))
        kept = next(folder for folder in folders if not any((folder / name).exists() for name in moved))
        kept.mkdir(exist_ok=True)
        for name in sorted(
            moved, key=lambda name: name == "timings.csv"
        ):  # If this is cut short, the next run goes on.
            shutil.move(moved[name], kept / name)
        for pattern in ("**/*.done", "*.json", "*/*.json", "measure/*/*.json"):
            for path in (results / "plan").glob(pattern):
                if not re.fullmatch("[0-9a-f]{16}", path.stem):
                    path.unlink()
