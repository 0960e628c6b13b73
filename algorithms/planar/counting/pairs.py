"""The edges of a tour as points in R⁴, and the one test of whether two of them make an improving move."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.model.move import discounted
from finetsp.algorithms.model.plane import Plane, edge_lengths
from finetsp.algorithms.runtime.jit import BOUNDS_CHECKED, Array, inline
from finetsp.algorithms.runtime.simd import call_llvm, in_every_lane, vector_at

# The rows of an array with a column per edge. The last is what removing the edge counts for.
TAIL_X, TAIL_Y, HEAD_X, HEAD_Y, LENGTH = range(5)
ROWS = 5
BATCH = 4  # Edges that are tested at once. It is the same on every processor, and so are the counted steps.


def lifted_edges(instance: Instance, order: Array) -> Array:
    x, y = instance.weights.x[order], instance.weights.y[order]
    lengths = edge_lengths(Plane(x, y, 0), np.arange(len(order)))
    return np.array([x, y, np.roll(x, -1), np.roll(y, -1), discounted(lengths)])


@intrinsic
def _improving_in_batch(typing: Any, edge: Any, others: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        own = [in_every_lane(builder, builder.extract_value(arguments[0], row), BATCH) for row in range(ROWS)]
        array = context.make_array(others)(context, builder, arguments[1])
        width = builder.extract_value(array.shape, 1)
        starts = [builder.add(builder.mul(width, width.type(row)), arguments[2]) for row in range(ROWS)]
        theirs = [builder.load(vector_at(builder, array.data, at, BATCH), align=1) for at in starts]

        def distance(x: int, y: int) -> Any:
            dx, dy = builder.fsub(own[x], theirs[x]), builder.fsub(own[y], theirs[y])
            square = builder.fadd(builder.fmul(dx, dx), builder.fmul(dy, dy))
            return call_llvm(builder, f"llvm.sqrt.v{BATCH}f64", square.type, [square])

        added = builder.fadd(distance(TAIL_X, TAIL_Y), distance(HEAD_X, HEAD_Y))
        improves = builder.fcmp_ordered("<", added, builder.fadd(own[LENGTH], theirs[LENGTH]))
        return builder.ctpop(builder.zext(builder.bitcast(improves, ir.IntType(BATCH)), ir.IntType(64)))

    return types.int64(edge, others, types.intp), generate


@inline
def count_improving(edges: Array, e: int, others: Array, start: int, batches: int) -> int:
    """How many of the other edges, in these batches from `start` on, make an improving move with edge e.

    The compiler would finish a short run in scalar steps, and runs here are a few edges long.
    """
    if BOUNDS_CHECKED and not 0 <= start <= start + batches * BATCH <= others.shape[1]:
        raise IndexError("a batch lies outside its array")
    at = np.uint64(e)
    edge = edges[TAIL_X, at], edges[TAIL_Y, at], edges[HEAD_X, at], edges[HEAD_Y, at], edges[LENGTH, at]
    found = 0
    for batch in range(batches):
        found += _improving_in_batch(edge, others, start + batch * BATCH)
    return found


@inline
def batches_for(edges: int) -> int:
    return (edges + BATCH - 1) // BATCH


@inline
def close_run(edges: Array, stop: int) -> None:
    """Fill the last batch of a run with edges that improve nothing."""
    for at in range(stop, stop + BATCH):
        edges[LENGTH, at] = -np.inf
