"""Keeping a run's processes from outliving it, and two runs out of one folder."""

import ctypes
import signal
import sys
from pathlib import Path

import filelock

from finetsp.algorithms.model.errors import InputError

_PR_SET_PDEATHSIG = 1


def die_with_parent() -> None:
    """An orphan of a killed run would go on timing beside the next one. Only Linux offers this."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))


def lock_folder(folder: Path) -> filelock.BaseFileLock:
    """Take the folder's lock. The system frees it however the process ends, unlike Snakemake's own."""
    (folder / ".snakemake").mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / ".snakemake" / "finetsp.lock")
    try:
        lock.acquire(timeout=1)
    except filelock.Timeout:
        raise InputError(f"another run is already using {folder}; wait for it, or choose another folder") from None
    return lock
