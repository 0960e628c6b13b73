"""Three ways to find the convex hull of points in the plane, and two families of inputs. See hull.yaml."""

import math
from functools import cmp_to_key

from numpy.random import Generator

from finetsp import count_steps

Point = tuple[float, float]


def circle(n: int, rng: Generator) -> list[Point]:
    """Points on a circle, in random order. All are on the hull."""
    return [(math.cos(angle), math.sin(angle)) for angle in (rng.permutation(n) * math.tau / n).tolist()]


def square(n: int, rng: Generator) -> list[Point]:
    """Random points in a square, and its corners, which are the whole hull."""
    inside = [(x, y) for x, y in rng.random((n - 4, 2)).tolist()]
    return [*inside, (0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]


def turns_left(a: Point, b: Point, c: Point) -> bool:
    count_steps()
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


def compare(a: Point, b: Point) -> int:
    count_steps()
    return (a > b) - (a < b)


def wrap(points: list[Point]) -> set[Point]:
    """Gift wrapping: from each corner, look at every point to find the next."""
    corner, hull = min(points), set()
    while corner not in hull:
        hull.add(corner)
        best = points[0] if points[0] != corner else points[1]
        for point in points:
            if turns_left(corner, point, best):
                best = point
        corner = best
    return hull


def scan(ordered: list[Point]) -> set[Point]:
    """The hull of points that are in order from left to right: first its lower half, and then its upper."""
    hull = set()
    for walk in (ordered, ordered[::-1]):
        half: list[Point] = []
        for point in walk:
            while len(half) > 1 and not turns_left(half[-2], half[-1], point):
                half.pop()
            half.append(point)
        hull.update(half)
    return hull


def chain(points: list[Point]) -> set[Point]:
    """The monotone chain: sort, and scan."""
    return scan(sorted(points, key=cmp_to_key(compare)))


def insert_and_scan(points: list[Point]) -> set[Point]:
    """The same, but it sorts by insertion."""
    for end in range(1, len(points)):
        at = end
        while at and compare(points[at - 1], points[at]) > 0:
            points[at - 1], points[at] = points[at], points[at - 1]
            at -= 1
    return scan(points)
