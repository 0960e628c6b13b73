"""Guarding an output folder: against a second run, and against losing tables that cannot be made again."""

import filecmp
import itertools
import re
import shutil
from pathlib import Path

import filelock

from finetsp.algorithms.runtime.errors import InputError
from finetsp.experiments.tables.version import FORMAT_VERSION

_NUMBA_SETTINGS = ".numba_config.yaml"  # Numba reads it from the working folder.


def _is_of_an_earlier_format(timings: Path) -> bool:
    """The format's number is the last cell of each row. The first format has no such column."""
    with open(timings, "rb") as file:
        header, first_row = file.readline(), file.readline()
    if b"format_version" not in header:
        return True
    stated = re.search(rb"[,;](\d+)\s*$", first_row)
    return stated is not None and int(stated[1]) < FORMAT_VERSION


def _keep_earlier_tables(results: Path) -> None:
    """In earlier/, or in earlier-2/ and so on if that holds the tables of another run."""
    for number in itertools.count(1):
        kept = results / ("earlier" if number == 1 else f"earlier-{number}")
        if not (kept / "timings.csv").exists() or filecmp.cmp(kept / "timings.csv", results / "timings.csv", False):
            break
    kept.mkdir(exist_ok=True)
    for path in filter(Path.is_file, results.iterdir()):
        shutil.copy2(path, kept)


def claim_folder(folder: Path, preset: str) -> filelock.AcquireReturnProxy:
    """Take the folder's lock, which the system frees however the process ends, unlike Snakemake's own.

    Tables of an earlier format would be measured again, so they are copied to earlier/.
    """
    if (folder / _NUMBA_SETTINGS).exists():
        raise InputError(f"{_NUMBA_SETTINGS} would change the kernels that are timed; move it, or use another folder")
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(folder / ".snakemake" / "finetsp.lock").acquire(timeout=1)
    except filelock.Timeout:
        raise InputError(f"another run is already using {folder}; wait for it, or choose another folder") from None
    results = folder / "results" / preset
    if (results / "timings.csv").exists() and _is_of_an_earlier_format(results / "timings.csv"):
        _keep_earlier_tables(results)
    return lock
