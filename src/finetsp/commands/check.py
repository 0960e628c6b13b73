"""The command `check`."""

import json
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import click

from finetsp.commands.output import (
    Destinations,
    input_options,
    length_line,
    remark_on_numbering,
    say,
    say_what_was_read,
    time_limit_option,
)

if TYPE_CHECKING:
    from finetsp.algorithms.model.instance import Instance
    from finetsp.algorithms.model.move import Move
    from finetsp.algorithms.search.certificate import Certificate

_STATUS = {True: 0, False: 1, None: 3}  # By whether the tour is optimal.


def _verdict(known: "Certificate", k: int) -> str:
    if known.move:
        return f"not {k}-optimal: a {len(known.move.removed)}-move gains {known.move.gain:.10g}"
    if known.optimal:
        return f"{k}-optimal"
    if known.certified_k < 2:
        return "not certified; 2-moves not settled"
    return f"{known.certified_k}-optimal; {known.certified_k + 1}-moves not settled"


def _move_as_json(instance: "Instance", move: "Move") -> dict[str, Any]:
    removed, added = instance.ids[list(move.removed)], instance.ids[list(move.added)]
    return {"gain": move.gain, "removed": removed.tolist(), "added": added.tolist()}


def _move_as_lines(instance: "Instance", move: "Move") -> list[str]:
    labels = instance.names or instance.ids
    removed, added = (", ".join(f"{labels[a]} - {labels[b]}" for a, b in edges) for edges in (move.removed, move.added))
    return [f"removed {removed}", f"added   {added}"]


@click.command()
@click.argument("file")
@click.option("--tour", required=True, metavar="TOUR", help="The tour to check.")
@click.option("-k", type=int, default=3, metavar="K", help="Try all moves of at most K edges: 2 to 7. Default: 3.")
@time_limit_option
@input_options
@click.option("--plot", metavar="IMAGE", help="Draw the tour and the move, as .png, .pdf, .svg or .jpg.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def check(
    file: str,
    tour: str,
    k: int,
    seconds: float | None,
    columns: str,
    globe: bool,
    part: str | None,
    plot: str | None,
    as_json: bool,
) -> int:
    """Certify that a tour of FILE is k-optimal, or show an improving move and exit with status 1.

    The move has as few edges as any. Distances are the file's own. After Ctrl-C or the time limit, it prints what
    is certified so far, and the status is 3.

    \b
    Example:
      finetsp check berlin52.tsp --tour berlin52.tour -k 5
    """
    from finetsp.algorithms.runtime.progress import TimeIsUpError, time_limit
    from finetsp.algorithms.solving.checking import checking
    from finetsp.files.tours import read_listed_tour

    destinations = Destinations(file, None, plot, as_json)
    instance = destinations.read(columns, globe, part)
    order, counts_from_zero = read_listed_tour(tour, instance)
    steps = checking(instance, order, k)
    known = next(steps)
    with suppress(KeyboardInterrupt, TimeIsUpError), time_limit(seconds):
        for certificate in steps:
            known = certificate

    verdict, length = _verdict(known, k), instance.length(order)
    say_what_was_read()
    if known.move and counts_from_zero and (as_json or not instance.names):
        remark_on_numbering(instance)
    if as_json:
        move = _move_as_json(instance, known.move) if known.move else None
        facts = {"n": instance.n, "k": k, "length": length, "optimal": known.optimal, "move": move}
        click.echo(json.dumps(facts | {"certified_k": known.certified_k}))
    else:
        click.echo(f"This tour of {instance.n:,} points is {verdict}")
        click.echo(length_line(length, instance))
        if known.move:
            say("\n".join(_move_as_lines(instance, known.move)))
    destinations.draw(instance, order, verdict, known.move)
    return _STATUS[known.optimal]
