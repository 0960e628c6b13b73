"""2-opt descents from the file's order, against python-tsp and R's TSP. Each is timed by its own clock."""

import math
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.measuring import STOPPED, Row, fastest, seconds
from finetsp import local_search, read_instance
from finetsp.algorithms.kopt.tour_matrix import tour_matrix

_TIME_LIMIT, _READING = 5.0, 3.0
_PYTHON = """
import sys, time, numpy
from python_tsp.heuristics import solve_tsp_local_search
matrix = numpy.loadtxt(sys.argv[1])
began = time.perf_counter()
print(solve_tsp_local_search(matrix, list(range(len(matrix))))[1], time.perf_counter() - began)
"""
_R = """
problem <- TSP::TSP(as.dist(as.matrix(read.table(commandArgs(TRUE)[1]))))
began <- Sys.time()
tour <- TSP::solve_TSP(problem, "two_opt", tour = seq_len(TSP::n_of_cities(problem)))
cat(TSP::tour_length(tour), as.numeric(Sys.time() - began, units = "secs"))
"""


def _run_peer(command: list[str]) -> tuple[float, float]:
    """Its seconds, and the length of its tour."""
    length, spent = map(float, subprocess.check_output(command, timeout=_TIME_LIMIT + _READING).split())
    return spent, length


def descents(peer: str, program: str, data: Path) -> Iterator[Row]:
    command = [program, "-c", _PYTHON] if peer == "python-tsp" else [program, "-e", _R.strip().replace("\n", "; ")]
    for name in ("kroA100", "pcb442", "pr1002"):
        instance = read_instance(data / f"tsplib/{name}.tsp")
        order, theirs = np.arange(instance.n), _TIME_LIMIT
        length = local_search(instance, order, strategy="first").cost
        with tempfile.NamedTemporaryFile() as file:
            np.savetxt(file.name, tour_matrix(instance, order).square, "%d")
            try:
                theirs, their_length = fastest(partial(_run_peer, [*command, file.name]))
                note = f"length {length}, and theirs {their_length:.0f}"
            except subprocess.TimeoutExpired:
                note = f"length {length}; {STOPPED}"
        ours = seconds(lambda *call: local_search(*call, strategy="first"), instance, order)
        yield Row(f"first descent, k = 2 / {peer}", f"{name}, from the file's order", ours, theirs, "s", math.nan, note)
