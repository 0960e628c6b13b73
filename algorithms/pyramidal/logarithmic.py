"""The logarithmic method of Bentley and Saxe, for rows whose query points are known in advance.

Sites gather in a scanned buffer. Full buffers merge like the digits of a binary counter, and each merged set
gets a static structure. One over s sites lives for exactly the next s rows, so it answers all their queries
at once and is freed: the structures and the queries are those of the paper, in another order.
"""

from collections.abc import Callable

import numpy as np

from finetsp.algorithms.model.plane import Plane, gap
from finetsp.algorithms.pyramidal.quadratic import finish_rows, new_scratch
from finetsp.algorithms.pyramidal.table import Table, new_table, query_point
from finetsp.algorithms.runtime.jit import Array, inline, kernel
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress

_ROUNDING = 2.0**-50

# Completes one buffer's rows, from start to stop; returns its sites that are worth keeping.
Finish = Callable[[int, int], Array]
# Takes the sites and the rows that they serve; returns the sites worth keeping for later merges.
Level = Callable[[Array, Array], Array]
# Takes the table, the sites and the rows; returns each row's nearest site, and the visible sites.
Search = Callable[[Table, Array, Array], tuple[Array, Array]]


def run_levels(n: int, finish: Finish, serve: Level, buffer: int) -> None:
    """Drive n rows."""
    levels: list[Array] = []
    with Progress("pyramidal tour", n) as progress:
        for number, start in enumerate(range(0, n, buffer), start=1):
            stop = min(start + buffer, n)
            newest = finish(start, stop)
            if stop == n:
                return
            buffers = number & -number
            merged = [levels.pop() for _ in range(buffers.bit_length() - 1)]
            sites = np.concatenate([*reversed(merged), newest])
            levels.append(serve(sites, np.arange(stop, min(stop + buffers * buffer, n))))
            progress.reach(stop)


@kernel
def drop_hidden(table: Table, sites: Array) -> int:
    """Keep, at the front, the sites that the lightest one does not beat everywhere.

    A tie within the rounding of the weights counts as beaten. A weight can far exceed the distance.
    """
    weight, lightest = table.weight, sites[0]
    for site in sites:
        if weight[site] < weight[lightest]:
            lightest = site
    kept = 0
    for site in sites:
        length = gap(table.plane, site, lightest)
        rounding = _ROUNDING * max(length, abs(weight[site]))
        if site == lightest or weight[site] - weight[lightest] < length - rounding:
            sites[kept] = site
            kept += 1
    return kept


@inline
def offer(table: Table, row: int, site: int) -> None:
    value = table.weight[site] + gap(table.plane, site, query_point(table.plane, row))
    if value < table.weight[row]:
        table.weight[row], table.choice[row] = value, site


@kernel
def _offer_all(table: Table, rows: Array, answers: Array) -> None:
    for at in range(len(rows)):
        offer(table, rows[at], answers[at])


def scanning(table: Table) -> Finish:
    scratch = new_scratch()

    def finish(start: int, stop: int) -> Array:
        count(finish_rows(table, scratch, start, start, stop))
        return np.arange(start, stop)

    return finish


def solve_with(plane: Plane, search: Search, buffer: int, finishing: Callable[[Table], Finish] = scanning) -> Array:
    table = new_table(plane)

    def serve(sites: Array, rows: Array) -> Array:
        answers, visible = search(table, sites[: drop_hidden(table, sites)], rows)
        _offer_all(table, rows, answers)
        count(2 * len(sites) + len(rows))
        return visible

    run_levels(len(plane.x), finishing(table), serve, buffer)
    return table.choice
