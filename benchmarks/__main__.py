"""The benchmarks' command line."""

import csv
import io
import json
import math
import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click

from benchmarks import autos, bitonic, concorde, descent_peers, hard_tours, peers, reading, real_tours, runner
from benchmarks.measuring import STOPPED, Row
from finetsp.experiments.measuring.instances import compile_kernels
from finetsp.experiments.measuring.machine import describe_machine
from finetsp.experiments.planning.jobs import FirstCalls
from finetsp.experiments.planning.registry import PROBLEMS
from finetsp.files.writing import write_text

_GROUPS: dict[str, Callable[[], Iterator[Row]]] = {
    "reading": reading.reading,
    "bitonic": bitonic.bitonic,
    "repeated_points": hard_tours.repeated_points,
    "runner": runner.runner,
    "large": real_tours.large,
    "hard_tours": hard_tours.hard_tours,
    **{f"auto_{name}": partial(autos.autos, name) for name in dict.fromkeys(problem for problem, _ in autos.SIZES)},
}
_FILE, _FOLDER = click.Path(exists=True, dir_okay=False), click.Path(file_okay=False, path_type=Path)


def _as_csv(rows: Iterator[Row]) -> str:
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    for row in rows:
        ratio = row.theirs / row.ours
        ours, theirs, shown, target = (
            "" if math.isnan(x) else f"{x:.4g}" for x in (row.ours, row.theirs, ratio, row.at_least)
        )
        met = ("yes" if ratio >= row.at_least else "" if STOPPED in row.note else "no") if shown and target else ""
        writer.writerow([row.comparison, row.case, ours, theirs, row.unit, shown, target, met, row.note])
    return text.getvalue()


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(["all", *_GROUPS]))
@click.option("--data", type=_FOLDER, help="The folder of public instances; see docs/architecture.md.")
@click.option("--tour-peer", type=_FILE, help="The program built from tour_peer.cpp.")
@click.option("--tsplib", type=_FILE, multiple=True, help="A file to add to the comparison with that program.")
@click.option("--koptls", type=_FILE, help="The KoptLS binary.")
@click.option("--concorde", "concorde_build", type=_FOLDER, help="The folder in which Concorde was built.")
@click.option("--python-tsp", type=_FILE, help="A Python that has python-tsp. Needs --data.")
@click.option("--r-tsp", type=_FILE, help="An Rscript that has the package TSP. Needs --data.")
@click.option("--keep", type=_FOLDER, help="Keep each finished group here, and do not run it again.")
def main(
    groups: tuple[str, ...],
    data: Path | None,
    tour_peer: str | None,
    tsplib: tuple[str, ...],
    koptls: str | None,
    concorde_build: Path | None,
    python_tsp: str | None,
    r_tsp: str | None,
    keep: Path | None,
) -> None:
    """Print CSV rows that compare us with a peer or a cap. Keep the machine quiet meanwhile."""
    chosen = {name: _GROUPS[name] for name in (_GROUPS if "all" in groups else groups)}
    if data:
        chosen["files"] = partial(real_tours.files, data)
        chosen["hard_files"] = partial(hard_tours.hard_files, data)
    if tour_peer:
        chosen["tour_peer"] = partial(peers.tours, os.path.abspath(tour_peer), tsplib)
    if koptls:
        chosen["koptls"] = partial(peers.moves, os.path.abspath(koptls), data)
    if concorde_build:
        chosen["concorde"] = partial(concorde.descents, concorde_build.absolute(), data, keep)
    for key, name, program in (("python_tsp", "python-tsp", python_tsp), ("r_tsp", "R's TSP", r_tsp)):
        if program and data:
            chosen[key] = partial(descent_peers.descents, name, program, data)
        elif program:
            raise click.UsageError(f"{name} needs --data")
    if not chosen:
        raise click.UsageError("name a group, 'all', --data or a peer")
    for name, entry in PROBLEMS.items():
        for k in (entry.k or [None])[:3]:
            compile_kernels(FirstCalls(name, k))
    click.echo("comparison,case,ours,theirs,unit,ratio,at_least,met,note")
    for name, group in chosen.items():
        kept = keep and keep / f"{name}.csv"
        text = kept.read_text(encoding="utf-8") if kept and kept.exists() else _as_csv(group())
        if kept:
            kept.parent.mkdir(parents=True, exist_ok=True)
            write_text(kept, text)
        click.echo(text, nl=False)
    if keep:
        write_text(keep / "machine.json", json.dumps(describe_machine(), indent=2) + "\n")


main()
