"""Which edges to freeze, and in which order two tokens visit the others. Neither depends on n.

Two removed edges are *partners* if an added edge joins them, and *consecutive* if their numbers differ by one.
A token may leave its edge for one that no token has visited, if all free partners of its edge have been visited, and so
have all consecutive free edges but the one that it enters.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

from finetsp.algorithms.kopt.signatures import Pattern


class Step(NamedTuple):
    left: int
    entered: int


class Walk(NamedTuple):
    frozen: tuple[int, ...]
    row: int  # The edges on which the two tokens start.
    column: int
    steps: tuple[Step, ...]

    @property
    def exponent(self) -> int:
        return len(self.frozen) + 2


def _steps_from(held: tuple[int, int], unseen: frozenset[int], pattern: Pattern) -> tuple[Step, ...] | None:
    """Steps that visit all unseen edges, or None if there are none."""
    if not unseen:
        return ()
    for left, kept in (held, held[::-1]):
        has_unseen_partner = any((min(left, other), max(left, other)) in pattern for other in unseen)
        unseen_neighbours = unseen & {left - 1, left + 1}
        if has_unseen_partner or len(unseen_neighbours) > 1:
            continue
        for entered in sorted(unseen_neighbours or unseen):
            rest = _steps_from((kept, entered), unseen - {entered}, pattern)
            if rest is not None:
                return (Step(left, entered), *rest)
    return None


def walk_around(k: int, pattern: Pattern, frozen: tuple[int, ...]) -> Walk | None:
    """A walk over all edges but these, if there is one."""
    free = frozenset(range(k)) - set(frozen)
    for held in combinations(sorted(free), 2):
        steps = _steps_from(held, free - set(held), pattern)
        if steps is not None:
            return Walk(frozen, *held, steps)
    return None


@cache
def best_walk(k: int, pattern: Pattern) -> Walk:
    """One with as few frozen edges as any."""
    for size in range(k - 1):
        for frozen in combinations(range(k), size):
            walk = walk_around(k, pattern, frozen)
            if walk:
                return walk
    raise ValueError("a move removes at least two edges, and two free edges always have a walk")
