"""Instances that can be read, but may not mean what their user thinks. Each gets a remark."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from finetsp.algorithms.runtime.jit import Array
from finetsp.files.numbers import may_be_rounded, rounded_integer
from finetsp.files.remarks import remark
from finetsp.files.text import excerpt

_FEW = 4
_SAMPLE = 1000


def _has_fractions(values: Array, digits: int = 0) -> bool:
    """Whether most values need more than so many digits after the point."""
    scaled = values[:_SAMPLE] * 10**digits
    return bool(np.mean(abs(scaled - np.round(scaled)) > 1e-6) > 0.5)


def doubt_degrees(points: Array) -> None:
    """Made-up points start at the origin or lie around it. Places lie away from it, or span the globe's wide shape."""
    sample = points[:_SAMPLE]
    low, high = sample.min(axis=0), sample.max(axis=0)
    largest = np.maximum(-low, high)
    are_in_range = largest.min() <= 90 and 5 < largest.max() <= 180
    are_away = (np.maximum(low, -high) > 0.7 * (high - low)).any()
    span_the_globe = largest.max() > 100 and largest.max() > 1.5 * largest.min() and (low < 0).any()
    if len(points) >= _FEW and are_in_range and (are_away or span_the_globe) and _has_fractions(sample, 1):
        remark("these points are read in the plane; if they are latitudes and longitudes, say --globe")


def doubt_first_point(points: Array, line: int) -> None:
    first, others = points[0], points[1:]
    if len(others) < _FEW or (first % 1).any():
        return
    stands_out = _has_fractions(others) or not (first % 10).any()
    if stands_out and (others >= 0).all() and (others <= first).all():
        remark(f"line {line} is read as a point; if it is the width and height of the picture, delete it")
    elif len(others) in first and _has_fractions(others):
        remark(f"line {line} is read as a point; if it holds the number of points, delete it")


def doubt_ids(ids: Array) -> None:
    is_a_numbering = ids.max() - ids.min() + 1 == len(ids)
    if not is_a_numbering and (np.diff(ids) < 0).any():
        remark("the first of three unnamed columns is read as the ids; if it is x, say --columns 1,2")


def doubt_minus_one(weights: Array) -> None:
    if weights.min() == -1 and weights.max() > 1 and not ((weights > -1) & (weights < 0)).any():
        remark("-1 is read as a weight, and so as a very short edge; if it means 'no road', write a large number there")


def doubt_rounding(metric: str, coordinates: Array) -> None:
    span = float(np.ptp(coordinates, axis=0).max())
    if 0 < span < 2 * math.sqrt(len(coordinates)) and _has_fractions(coordinates):
        remark(
            f"{metric} rounds each distance to a whole number, and these points span only {span:.3g}; "
            "scale them up, or write EXACT_2D for unrounded distances"
        )


def doubt_precision(values: Array, words: Callable[[], Iterable[str]]) -> None:
    """For numbers that stay floats."""
    rounded = rounded_integer(words()) if may_be_rounded(values) else ""
    if rounded:
        remark(f"{excerpt(rounded)} is rounded to a float, which has about 16 digits; only whole weights stay exact")
