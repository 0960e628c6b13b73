"""Families for the union of unit disks: n rows, each a centre to insert and then a point to ask about."""

import numpy as np
from numpy.random import Generator

from finetsp.algorithms.runtime.jit import Array
from finetsp.generators.bottlenecks import ARC_RADIUS, on_arc


def uniform(n: int, rng: Generator) -> Array:
    """Random centres and queries. The disks end by covering half the square, so many queries miss them all."""
    return rng.random((n, 4)) * np.sqrt(np.pi * n / np.log(2))


def dense(n: int, rng: Generator) -> Array:
    """Centres close together, and queries all around them. Most of the union's outline is soon swallowed."""
    return rng.uniform(-1, 1, (n, 4)) * [1, 1, 3, 3]


def facing_arcs(n: int, rng: Generator) -> Array:
    """Centres on a small arc, and queries just out of reach. Every disk stays on the union's outline."""
    return np.hstack([on_arc(n, rng, ARC_RADIUS), on_arc(n, rng, ARC_RADIUS + 1 + 1e-6)])


def sorted_arcs(n: int, rng: Generator) -> Array:
    """Centres in order along a small arc, and queries just out of reach. This ruins an unbalanced tree."""
    rows = facing_arcs(n, rng)
    return rows[np.argsort(rows[:, 1], kind="stable")]
