"""Greedy tours and their descents, against Concorde's. It is timed by its own clock, without its reading."""

import math
import re
import subprocess
import tempfile
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.measuring import Row, least, seconds
from benchmarks.real_tours import first_descent
from benchmarks.tour_lengths import STOPPED_DESCENT, TOUR_LENGTHS, Point, write_points
from finetsp import Instance, Tour, check_tour, greedy_tour, local_search, read_instance, read_tour

_UNIFORM = 10**5
_TURNS = 3  # Each side takes this many, so that a slow spell of the machine meets both.
_PHASE = re.compile(r"\(([\d.]+) seconds\)|(?:Time to .*|Lin-Kernighan Running Time): ([\d.]+)")
_MOST_MOVES_PER_VERTEX = 2  # A descent from the greedy tour makes far fewer.
_SHARES_OF_N = (0, 0.02, 0.04, 0.06, 0.08, 0.1, 0.12)  # After so many moves, our descent is stopped for the plot.


class _Peer(NamedTuple):
    name: str
    command: str
    k: int  # That of the descent of ours that it is compared with.


_THREE_OPT = _Peer("Concorde's 3-opt", "KDTREE/kdtree -X", 3)
_PEERS = (
    _Peer("Concorde's 2-opt", "KDTREE/kdtree -Z", 2),
    _THREE_OPT,
    _Peer("Concorde's linkern", "LINKERN/linkern -I 2 -R 0", 3),
)


def _write_uniform(path: Path) -> None:
    points = np.random.default_rng(0).integers(10**6, size=(_UNIFORM, 2))
    header = f"NAME: uniform\nTYPE: TSP\nDIMENSION: {_UNIFORM}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
    np.savetxt(path, np.column_stack([1 + np.arange(_UNIFORM), points]), "%d", header=header, footer="EOF", comments="")


def _their_seconds(command: list[str]) -> float:
    printed = subprocess.check_output(command, text=True, stderr=subprocess.STDOUT)
    return sum(float(in_brackets or after_label) for in_brackets, after_label in _PHASE.findall(printed))


def _race(command: list[str], our_call: Callable[[], object]) -> tuple[float, float]:
    """Our seconds and theirs."""
    ours = theirs = math.inf
    for _ in range(_TURNS):
        theirs = min(theirs, least(lambda: _their_seconds(command)))
        ours = min(ours, seconds(our_call))
    return ours, theirs


def _descent(instance: Instance, k: int, moves: int | None) -> Tour:
    return local_search(instance, greedy_tour(instance).order, k, max_moves=moves, strategy="first")


def _moves_to_reach(instance: Instance, k: int, length: float) -> int | None:
    """The fewest moves from the greedy tour that give a tour as short, or None if the whole descent does not."""
    start = greedy_tour(instance).order

    def is_as_short(moves: int) -> bool:
        return local_search(instance, start, k, max_moves=moves, strategy="first").cost <= length

    most = _MOST_MOVES_PER_VERTEX * instance.n
    return bisect_left(range(most), True, key=is_as_short) if is_as_short(most) else None


def _whole_descent(peer: _Peer, command: list[str], case: str, instance: Instance) -> tuple[Row, float]:
    """Also gives the length of their tour."""
    ours, theirs = _race(command, partial(first_descent, instance, peer.k))
    their_tour = read_tour(command[-2], instance)
    length = instance.length(their_tour)
    excess = length / first_descent(instance, peer.k).cost - 1
    move = check_tour(instance, their_tour, peer.k).move
    verdict = f"a {len(move.removed)}-move improves it" if move else f"it is {peer.k}-optimal"
    note = f"their tour is {abs(excess):.1%} {'longer' if excess > 0 else 'shorter'}, and {verdict}"
    comparison = f"greedy and first descent, k = {peer.k} / Concorde's {Path(peer.command).name}"
    return Row(comparison, case, ours, theirs, "s", 1 if peer is _THREE_OPT else math.nan, note), length


def _at_equal_length(command: list[str], case: str, instance: Instance, length: float) -> Row:
    comparison = "greedy and first descent, until the tour is as short / Concorde's kdtree -X"
    moves = _moves_to_reach(instance, _THREE_OPT.k, length)
    if moves is None:
        return Row(comparison, case, math.nan, math.nan, "s", 1, "our descent ends on a longer tour")
    ours, theirs = _race(command, partial(_descent, instance, _THREE_OPT.k, moves))
    return Row(comparison, case, ours, theirs, "s", 1, f"after {moves:,} moves")


def _our_curve(case: str, instance: Instance) -> Iterator[Point]:
    """Each point is a run of its own, from the instance to the tour."""
    for share in _SHARES_OF_N:
        call = instance, 3, round(share * instance.n)
        yield Point(case, STOPPED_DESCENT, seconds(_descent, *call), _descent(*call).cost)
    for k in (2, 3):
        yield Point(case, f"our {k}-opt", seconds(first_descent, instance, k), first_descent(instance, k).cost)


def descents(build: Path, data: Path | None, keep: Path | None) -> Iterator[Row]:
    """It leaves each program's times and lengths in the folder `keep`, if there is one."""
    points: list[Point] = []
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "uniform, n = 10^5.tsp")]
        _write_uniform(files[0])
        if data:
            files += [data / "tsplib/usa13509.tsp", data / "wild/C10k.0.tsp"]
        for file in files:
            instance = read_instance(file)
            for peer in _PEERS:
                program, *flags = peer.command.split()
                command = [str(build / program), "-s", "1", *flags, "-o", str(Path(folder, "theirs.sol")), str(file)]
                row, length = _whole_descent(peer, command, file.stem, instance)
                points.append(Point(file.stem, peer.name, row.theirs, length))
                yield row
                if peer is _THREE_OPT:
                    yield _at_equal_length(command, file.stem, instance, length)
            points += _our_curve(file.stem, instance)
    if keep:
        write_points(keep / TOUR_LENGTHS, points)
