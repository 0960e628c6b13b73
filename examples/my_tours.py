"""A method and a family of your own, for `finetsp reproduce --config examples/my_tours.yaml`."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray


def solve(points: NDArray[np.float64]) -> float:
    """The length of the shortest pyramidal tour, with one NumPy call per row of the table."""
    row = np.linalg.norm(points[:1] - points[1], axis=1)
    for i in range(2, len(points)):
        to_next = np.linalg.norm(points[:i] - points[i], axis=1)
        row = np.append(row + to_next[-1], (row + to_next[:-1]).min())
    return float((row + np.linalg.norm(points[:-1] - points[-1], axis=1)).min())


def wave(n: int, rng: Generator) -> NDArray[np.float64]:
    """Noisy points along a sine wave."""
    x = np.sort(rng.random(n)) * 20
    return np.column_stack([x, np.sin(x) + rng.normal(scale=0.1, size=n)])
