"""The weights in a table's cells. Integers stay exact, also where a float would round them."""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from finetsp.algorithms.model.checks import symmetric
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.numbers import as_int64, exact_integers, has_large_integers, may_be_rounded, require_exact
from finetsp.files.tables import Rows


class Weights(NamedTuple):
    """Floats that can be arranged into a matrix, with NaN for gaps. For huge integers, they index `exact`.

    Either way 0 stands for 0, and equal floats for equal weights.
    """

    values: Array
    exact: Sequence[int] = ()

    def instance(self, matrix: Array) -> Instance:
        """From these values as a matrix. Whole numbers become integers. Messages count from 1, as people do."""
        np.fill_diagonal(matrix, 0)
        if not np.isfinite(matrix).all():
            i, j = np.argwhere(~np.isfinite(matrix))[0] + 1
            raise InputError(f"this is a square matrix, and its weight ({i}, {j}) is missing or not finite")
        if self.exact:
            matrix = as_int64([self.exact[int(code)] for code in matrix.flat]).reshape(matrix.shape)
        elif (matrix == np.floor(matrix)).all() and not may_be_rounded(matrix):
            matrix = matrix.astype(np.int64)
        if matrix.min() == -1 and (matrix[matrix < 0] == -1).all() and matrix.max() > 1:
            advice = "write a large number there. If it is a weight, save the matrix as TSPLIB or .npy"
            raise InputError(f"-1 may be a weight, or mean that there is no road. For no road, {advice}")
        return Instance.from_matrix(symmetric(matrix, first=1))


def read_weights(body: Rows, columns: Sequence[int], is_gap: Callable[[str], bool] | None = None) -> Weights:
    values = body.numbers(columns, is_gap)
    if not may_be_rounded(values):
        return Weights(values)
    is_known = np.isfinite(values)
    known = values[is_known]
    words = list(compress((row.cell(column) for row in body for column in columns), is_known.flat))
    if (known != np.floor(known)).any() or not has_large_integers(words):
        require_exact(known, lambda: words)
        return Weights(values)
    codes = {0: 0}
    values[is_known] = [codes.setdefault(integer, len(codes)) for integer in exact_integers(words, known)]
    return Weights(values, list(codes))
