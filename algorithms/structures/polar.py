"""One cell of an additively weighted Voronoi diagram, as an envelope over directions.

Seen from site s in unit direction u, site t takes over at distance 1/f, where

    f(u) = 2 (u·D - δ) / (|D|² - δ²),   D = t - s,   δ = weight(t) - weight(s).

The cell's boundary is the upper envelope of these functions and of f = 0, which stands for infinity. Each
is linear in u, so two of them cross at most twice. Directions are pseudo-angles in [0, 4).

Nearly hidden sites and near-duplicates make every difference here cancel. So offsets (D, δ) must be exact,
which holds for sites on a common binary grid, and the products are arranged to keep their relative precision.
"""

import math

import numpy as np

from finetsp.algorithms.model.plane import norm
from finetsp.algorithms.runtime.jit import Array, helper, inline
from finetsp.algorithms.runtime.simd import fma

FULL_TURN = 4.0
INFINITY = -1  # The neighbour of a sector that never ends.
_LAST_ANGLE = float(np.nextafter(FULL_TURN, 0.0))

Offset = tuple[float, float, float, float]  # D_x, D_y, δ, and |D|² - δ²
AT_INFINITY = (0.0, 0.0, 0.0, 1.0)

# A candidate neighbour of a cell, and a piece of an envelope: `rival` is on top up to the angle `end`.
RIVAL = np.dtype([("dx", "f8"), ("dy", "f8"), ("delta", "f8"), ("square", "f8"), ("site", "i8")])
PIECE = np.dtype([("end", "f8"), ("rival", "i8")])


@inline
def pseudo_angle(x: float, y: float) -> float:
    """A number that grows with the angle of (x, y): the way walked along the unit diamond."""
    size = abs(x) + abs(y)
    if size == 0.0:
        return 0.0
    return 1.0 - x / size if y >= 0.0 else min(3.0 + x / size, _LAST_ANGLE)


@inline
def direction(angle: float) -> tuple[float, float]:
    x = 1.0 - angle if angle <= 2.0 else angle - 3.0
    y = 1.0 - abs(x) if angle <= 2.0 else abs(x) - 1.0
    scale = 1.0 / norm(x, y)
    return x * scale, y * scale


@inline
def _cone_product(ax: float, ay: float, aw: float, bx: float, by: float, bw: float) -> float:
    """ax bx + ay by - aw bw, as if worked in twice the precision."""
    x, y, w = ax * bx, ay * by, aw * bw
    planar = x + y
    part = planar - x
    errors = (x - (planar - part)) + (y - part) + fma(ax, bx, -x) + fma(ay, by, -y) - fma(aw, bw, -w)
    return (planar - w) + errors


@inline
def offset(dx: float, dy: float, delta: float) -> Offset:
    return dx, dy, delta, _cone_product(dx, dy, delta, dx, dy, delta)


@inline
def winning_arc(rival: Offset, holder: Offset) -> tuple[float, float, bool]:
    """Angles p <= q, and whether the rival is on top between them (True) or outside them (False).

    The rival's f less the holder's has the sign of a u_x + b u_y + c.
    """
    rx, ry, rw, rival_square = rival
    hx, hy, hw, holder_square = holder
    ex, ey, ew, between = offset(rx - hx, ry - hy, rw - hw)
    if hx == 0.0 and hy == 0.0:  # Infinity.
        a, b, c, square = rx, ry, -rw, rival_square
    elif rx == 0.0 and ry == 0.0:
        a, b, c, square = -hx, -hy, hw, holder_square
    else:
        square = rival_square * holder_square * between  # This is a² + b² - c².
        factor = rival_square
        if 2.0 * (abs(ex) + abs(ey)) < abs(hx) + abs(hy):  # The two are close: work from their difference.
            factor = _cone_product(ex, ey, ew, rx + hx, ry + hy, rw + hw)
            rx, ry, rw = ex, ey, ew
        a, b = rx * holder_square - hx * factor, ry * holder_square - hy * factor
        c = hw * factor - rw * holder_square
    if square <= 0.0:  # One of the two hides the other.
        return 0.0, 0.0, ew >= 0.0
    root = math.sqrt(square)
    start = pseudo_angle(-c * a + root * b, -c * b - root * a)
    end = pseudo_angle(-c * a - root * b, -c * b + root * a)
    # Rounding can swap two close crossings. The sign of c tells a sliver from all but a sliver.
    width = end - start if start <= end else end - start + FULL_TURN
    if (c < 0.0 and width > 3.0) or (c > 0.0 and width < 1.0):
        return 0.0, 0.0, c < 0.0
    return min(start, end), max(start, end), start <= end


@inline
def cut(rival: Offset, holder: Offset, low: float, high: float) -> tuple[float, float, bool]:
    """`winning_arc` within the range from low to high."""
    p, q, inside = winning_arc(rival, holder)
    return min(max(p, low), high), min(max(q, low), high), inside


@inline
def _append(pieces: Array, size: int, low: float, high: float, rival: int) -> int:
    if low >= high:
        return size
    if low > 0.0 and pieces[size - 1].rival == rival:
        size -= 1
    pieces[size].end = high
    pieces[size].rival = rival
    return size + 1


@helper
def upper_envelope(rivals: Array, count: int, buffers: Array) -> tuple[int, int, int]:
    """Merge the first `count` rivals pairwise, round by round, between the two rows of `buffers`.

    Returns the row that holds the envelope, its number of pieces (-1 if room ran out) and the steps taken.
    """
    if count > buffers.shape[1]:
        return 0, -1, 0
    for number in range(count):
        buffers[0, number].end = FULL_TURN
        buffers[0, number].rival = number
    row, size, steps = 0, count, 0
    while count > 1:
        source, target = buffers[row], buffers[1 - row]
        first, written = 0, 0
        while first < size:
            second = first + 1
            while source[second - 1].end < FULL_TURN:
                second += 1
            if second == size:  # An odd envelope out merges with itself.
                second = first
            low = 0.0
            while low < FULL_TURN:
                if written + 3 > len(target):
                    return 0, -1, steps
                one, two = source[first], source[second]
                high = min(one.end, two.end)
                f, g = rivals[one.rival], rivals[two.rival]
                p, q, inside = low, high, True
                if one.rival != two.rival:
                    rival, holder = (g.dx, g.dy, g.delta, g.square), (f.dx, f.dy, f.delta, f.square)
                    p, q, inside = cut(rival, holder, low, high)
                outer, middle = (one.rival, two.rival) if inside else (two.rival, one.rival)
                written = _append(target, written, low, p, outer)
                written = _append(target, written, p, q, middle)
                written = _append(target, written, q, high, outer)
                first += one.end == high
                second += two.end == high
                low = high
                steps += 1
            first = second
        row, size, count = 1 - row, written, (count + 1) // 2
    return row, size, steps
