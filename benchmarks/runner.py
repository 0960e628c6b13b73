"""Our slopes beside those of an ordinary `pyperf.Runner` script, which starts its own processes."""

import math
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyperf

from benchmarks.measuring import Row
from finetsp.experiments.tables.storage import read_table

_SCRIPT = Path(__file__).parents[1] / "examples/pyperf_runner.py"


def _runners_times(folder: Path) -> dict[tuple[str, ...], dict[int, float]]:
    """The mean at each size, which is what pyperf reports."""
    flags = ["--processes", "3", "--values", "2", "--quiet", "--inherit-environ", "NUMBA_CACHE_DIR,XDG_CACHE_HOME"]
    subprocess.run([sys.executable, _SCRIPT, *flags, "-o", folder / "times.json"], check=True, capture_output=True)
    times: dict[tuple[str, ...], dict[int, float]] = defaultdict(dict)
    for benchmark in pyperf.BenchmarkSuite.load(str(folder / "times.json")):
        *series, n = benchmark.get_name().split("/")
        times[tuple(series)][int(n)] = benchmark.mean()
    return times


def _our_slope(folder: Path, experiment: str, family: str, method: str) -> float:
    tables = Path("results/quick/tables", experiment)
    command = ["reproduce", "--only", experiment, "--family", family, "--", str(tables / "fits.csv")]
    subprocess.run([sys.executable, "-m", "finetsp", *command], cwd=folder, check=True, capture_output=True)
    fits = read_table(folder / tables, "fits")
    return float(fits.slope[(fits.algorithm == method) & (fits.metric == "seconds")].iloc[0])


def runner() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        for (experiment, family, method), times in _runners_times(Path(name)).items():
            theirs = float(np.polyfit(np.log(list(times)), np.log(list(times.values())), 1)[0])
            ours = _our_slope(Path(name), experiment, family, method)
            case = f"{method} on {family}, n = {min(times)} to {max(times)}"
            yield Row("the workflow / pyperf.Runner", case, ours, theirs, "slope", math.nan)
