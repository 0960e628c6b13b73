"""Against other people's programs, on the same instances. Each is timed by its own clock, without its reading."""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import bitonic
from benchmarks.measuring import STOPPED, Row, arguments, fastest, least, seconds
from benchmarks.real_tours import optimal
from finetsp import Instance, best_move, bitonic_tour, pyramidal_tour, read_instance
from finetsp.algorithms.kopt.tour_matrix import tour_matrix
from finetsp.algorithms.runtime.jit import Array
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.generators.points import by_x

_TIME_LIMIT = 3.0
_READING = 1.0  # Ample for KoptLS to read its graph.


class _WrongLengthError(Exception):
    """The peer's tour is not the shortest."""


def _tour_peer_seconds(command: list[str], expected: float) -> float:
    """The peer reads raw doubles, and prints a length and its seconds."""
    done = subprocess.run(command, capture_output=True, timeout=_TIME_LIMIT, check=True)
    length, spent = map(float, done.stdout.split())
    if not math.isclose(length, expected, rel_tol=1e-9):
        raise _WrongLengthError(f"the peer's length is {length}, and ours {expected}")
    return spent


def _run_tour_peer(binary: str, mode: str, points: Array) -> tuple[float, str]:
    expected = pyramidal_tour(points).cost
    with tempfile.NamedTemporaryFile() as file:
        points.tofile(file.name)
        try:
            return least(lambda: _tour_peer_seconds([binary, mode, file.name], expected)), ""
        except subprocess.TimeoutExpired:
            return _TIME_LIMIT, STOPPED
        except subprocess.CalledProcessError:
            return math.nan, "the peer crashed"
        except _WrongLengthError as error:
            return math.nan, str(error)


def tours(binary: str, files: tuple[str, ...]) -> Iterator[Row]:
    cases = {
        f"{family}, n = {n}": arguments("bitonic", None, family, n)[0]
        for n in bitonic.SIZES
        for family in PROBLEMS["bitonic"].families
    }
    cases |= {Path(file).stem: by_x(np.array(read_instance(file).points)) for file in files}
    for case, points in cases.items():
        ours = seconds(bitonic_tour, points)
        theirs, note = _run_tour_peer(binary, "dp", points)
        yield Row("sweep / C++ quadratic", case, ours, theirs, "s", 1, note)
        if case.startswith("uniform"):
            quadratic = seconds(pyramidal_tour, points, "length", "quadratic")
            yield Row("quadratic / C++ quadratic", case, quadratic, theirs, "s", 1 / 1.2, note)
        theirs, note = _run_tour_peer(binary, "cgal", points)
        yield Row("sweep / CGAL", case, ours, theirs, "s", 1, note)


def _run_koptls(binary: str, matrix: Array, flags: str, gain: float) -> tuple[float, str]:
    n = len(matrix)
    with tempfile.TemporaryDirectory() as folder:
        pairs = np.triu_indices(n, 1)
        np.savetxt(Path(folder, "graph"), np.column_stack([*pairs, matrix[pairs]]), "%d", header=str(n), comments="")
        np.savetxt(Path(folder, "tour"), np.arange(n), "%d", header=str(n), comments="")
        command = [binary, "-F", "graph", "-ST", "tour", "-NS", "1", *flags.split()]

        def once() -> tuple[float, str]:
            text = subprocess.check_output(command, text=True, cwd=folder, timeout=_TIME_LIMIT + _READING)
            return float(re.findall(r"Average net time/LS\s+(\S+)", text)[0]), text

        try:
            spent, printed = fastest(once)
        except subprocess.TimeoutExpired:
            return _TIME_LIMIT, f"{flags}; {STOPPED}"
    length = float(re.findall(r"#OPTVAL\s+(\S+)", printed)[0])
    theirs = matrix[np.arange(n), np.arange(1, n + 1) % n].sum() - length
    if theirs > gain:
        raise AssertionError(f"KoptLS {flags} gains {theirs}, and we only {gain}")
    return spent, flags + ("" if theirs == gain else "; its move gains less than ours")


def moves(binary: str, data: Path | None) -> Iterator[Row]:
    plan = (
        ("enumerate", 3, 800, ["-A3 0"], 30),
        ("dp", 4, 400, ["-A4 3"], 20),
        ("auto", 3, 800, ["-A3 1"], 3),
        ("auto", 4, 800, ["-A4 0", "-A4 1", "-A4 2"], 100),
    )
    for method, k, n, choices, target in plan:
        for family in ("random_weights_nearest", "euclidean_nearest"):
            given = arguments("best_move", k, family, n)[0]
            matrix = given.weights.matrix
            if given.points is not None:
                matrix = np.rint(1e6 * np.linalg.norm(given.points[:, None] - given.points, axis=2)).astype(int)
            call = Instance.from_matrix(matrix), np.arange(n), k, method
            move, ours = best_move(*call), seconds(best_move, *call)
            theirs, note = min(_run_koptls(binary, matrix, flags, move.gain if move else 0) for flags in choices)
            yield Row(f"{method}, k = {k} / KoptLS", f"{family}, n = {n}", ours, theirs, "s", target, note)
    for name in ("kroA100", "pcb442", "pr1002") if data else ():
        instance, order = optimal(data, name)  # type: ignore[arg-type]
        matrix, ours = tour_matrix(instance, order).square, seconds(best_move, instance, order, 4)
        theirs, note = min(_run_koptls(binary, matrix, flags, 0) for flags in ("-A4 0", "-A4 1", "-A4 2"))
        yield Row("auto, k = 4 / KoptLS, on optimal tours", name, ours, theirs, "s", math.nan, note)
