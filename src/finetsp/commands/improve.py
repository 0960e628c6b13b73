"""The command `improve`."""

from typing import Any

import click

from finetsp.commands.output import (
    Destinations,
    input_options,
    length_line,
    output_options,
    remark_on_numbering,
    time_limit_option,
)

_FOR_A_SHORT_TOUR, _FOR_THE_PAPER = (3, "greedy", "first"), (2, "file", "best")  # The defaults.
_SLOW_FROM = {2: 10_000, 3: 2_000}  # Points from which best moves take long, by k.
_SLOW_FOR_LARGE_K = 200


def _advise_first(n: int, k: int, has_good_start: bool) -> None:
    if k <= 7 and n >= _SLOW_FROM.get(k, _SLOW_FOR_LARGE_K):
        flags = "--strategy first" if has_good_start else "--start greedy --strategy first"
        click.echo(f"finetsp: best moves may take long at this size; {flags} is far faster", err=True)


@click.command()
@click.argument("file")
@click.option("--tour", metavar="TOUR", help="Start from this tour.")
@click.option("--start", type=click.Choice(["file", "greedy"]), help="Or from the file's order, or the greedy tour.")
@click.option("--strategy", metavar="best|first", help="Make the best move each time, or any: far faster.")
@click.option("-k", type=int, metavar="K", help="Replace at most K edges per move: 2 to 7.")
@click.option("--moves", type=click.IntRange(0, 2**62), metavar="N", help="Stop after N moves.")
@click.option("--method", metavar="M", help="auto (default), rescan or trees (k = 2 or 3).")
@time_limit_option
@input_options
@output_options
def improve(
    file: str,
    tour: str | None,
    start: str | None,
    strategy: str | None,
    k: int | None,
    moves: int | None,
    method: str | None,
    seconds: float | None,
    columns: str,
    globe: bool,
    part: str | None,
    out: str | None,
    route: str | None,
    plot: str | None,
    as_json: bool,
) -> None:
    """Apply k-opt moves to a tour of FILE until none improves it.

    The defaults are -k 3 --start greedy --strategy first. With --moves or --method, which study the paper's descent,
    they are -k 2 --start file --strategy best.

    Ctrl-C or the time limit stops the search, and the best tour so far is still printed and written.

    \b
    Example:
      finetsp improve berlin52.tsp --out berlin52.tour
    """
    import numpy as np

    from finetsp.algorithms.model.move import move_between
    from finetsp.algorithms.runtime.progress import TimeIsUpError, time_limit
    from finetsp.algorithms.search.auto import is_small
    from finetsp.algorithms.search.greedy import greedy_tour
    from finetsp.algorithms.solving.descents import improvements
    from finetsp.files.tours import read_listed_tour

    if tour and start:
        raise click.UsageError("give --tour or --start, not both")
    usual_k, usual_start, usual_strategy = _FOR_A_SHORT_TOUR if moves is None and method is None else _FOR_THE_PAPER
    k = usual_k if k is None else k
    start = None if tour else start or usual_start
    strategy, method = strategy or usual_strategy, method or "auto"
    destinations = Destinations(file, out, plot, as_json, route)
    instance = destinations.read(columns, globe, part)
    order: Any = range(instance.n)
    counts_from_zero = False
    if tour:
        order, counts_from_zero = read_listed_tour(tour, instance)
    if strategy == "best" and moves != 0 and method == "auto":
        _advise_first(instance.n, k, has_good_start=bool(tour) or start == "greedy")

    used_strategy = strategy
    if is_small(instance, k):  # Best moves are improving ones too, and their search compiles far sooner.
        used_strategy = "best"

    first_order, made, stop = order, 0, ""
    try:
        with time_limit(seconds):
            if start == "greedy":
                first_order = order = greedy_tour(instance).order
            for state in improvements(instance, order, k, method, moves, used_strategy):
                made, order = state
    except KeyboardInterrupt:
        stop = "interrupted"
    except TimeIsUpError:
        stop = "out of time"

    if stop:
        click.echo(f"finetsp: {stop}; this is the best tour so far", err=True)
        ending = stop
    elif made == moves:
        ending = "stopped at the limit"
    else:
        ending = f"now {k}-optimal"
    start_length, length = instance.length(first_order), instance.length(order)
    facts = {
        "n": instance.n,
        "k": k,
        "method": method,
        "strategy": strategy,
        "start_length": start_length,
        "length": length,
        "moves": made,
        "interrupted": bool(stop),
    }
    lines = [
        f"{k}-opt on {instance.n:,} points, by {method}: {made:,} {'move' if made == 1 else 'moves'}, {ending}",
        f"start   {start_length:.15g} {instance.unit}".strip(),
        length_line(length, instance),
    ]
    if counts_from_zero:
        remark_on_numbering(instance)
    destinations.deliver(instance, np.asarray(order), facts, lines)
    move = move_between(instance, np.asarray(first_order), np.asarray(order)) if plot and moves == made == 1 else None
    if move:
        title = f"a {len(move.removed)}-move gains {move.gain:.10g} {instance.unit}".strip()
        destinations.draw(instance, first_order, title, move)
    else:
        destinations.draw(instance, order, f"length {length:.10g} {instance.unit}".strip())
