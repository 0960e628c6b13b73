"""Whether an allocation would fit, asked before it is made."""

import psutil

from finetsp.algorithms.model.errors import TooLargeError

_ALWAYS_FITS = 1 << 24


def available_memory() -> int:
    """Bytes that this process can still take, within the machine's, its container's and its own limit."""
    available = psutil.virtual_memory().available
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        limit, _ = process.rlimit(psutil.RLIMIT_AS)
        if limit != psutil.RLIM_INFINITY:
            available = min(available, limit - process.memory_info().vms)
    try:
        with open("/sys/fs/cgroup/memory.max", encoding="ascii") as file:
            available = min(available, int(file.read()) - psutil.Process().memory_info().rss)
    except (OSError, ValueError):
        pass  # No container, or one without a limit.
    return max(0, int(available))


def fits_in_memory(need: int) -> bool:
    return need <= _ALWAYS_FITS or need <= available_memory()


def require_memory(need: int, what: str, advice: str = "") -> None:
    """Refuse, before anything is allocated, what would not fit."""
    if not fits_in_memory(need):
        raise TooLargeError(
            f"{what} needs {need / 2**30:,.1f} GiB of memory, and {available_memory() / 2**30:,.1f} GiB "
            f"is available{'; ' + advice if advice else ''}"
        )
