"""The best 2-move in the plane, by `lifted`: against detection, and its memory."""

from collections.abc import Iterator

from benchmarks.measuring import Row, arguments, peak_bytes, seconds
from finetsp import Instance, best_move, improving_move

_N = 10**6
_BYTES_PER_POINT = 400


def lifted() -> Iterator[Row]:
    optimal, order, _ = arguments("planar", 2, "uniform", _N)
    detection = seconds(improving_move, optimal, order, 2, "lifted")
    tours = {
        "a 2-optimal tour": optimal,
        "a random tour": arguments("planar_count", None, "uniform", _N)[0],
        "grazing": arguments("planar", 2, "grazing", _N)[0],
    }
    for name, points in tours.items():
        call, case = (Instance.from_points(points), order, 2, "lifted"), f"{name}, n = 10^6"
        yield Row(
            "lifted, best 2-move / detection on a 2-optimal tour", case, seconds(best_move, *call), detection, "s", 0.5
        )
        yield Row(
            "lifted memory / cap", case, peak_bytes(best_move, *call) / _N, _BYTES_PER_POINT, "bytes per point", 1
        )
