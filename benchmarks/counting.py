"""Counting improving 2-moves: `two_level` against the classic scan, and its memory."""

import math
from collections.abc import Iterator

from benchmarks.measuring import Row, arguments, peak_bytes, seconds
from finetsp import count_improving_moves

_N = 65_536
_TARGETS = {"uniform": 2.0, "clustered": 2.0, "hub": math.nan}
_BYTES_PER_POINT = 400


def counting() -> Iterator[Row]:
    for family, target in _TARGETS.items():
        call, case = arguments("planar_count", None, family, _N), f"{family}, n = {_N}"
        turns = [[seconds(count_improving_moves, *call, name) for name in ("two_level", "enumerate")] for _ in range(4)]
        ours, theirs = map(min, zip(*turns, strict=True))
        yield Row("two_level / enumerate", case, ours, theirs, "s", target)
        used = peak_bytes(count_improving_moves, *call, "two_level") / _N
        yield Row("two_level, memory / cap", case, used, _BYTES_PER_POINT, "bytes per point", 1)
