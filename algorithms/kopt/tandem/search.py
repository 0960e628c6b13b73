"""The best k-move by the tandem method: O(n³) time for k up to 5, and O(n⁴) for k = 6 and 7.

A signature's last table tells the position of one more edge. To get the move itself, that edge is frozen too and the
search is repeated, until one edge is left. That takes O(k) searches of O(n²) time, for the winning signature alone.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from finetsp.algorithms.kopt.best import Best
from finetsp.algorithms.kopt.signatures import Signature, pattern_of
from finetsp.algorithms.kopt.tandem.placements import Placements
from finetsp.algorithms.kopt.tandem.plans import Plans, all_plans, make_plans, predicted_steps
from finetsp.algorithms.kopt.tandem.walks import walk_around
from finetsp.algorithms.kopt.tour_matrix import TourMatrix, tour_matrix
from finetsp.algorithms.kopt.two_moves import scan_two_moves
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.meter import count
from finetsp.algorithms.runtime.progress import Progress, sign_of_life


@cache
def _plans_around(signature: Signature, frozen: tuple[int, ...]) -> Plans:
    k = len(signature) // 2
    walk = walk_around(k, pattern_of(signature), frozen)
    assert walk is not None  # Freezing one more edge only takes it out of the walk.
    return make_plans(k, [signature], [0], [walk])


def _place_the_last(matrix: TourMatrix, signature: Signature, known: dict[int, int]) -> dict[int, int]:
    k = len(signature) // 2
    (edge,) = set(range(k)) - set(known)
    first, last = known.get(edge - 1, 0), known.get(edge + 1, matrix.n - k)
    positions = np.arange(first, last + 1) + edge
    costs = -matrix.removed[positions]
    for end in (0, 1):
        partner, partners_end = divmod(signature[2 * edge + end], 2)
        costs += matrix.cells[(known[partner] + partner + partners_end) * matrix.stride + positions + end]
    count(len(costs))
    return known | {edge: first + int(np.argmin(costs))}


def _cuts(matrix: TourMatrix, signature: Signature, known: dict[int, int]) -> list[int]:
    """The whole placement, from a part of it. Each search with that part frozen tells one more edge, in O(n²) time."""
    k, dtype = len(signature) // 2, matrix.cells.dtype
    anything = np.inf if dtype.kind == "f" else np.iinfo(dtype).max
    while len(known) < k - 1:
        rest = Placements(matrix, _plans_around(signature, tuple(sorted(known))), anything, known)
        for _ in rest.slices():
            sign_of_life()
        known = rest.known_positions
    known = _place_the_last(matrix, signature, known)
    return [known[edge] + edge for edge in range(k)]


def search_signatures(matrix: TourMatrix, every_size: Sequence[Plans]) -> Best:
    cost, winner, done = 0, None, 0
    with Progress("k-moves", sum(predicted_steps(plans, matrix.n) for plans in every_size)) as progress:
        for plans in every_size:
            placements = Placements(matrix, plans, cost, {})
            for steps in placements.slices():
                done += steps
                progress.reach(done)
                sign_of_life()  # The total is only a guess, so reaching it must not switch the time limit off.
            if placements.winner:
                cost, winner = placements.cost, placements
    best = Best()
    if winner and winner.winner:
        best.offer(cost, _cuts(matrix, winner.winner, winner.known_positions), winner.winner)
    return best


def search(instance: Instance, order: Array, k: int) -> Best:
    if k == 2:  # Two tokens and no step: a scan that needs no matrix.
        return scan_two_moves(instance, order)
    return search_signatures(tour_matrix(instance, order), [all_plans(size) for size in range(2, k + 1)])
