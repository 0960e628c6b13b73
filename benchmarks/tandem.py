"""`tandem` against the other methods for the best move, and its own growth by the clock."""

import math
from collections.abc import Iterator

import finetsp
from benchmarks.measuring import Row, arguments, seconds

_TARGETS = {(5, 128): 5, (6, 56): 1, (7, 24): 1}  # By k and n, for integer weights.
_MOST_GROWTH = 9  # From n = 400 to 800, where a cube grows 8 times.


def _on_random_weights(k: int, n: int, kind: type, method: str) -> float:
    instance, order, _ = arguments("best_move", k, "random_weights", n)
    typed = finetsp.Instance.from_matrix(instance.weights.matrix.astype(kind))
    tiny = arguments("best_move", k, "random_weights", k)[0]
    finetsp.best_move(tiny, range(k), k, method)  # Signatures are listed once per process.
    return seconds(finetsp.best_move, typed, order, k, method)


def _beside_its_rivals() -> Iterator[Row]:
    for family in ("random_weights", "tolls"):
        call = arguments("best_move", 5, family, 128)
        ours = seconds(finetsp.best_move, *call, "tandem")
        for rival in ("dp", "pruned", "auto"):
            theirs = seconds(finetsp.best_move, *call, rival)
            yield Row(f"tandem / {rival}, best 5-move", f"{family}, n = 128", ours, theirs, "s", math.nan)


def tandem() -> Iterator[Row]:
    yield from _beside_its_rivals()
    for kind, weights in ((int, "random integers"), (float, "random doubles")):
        for (k, n), target in _TARGETS.items():
            ours, theirs = (_on_random_weights(k, n, kind, method) for method in ("tandem", "dp"))
            yield Row(
                f"tandem / dp, k = {k}", f"{weights}, n = {n}", ours, theirs, "s", target if kind is int else math.nan
            )
        large, small = (_on_random_weights(5, n, kind, "tandem") for n in (800, 400))
        target_ratio = 1 / _MOST_GROWTH if kind is int else math.nan
        yield Row("tandem, k = 5 / itself at n = 400", f"{weights}, n = 800", large, small, "s", target_ratio)
