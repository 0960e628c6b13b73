"""Guarding an output folder: against a second run, and against losing tables that cannot be made again."""

import shutil
from pathlib import Path

import filelock

from finetsp.algorithms.model.errors import InputError


def claim_folder(folder: Path, preset: str) -> filelock.AcquireReturnProxy:
    """Take the folder's lock, which the system frees however the process ends, unlike Snakemake's own.

    Tables without a plan beside them are of format 1, whose raw timings are not read. They are copied to earlier/.
    """
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    try:
        lock = filelock.FileLock(folder / ".snakemake" / "finetsp.lock").acquire(timeout=1)
    except filelock.Timeout:
        raise InputError(f"another run is already using {folder}; wait for it, or choose another folder") from None
    results = folder / "results" / preset
    if (results / "timings.csv").exists() and not (results / "plan").exists():
        (results / "earlier").mkdir(exist_ok=True)
        for path in filter(Path.is_file, results.iterdir()):
            shutil.copy2(path, results / "earlier")
    return lock
