"""Searches for k-moves that only serve experiments: the plain programs. They check no argument."""

from functools import partial

from finetsp.algorithms.kopt import dp
from finetsp.algorithms.kopt.plain import no_edges, plain_move
from finetsp.algorithms.kopt.tandem.plain import plain_tandem_move
from finetsp.algorithms.model.method import Method, by_name

_PLAIN = "It is written so that every step costs the same, and so is slow."


def _plain_methods(whole: bool, departure: str) -> dict[str, Method]:
    return by_name(
        Method("enumerate", partial(plain_move, whole=whole, free_edges=no_edges), "classic"),
        Method("dp", partial(plain_move, whole=whole, free_edges=dp.free_edges), "paper", departure),
        Method("tandem", partial(plain_tandem_move, whole=whole), "ours", departure),
    )


PLAIN_BEST_METHODS = _plain_methods(True, _PLAIN)
PLAIN_METHODS = _plain_methods(False, f"It tries one way to reconnect the tour. {_PLAIN}")
