"""The machine and versions behind a measurement, without any name or path of the host."""

import hashlib
import os
import platform
import re
import subprocess
from importlib import metadata
from pathlib import Path
from typing import Any

import psutil

from finetsp.algorithms.runtime.sources import CHECKOUT
from finetsp.algorithms.runtime.switches import chosen_processor


def _cpu() -> str:
    try:
        return re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    except (OSError, IndexError):
        return platform.processor() or platform.machine()


def _commit() -> str | None:
    if not (CHECKOUT / ".git").exists():
        return None
    try:
        command = ["git", "-C", str(CHECKOUT), "describe", "--always", "--abbrev=12", "--dirty", "--exclude=*"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def describe_machine() -> dict[str, Any]:
    from llvmlite.binding import get_host_cpu_name

    return {
        "cpu": _cpu(),
        "cpu_target": " ".join(chosen_processor().values()) or get_host_cpu_name(),
        "cores": os.cpu_count(),
        "memory_gib": round(psutil.virtual_memory().total / 2**30, 1),
        "system": f"{platform.system()} {platform.machine()}",
        "versions": {"python": platform.python_version()}
        | {name: metadata.version(name) for name in ("finetsp", "numpy", "numba", "pyperf", "snakemake")},
        "commit": _commit(),
        "node": hashlib.sha256(platform.node().encode()).hexdigest()[:8],  # Only ever counted.
    }
