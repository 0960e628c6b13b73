"""Whether a tour is k-optimal, in the instance's own metric."""

from collections.abc import Iterator
from dataclasses import dataclass

from finetsp.algorithms.kopt import dp
from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.progress import Progress, sign_of_life
from finetsp.algorithms.search import fallback
from finetsp.algorithms.search.auto import is_small
from finetsp.algorithms.search.pruned import PrunedSearch, steps_at_once
from finetsp.algorithms.search.runs import shortened


@dataclass(frozen=True)
class Certificate:
    """What a check of a tour has shown.

    Attributes
    ----------
    optimal
        Whether no move of at most k edges improves the tour, or None if the time ran out.
    move
        An improving move with as few edges as any, or None.
    certified_k
        No move of at most this many edges improves the tour. It is 1 if nothing is certified.
    """

    optimal: bool | None
    move: Move | None
    certified_k: int


def _any_move(instance: Instance, order: Array, size: int, search: PrunedSearch) -> Best:
    """Of exactly this size, on a tour that no smaller one improves."""
    search.load(order)
    with Progress(f"{size}-moves", instance.n) as progress:
        for _ in search.improve(size, moves=1, steps=steps_at_once()):
            if search.moves_made:
                break
            if fallback.would_be_done(instance, size, search.idle):
                return fallback.search(instance, order, size)
            progress.reach(search.settled)
    return search.last_move


def certificates(instance: Instance, order: Array, k: int) -> Iterator[Certificate]:
    """What is known after each size of move, from the smallest on. The last is settled."""
    largest = min(k, instance.n) if instance.n > 3 else 1  # Three points have only one tour.
    short = shortened(instance, order, k)
    searched, its_order = (short.instance, short.order) if short else (instance, order)
    search = None
    for size in range(2, largest + 1):
        yield Certificate(None, None, size - 1)
        sign_of_life()
        if is_small(searched, largest):
            best = dp.search(searched, its_order, size)
        else:
            search = search or PrunedSearch(searched.weights, largest)
            best = _any_move(searched, its_order, size, search)
        if short:
            best = short.on_the_whole_tour(best)
        move = best.move(instance, order)
        if move:
            yield Certificate(False, move, size - 1)
            return
    yield Certificate(True, None, k)
