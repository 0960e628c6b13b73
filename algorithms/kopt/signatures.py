"""The signatures of k-moves, and their non-interfering edges.

Removed edge e has ends 2e and 2e + 1, in the order of the tour. A signature maps each end to the end that
an added edge joins it to.
"""

from functools import cache
from itertools import combinations, permutations, product

import numpy as np

from finetsp.algorithms.runtime.jit import Array

Signature = tuple[int, ...]
Pattern = frozenset[tuple[int, int]]  # The pairs of removed edges that an added edge joins, each in rising order.

MAX_K = 7  # Signatures multiply more than tenfold with each k, and k = 7 has 25,828.
TWO_MOVE: Signature = (2, 3, 0, 1)

# The paper's Types I to IV of 3-moves on edges i < j < k. Each row gives the added edge between edges i and j,
# that between i and k, and that between j and k.
TYPES = (
    ((0, 2), (1, 4), (3, 5)),
    ((0, 3), (1, 4), (2, 5)),
    ((0, 3), (1, 5), (2, 4)),
    ((1, 3), (0, 4), (2, 5)),
)


def type_signature(kind: int) -> Signature:
    partner = dict(TYPES[kind]) | {b: a for a, b in TYPES[kind]}
    return tuple(partner[end] for end in range(6))


@cache
def path_order(signature: Signature) -> tuple[tuple[int, bool], ...]:
    """The inner paths as the new tour meets them: the edge that each follows, and whether it is reversed."""
    paths, end = [], signature[0]
    while end != len(signature) - 1:
        paths.append(((end - 1) // 2, end % 2 == 0))
        end = signature[end + 1 if end % 2 else end - 1]
    return tuple(paths)


@cache
def route_of(signature: Signature) -> Array:
    """`path_order` as an array, for kernels."""
    return np.array(path_order(signature), np.int64)


@cache
def signatures(k: int) -> tuple[Signature, ...]:
    """All that give one tour and put no removed edge back: each is an order and a direction of the paths."""
    paths = [(2 * e + 1, 2 * e + 2) for e in range(k - 1)]
    found = []
    for arrangement in permutations(paths):
        for directed in product(*((path, path[::-1]) for path in arrangement)):
            walk = [0, *(end for path in directed for end in path), 2 * k - 1]
            partner = [0] * (2 * k)
            for a, b in zip(walk[::2], walk[1::2], strict=True):
                partner[a], partner[b] = b, a
            if all(partner[end] != end + 1 for end in range(0, 2 * k, 2)):
                found.append(tuple(partner))
    return tuple(found)


def pattern_of(signature: Signature) -> Pattern:
    return frozenset((a // 2, b // 2) for a, b in enumerate(signature) if a < b)


def non_interfering(signature: Signature) -> tuple[int, ...]:
    """A largest set of removed edges of which no added edge joins two: at least ⌈k/3⌉ of them."""
    return _independent_set(len(signature) // 2, pattern_of(signature))


@cache
def _independent_set(k: int, joined: Pattern) -> tuple[int, ...]:
    for size in range(k // 2, 0, -1):
        sets = [s for s in combinations(reversed(range(k)), size) if joined.isdisjoint(combinations(s[::-1], 2))]
        if sets:  # Edges that follow each other share a piece of the tour, which costs a scalar pass.
            return min(sets, key=lambda s: sum(e + 1 in s for e in s))[::-1]
    raise ValueError("a move removes at least two edges")
