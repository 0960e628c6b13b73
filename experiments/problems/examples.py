"""A small solved instance of each problem, for a picture."""

from dataclasses import dataclass

import numpy as np

from finetsp.algorithms.bottleneck.coverage import covered
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Edge
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.solving.detection import improving_move
from finetsp.algorithms.solving.moves import best_move
from finetsp.algorithms.solving.tours import pyramidal_tour

_POINTS = 14
_RADIUS = 0.2


@dataclass(frozen=True)
class SolvedTour:
    points: Array
    order: Array
    longest: Edge | None = None


@dataclass(frozen=True)
class SolvedMove:
    """The tour takes the points in their order."""

    points: Array
    removed: tuple[Edge, ...]
    added: tuple[Edge, ...]


@dataclass(frozen=True)
class SolvedDisks:
    centres: Array
    radius: float
    queries: Array
    inside: Array


def _scattered() -> Array:
    x = np.linspace(0.0, 1.6, _POINTS)
    return np.column_stack([x, np.random.default_rng(4).random(_POINTS)])


def _tour(objective: str) -> SolvedTour:
    points = _scattered()
    order = pyramidal_tour(points, objective, "quadratic").order
    if objective == "length":
        return SolvedTour(points, order)
    following = np.roll(order, -1)
    at = int(np.argmax(np.linalg.norm(points[order] - points[following], axis=1)))
    return SolvedTour(points, order, (order[at], following[at]))


def _ring() -> Array:
    angle = 2 * np.pi * np.arange(_POINTS) / _POINTS
    radius = 0.5 + 0.12 * np.random.default_rng(0).random(_POINTS)
    return np.column_stack([1.5 * radius * np.cos(angle), radius * np.sin(angle)])


def _crossing() -> SolvedMove:
    points = _ring()
    points[5:10] = points[5:10][::-1].copy()
    move = improving_move(points, np.arange(_POINTS), 2, "enumerate")
    assert move is not None
    return SolvedMove(points, move.removed, move.added)


def _three_move() -> SolvedMove:
    points = _ring()
    points[2:9] = np.roll(points[2:9], 2, axis=0)
    move = best_move(Instance.from_points(points), np.arange(_POINTS), 3, "enumerate")
    assert move is not None
    return SolvedMove(points, move.removed, move.added)


def _disks() -> SolvedDisks:
    """Every disk comes before the first query that is shown."""
    rng = np.random.default_rng(1)
    centres, queries = rng.random((2, _POINTS, 2)) * [1.4, 0.8]
    inside = covered(np.vstack([centres, centres]), np.vstack([queries, queries]), _RADIUS, scan=True)
    return SolvedDisks(centres, _RADIUS, queries, inside[_POINTS:])


def solved_example(problem: str) -> SolvedTour | SolvedMove | SolvedDisks:
    if problem in ("pyramidal", "bitonic"):
        return _tour("length")
    if problem in ("bottleneck", "bottleneck_decision"):
        return _tour("bottleneck")
    if problem == "disk_union":
        return _disks()
    if problem in ("planar", "planar_count", "local_search"):
        return _crossing()
    return _three_move()
