"""Local search with a full vectorised search for every move: Θ(n²) per 2-move, and Θ(n³) per 3-move."""

from finetsp.algorithms.kopt import dp
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.repeated.steps import Steps, steps_by
from finetsp.algorithms.runtime.jit import Array


def start(instance: Instance, order: Array, k: int) -> Steps:
    return steps_by(instance, order, lambda order: dp.search(instance, order, k))
