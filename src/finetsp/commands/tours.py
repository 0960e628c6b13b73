"""The commands that work on one file: solve and improve."""

import click

from finetsp.commands.output import Destinations, output_options


@click.command()
@click.argument("file")
@click.option(
    "--order",
    type=click.Choice(["x", "file"]),
    help="x: bitonic, by x and then y. file: pyramidal in the file's order. Default: x, but file for a matrix.",
)
@click.option("--objective", default="length", metavar="length|bottleneck", help="Minimise the sum or the longest edge.")
@click.option("--method", default="auto", metavar="M", help="auto, quadratic, voronoi, kdtree (length) or bisection (bottleneck).")
@output_options
def solve(file: str, order: str | None, objective: str, method: str, out: str | None, plot: str | None, as_json: bool) -> None:
    """Find the optimal bitonic or pyramidal tour of FILE.

    FILE is a TSPLIB file, a list of points or a .npy array; - is standard input.

    \b
    Example:
      finetsp solve berlin52.tsp --out berlin52.tour --plot berlin52.png
    """
    from finetsp.algorithms.tours import instance_tour
    from finetsp.generators.files.instances import read_instance
    from finetsp.generators.files.text import naming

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
