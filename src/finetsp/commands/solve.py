"""The command `solve`."""

import time

import click

from finetsp.commands.output import Destinations, input_options, length_line, output_options

_KINDS = {"x": "once from left to right and back", "file": "once up the file's order and back down"}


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
    help="auto, quadratic, voronoi, kdtree (length), sweep (length, by x) or bisection (bottleneck).",
)
@input_options
@output_options
def solve(
    file: str,
    order: str | None,
    objective: str,
    method: str,
    columns: str,
    globe: bool,
    part: str | None,
    out: str | None,
    route: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Find the optimal bitonic or pyramidal tour of FILE.

    FILE is a TSPLIB file, a list of points, a matrix or a .npy array; - is standard input.

    \b
    Example:
      finetsp solve berlin52.tsp --out berlin52.tour --plot berlin52.png
    """
    from numba.core import event

    from finetsp.algorithms.runtime.meter import counting
    from finetsp.algorithms.solving.tours import instance_tour, last_vertex
    from finetsp.files.text import naming

    destinations = Destinations(file, out, plot, as_json, route)
    instance = destinations.read(columns, globe, part)
    order = order or ("file" if instance.metric == "EXPLICIT" else "x")
    began, compiling = time.perf_counter(), list[float]()
    with naming(file), counting() as tally, event.install_timer("numba:compiler_lock", compiling.append):
        tour, method = instance_tour(instance, objective, method, by_x=order == "x")
    seconds = time.perf_counter() - began - sum(compiling)
    facts = {"n": instance.n, "method": method, "objective": objective, "order": order, "cost": tour.cost}
    length = instance.length(tour.order)
    facts |= {"length": length, "seconds": seconds, "steps": tally.steps}
    measure = "exact Euclidean" if instance.points is not None else instance.metric
    cost = f"{tour.cost:.12g} {instance.unit}".strip()
    lines = [
        f"{'Bitonic' if order == 'x' else 'Pyramidal'} tour of {instance.n:,} points, by {method}",
        f"This is the best tour that goes {_KINDS[order]}. For a short tour of any shape, use `finetsp improve`",
        f"cost    {cost} ({'length' if objective == 'length' else 'longest edge'}, {measure})",
        length_line(length, instance),
        f"took    {seconds:.2g} s without compiling, and {tally.steps:,} steps",
    ]
    destinations.deliver(instance, tour.order, facts, lines)
    title = f"length {length:.10g} {instance.unit}".strip()
    if plot:
        destinations.draw(instance, tour.order, title, turn=last_vertex(instance, by_x=order == "x"))
