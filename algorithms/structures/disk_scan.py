"""The union of congruent disks as a plain list: a vectorised scan from the newest, which stops at a hit."""

from finetsp.algorithms.runtime.jit import Array, inline

_FIRST_CHUNK, _LAST_CHUNK = 32, 1024  # Hits among the newest are common, so chunks start small.


@inline
def _holds(x: float, y: float, qx: float, qy: float, limit: float) -> bool:
    dx, dy = x - qx, y - qy
    return dx * dx + dy * dy <= limit


@inline
def newest_within(x: Array, y: Array, start: int, stop: int, qx: float, qy: float, limit: float) -> tuple[int, int]:
    """The last index from start to stop - 1 within squared distance `limit`, or -1; and the steps taken."""
    if stop > start and _holds(x[stop - 1], y[stop - 1], qx, qy, limit):
        return stop - 1, 1
    end, size = stop, _FIRST_CHUNK
    while end > start:
        low, hits = max(start, end - size), 0
        xs, ys = x[low:end], y[low:end]
        for at in range(len(xs)):
            hits += _holds(xs[at], ys[at], qx, qy, limit)
        if hits:
            while not _holds(x[end - 1], y[end - 1], qx, qy, limit):
                end -= 1
            return end - 1, stop - low
        end, size = low, min(2 * size, _LAST_CHUNK)
    return -1, stop - start
