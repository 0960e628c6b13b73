"""Families for the union of unit disks: n rows, each a centre to insert and then a point to ask about."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.runtime.jit import Array
from finetsp.generators.bottlenecks import ARC_RADIUS, on_arc


def uniform(n: int, rng: Generator) -> Array:
    """At a density that ends with half the square covered."""
    return rng.random((n, 4)) * np.sqrt(np.pi * n / np.log(2))


def dense(n: int, rng: Generator) -> Array:
    """All centres within a few cells, so that most arcs are soon swallowed; queries all around them."""
    return rng.uniform(-1, 1, (n, 4)) * [1, 1, 3, 3]


def facing_arcs(n: int, rng: Generator) -> Array:
    """All centres in one cell and all on its envelope, with queries just outside."""
    return np.hstack([on_arc(n, rng, ARC_RADIUS), on_arc(n, rng, ARC_RADIUS + 1 + 1e-6)])


def sorted_arcs(n: int, rng: Generator) -> Array:
    """The same, inserted in order along the envelope, which ruins a tree that is not balanced."""
    rows = facing_arcs(n, rng)
    return rows[np.argsort(rows[:, 1])]
