"""Greedy tours and their descents, against Concorde's. It is timed by its own clock, without its reading."""

import math
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measuring import Row, least, seconds
from benchmarks.real_tours import first_descent
from finetsp import Instance, check_tour, read_instance, read_tour

_UNIFORM = 10**5
_TURNS = 3  # Each side takes this many, so that a slow spell of the machine meets both.
_PHASE = re.compile(r"\(([\d.]+) seconds\)|(?:Time to .*|Lin-Kernighan Running Time): ([\d.]+)")
_PEERS = (  # With the k of our descent.
    ("KDTREE/kdtree -Z", 2),
    ("KDTREE/kdtree -X", 3),
    ("LINKERN/linkern -I 2 -R 0", 3),
)


def _write_uniform(path: Path) -> None:
    points = np.random.default_rng(0).integers(10**6, size=(_UNIFORM, 2))
    header = f"NAME: uniform\nTYPE: TSP\nDIMENSION: {_UNIFORM}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
    np.savetxt(path, np.column_stack([1 + np.arange(_UNIFORM), points]), "%d", header=header, footer="EOF", comments="")


def _their_seconds(command: list[str]) -> float:
    printed = subprocess.check_output(command, text=True, stderr=subprocess.STDOUT)
    return sum(float(in_brackets or after_label) for in_brackets, after_label in _PHASE.findall(printed))


def _row(build: Path, peer: str, k: int, file: Path, instance: Instance, tour_file: Path) -> Row:
    program, *flags = peer.split()
    command = [str(build / program), "-s", "1", *flags, "-o", str(tour_file), str(file)]
    ours = theirs = math.inf
    for _ in range(_TURNS):
        theirs = min(theirs, least(lambda: _their_seconds(command)))
        ours = min(ours, seconds(first_descent, instance, k))
    their_tour = read_tour(tour_file, instance)
    excess = instance.length(their_tour) / first_descent(instance, k).cost - 1
    move = check_tour(instance, their_tour, k).move
    verdict = f"a {len(move.removed)}-move improves it" if move else f"it is {k}-optimal"
    note = f"their tour is {abs(excess):.1%} {'longer' if excess > 0 else 'shorter'}, and {verdict}"
    comparison = f"greedy and first descent, k = {k} / Concorde's {Path(peer).name}"
    target = 1 if "-X" in flags else math.nan
    return Row(comparison, file.stem, ours, theirs, "s", target, note)


def descents(build: Path, data: Path | None) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "uniform, n = 10^5.tsp")]
        _write_uniform(files[0])
        if data:
            files += [data / "tsplib/usa13509.tsp", data / "wild/C10k.0.tsp"]
        for file in files:
            instance = read_instance(file)
            for peer, k in _PEERS:
                yield _row(build, peer, k, file, instance, Path(folder, "theirs.sol"))
