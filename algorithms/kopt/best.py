"""The best move that a search has seen so far."""

from dataclasses import dataclass
from typing import Any

from finetsp.algorithms.kopt.signatures import Signature
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import Move, move_at
from finetsp.algorithms.runtime.jit import Array


@dataclass
class Best:
    cost: Any = 0  # Added less discounted removed weight: negative for an improving move.
    cuts: tuple[int, ...] = ()
    signature: Signature = ()

    def offer(self, cost: Any, cuts: Any, signature: Any) -> None:
        if cost < self.cost:
            self.cost, self.cuts, self.signature = cost, tuple(map(int, cuts)), tuple(map(int, signature))

    def move(self, instance: Instance, order: Array) -> Move | None:
        return move_at(instance, order, self.cuts, self.signature) if self.cuts else None
