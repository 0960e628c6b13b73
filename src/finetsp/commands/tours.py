"""The commands that work on one file: solve and improve."""

from itertools import islice
from typing import Any

import click

from finetsp.commands.output import Destinations, output_options


@click.command()
@click.argument("file")
@click.option(
    "--order",
    type=click.Choice(["x", "file"]),
    help="x: bitonic, by x and then y. file: pyramidal in the file's order. Default: x, but file for a matrix.",
)
@click.option(
    "--objective", default="length", metavar="length|bottleneck", help="Minimise the sum or the longest edge."
)
@click.option(
    "--method",
    default="auto",
    metavar="M",
    help="auto, quadratic, voronoi, kdtree (length) or bisection (bottleneck).",
)
@output_options
def solve(
    file: str,
    order: str | None,
    objective: str,
    method: str,
    out: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Find the optimal bitonic or pyramidal tour of FILE.

    FILE is a TSPLIB file, a list of points or a .npy array; - is standard input.

    \b
    Example:
      finetsp solve berlin52.tsp --out berlin52.tour --plot berlin52.png
    """
    from finetsp.algorithms.pyramidal.tours import instance_tour
    from finetsp.files.instances import read_instance
    from finetsp.files.text import naming

    destinations = Destinations(file, out, plot, as_json)
    instance = read_instance(file)
    destinations.check_drawable(instance)
    order = order or ("file" if instance.metric == "EXPLICIT" else "x")
    with naming(file):
        tour, method = instance_tour(instance, objective, method, by_x=order == "x")
    facts = {"n": instance.n, "method": method, "objective": objective, "order": order, "cost": tour.cost}
    facts["length"] = instance.length(tour.order)
    measure = "exact Euclidean" if instance.points is not None else instance.metric
    lines = [
        f"{'Bitonic' if order == 'x' else 'Pyramidal'} tour of {instance.n:,} points, by {method}",
        f"cost    {tour.cost:.12g} ({'length' if objective == 'length' else 'longest edge'}, {measure})",
        f"length  {facts['length']:.15g} ({instance.metric})",
    ]
    destinations.deliver(instance, tour.order, facts, lines)


@click.command()
@click.argument("file")
@click.option("--tour", metavar="TOUR", help="Start from this tour, and not from the file's order.")
@click.option("-k", type=int, default=2, metavar="K", help="Replace at most K edges per move: 2 (default) to 7.")
@click.option("--moves", type=click.IntRange(0, 2**62), metavar="N", help="Stop after N moves.")
@click.option("--method", default="auto", metavar="M", help="auto, rescan or trees (k = 2 or 3).")
@output_options
def improve(
    file: str,
    tour: str | None,
    k: int,
    moves: int | None,
    method: str,
    out: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Apply best k-opt moves to a tour of FILE until none improves it.

    Ctrl-C stops the search, and the best tour so far is still printed and written.

    \b
    Example:
      finetsp improve berlin52.tsp -k 3 --out berlin52.tour
    """
    from finetsp.algorithms.repeated import descent
    from finetsp.algorithms.runtime.progress import Progress
    from finetsp.files.instances import read_instance
    from finetsp.files.tours import read_tour

    destinations = Destinations(file, out, plot, as_json)
    instance = read_instance(file)
    destinations.check_drawable(instance)
    order: Any = read_tour(tour, instance) if tour else range(instance.n)
    start_length, made, interrupted = instance.length(order), 0, False
    try:
        with Progress("moves made", moves) as progress:
            for step in islice(descent(instance, order, k, method), moves):
                order, made = step.order, made + 1
                progress.reach(made)
    except KeyboardInterrupt:
        interrupted = True
        click.echo("finetsp: interrupted; this is the best tour so far", err=True)
    length = instance.length(order)
    facts = {"n": instance.n, "k": k, "method": method, "start_length": start_length, "length": length}
    ending = "interrupted" if interrupted else "stopped at the limit" if made == moves else f"now {k}-optimal"
    lines = [
        f"{k}-opt on {instance.n:,} points, by {method}: {made:,} {'move' if made == 1 else 'moves'}, {ending}",
        f"start   {start_length:.15g}",
        f"length  {length:.15g} ({instance.metric})",
    ]
    destinations.deliver(instance, list(order), facts | {"moves": made, "interrupted": interrupted}, lines)
