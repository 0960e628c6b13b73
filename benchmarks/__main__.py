"""The benchmarks' command line."""

import csv
import math
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial

import click

from benchmarks import autos, baselines, peers
from benchmarks.measuring import STOPPED, Row
from finetsp.experiments.measuring.instances import compile_kernels
from finetsp.experiments.planning.registry import PROBLEMS

_GROUPS: dict[str, Callable[[], Iterator[Row]]] = {
    **{name: getattr(baselines, name) for name in ("tours", "decision", "moves", "planar", "repeated", "reading")},
    **{f"auto_{name}": partial(autos.autos, name) for name in dict.fromkeys(problem for problem, _ in autos.SIZES)},
}
_FILE = click.Path(exists=True, dir_okay=False)


@click.command()
@click.argument("groups", nargs=-1, type=click.Choice(["all", *_GROUPS]))
@click.option("--tour-peer", type=_FILE, help="A program called as `PEER dp|cgal POINTS.f64`; see docs/results.md.")
@click.option("--tsplib", type=_FILE, multiple=True, help="A file to add to the comparison with that program.")
@click.option("--koptls", type=_FILE, help="The KoptLS binary.")
def main(groups: tuple[str, ...], tour_peer: str | None, tsplib: tuple[str, ...], koptls: str | None) -> None:
    """Print CSV rows that compare us with a baseline, a peer or a cap. Keep the machine quiet meanwhile."""
    chosen = [_GROUPS[name] for name in (_GROUPS if "all" in groups else groups)]
    chosen += [partial(peers.tours, os.path.abspath(tour_peer), tsplib)] if tour_peer else []
    chosen += [partial(peers.moves, os.path.abspath(koptls))] if koptls else []
    if not chosen:
        raise click.UsageError("name a group, 'all', or a peer")
    for name, entry in PROBLEMS.items():
        for k in (entry.k or [None])[:3]:
            compile_kernels(name, k)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(["comparison", "case", "ours", "theirs", "unit", "ratio", "at_least", "met", "note"])
    for row in (row for group in chosen for row in group()):
        ratio = row.theirs / row.ours
        ours, theirs, shown, target = (
            "" if math.isnan(x) else f"{x:.4g}" for x in (row.ours, row.theirs, ratio, row.at_least)
        )
        met = ("yes" if ratio >= row.at_least else "" if STOPPED in row.note else "no") if shown and target else ""
        writer.writerow([row.comparison, row.case, ours, theirs, row.unit, shown, target, met, row.note])
        sys.stdout.flush()


main()
