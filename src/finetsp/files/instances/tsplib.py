"""Symmetric instances in TSPLIB format."""

from dataclasses import replace
from itertools import compress

import numpy as np

from finetsp.algorithms.model.checks import symmetric
from finetsp.algorithms.model.instance import Instance, tsplib_instance
from finetsp.algorithms.model.metrics import TSPLIB_METRICS
from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.algorithms.runtime.jit import Array
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.files.account import Reading
from finetsp.files.numbers import (
    Passage,
    as_ids,
    as_int64,
    exact_integers,
    may_be_rounded,
    read_rows,
    read_stream,
    require_coordinates,
    require_exact,
)
from finetsp.files.sections import Document, split_document
from finetsp.files.text import excerpt

# Read row by row, each format fills the upper or the lower triangle, with or without the diagonal.
_TRIANGLES = {
    "UPPER_ROW": ("upper", False),
    "LOWER_COL": ("upper", False),
    "UPPER_DIAG_ROW": ("upper", True),
    "LOWER_DIAG_COL": ("upper", True),
    "LOWER_ROW": ("lower", False),
    "UPPER_COL": ("lower", False),
    "LOWER_DIAG_ROW": ("lower", True),
    "UPPER_DIAG_COL": ("lower", True),
}
_EXACT = ("EXACT_2D",)  # LKH's name for unrounded distances.
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")


def parse_tsplib(text: str) -> tuple[Instance, Reading]:
    document = split_document(text)
    kind = document.word("TYPE", "TSP")
    if kind != "TSP":
        raise InputError(f"TYPE {excerpt(kind)} is not supported; an instance must be a symmetric TSP")
    for section in document.sections:
        if section not in _SECTIONS:
            raise InputError(f"{excerpt(section)} is not supported")
    metric = document.word("EDGE_WEIGHT_TYPE")
    if not metric:
        raise InputError("EDGE_WEIGHT_TYPE is missing; for points in the plane, add 'EDGE_WEIGHT_TYPE : EUC_2D'")
    require_known("EDGE_WEIGHT_TYPE", metric[:40], [*TSPLIB_METRICS, *_EXACT, "EXPLICIT"])
    instance = _explicit(document) if metric == "EXPLICIT" else _with_coordinates(document, metric)
    used = ["EDGE_WEIGHT_SECTION", _drawn_section(document)] if metric == "EXPLICIT" else ["NODE_COORD_SECTION"]
    lines = [document.sections[name].lines() for name in used if name]
    meaning = f"{instance.n:,} nodes in {metric}"
    return instance, Reading("a TSPLIB file", meaning, instance.n, [document.standard_lines, *lines])


def _with_coordinates(document: Document, metric: str) -> Instance:
    if metric in _EXACT:
        ids, coordinates = _nodes(document, "NODE_COORD_SECTION", 2)
        return replace(Instance.from_points(coordinates), ids=ids)
    ids, coordinates = _nodes(document, "NODE_COORD_SECTION", TSPLIB_METRICS[metric][1])
    return replace(tsplib_instance(metric, coordinates), ids=ids)


def _section(document: Document, name: str) -> Passage:
    if name not in document.sections:
        raise InputError(f"{name} is missing")
    return document.sections[name]


def _nodes(document: Document, name: str, dimensions: int) -> tuple[Array, Array]:
    passage, n = _section(document, name), document.dimension()
    rows = read_rows(passage, 1 + dimensions)
    if n is not None and len(rows) != n:
        raise InputError(f"DIMENSION is {n}, but {name} has {len(rows)} nodes")
    if not len(rows):
        raise InputError(f"{name} has no nodes")
    require_exact(rows, passage.text.split)
    return as_ids(rows[:, 0], passage.line_of_row), require_coordinates(rows[:, 1:], passage.line_of_row)


def _explicit(document: Document) -> Instance:
    n, layout = document.dimension(), document.word("EDGE_WEIGHT_FORMAT")
    if n is None or not layout:
        raise InputError(f"{'DIMENSION' if n is None else 'EDGE_WEIGHT_FORMAT'} is missing")
    require_known("EDGE_WEIGHT_FORMAT", layout[:40], ["FULL_MATRIX", *_TRIANGLES])
    instance = Instance.from_matrix(_matrix(_section(document, "EDGE_WEIGHT_SECTION"), layout, n))
    name = _drawn_section(document)
    if not name:
        return instance
    solid = name == "NODE_COORD_SECTION" and document.word("NODE_COORD_TYPE") == "THREED_COORDS"
    ids, coordinates = _nodes(document, name, 3 if solid else 2)
    return replace(instance, ids=np.sort(ids), layout=coordinates[np.argsort(ids), :2])


def _drawn_section(document: Document) -> str:
    return next((name for name in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION") if name in document.sections), "")


def _matrix(passage: Passage, layout: str, n: int) -> Array:
    half, has_diagonal = _TRIANGLES.get(layout, ("full", True))
    expected = n * n if half == "full" else n * (n + 1 if has_diagonal else n - 1) // 2
    values = read_stream(passage)
    if len(values) != expected:
        raise InputError(f"DIMENSION {n} in {layout} takes {expected} weights, but the file has {len(values)}")
    require_memory(20 * n * n, f"a matrix of {n:,} vertices")
    cells = np.ones((n, n), bool) if half == "full" else np.tri(n, k=0 if has_diagonal else -1, dtype=bool)
    cells = cells.T if half == "upper" else cells
    wanted = ~np.eye(n, dtype=bool)[cells]
    if not np.isfinite(values[wanted]).all():
        i, j = np.argwhere(cells)[np.argmax(wanted & ~np.isfinite(values))] + 1
        raise InputError(f"the weight between nodes {i} and {j} is not finite (NaN or infinity)")
    weights = values[wanted]
    is_whole = (weights == np.floor(weights)).all()
    if is_whole and may_be_rounded(weights):
        weights = as_int64(exact_integers(compress(passage.text.split(), wanted), weights))
    elif is_whole:
        weights = weights.astype(np.int64)
    else:
        require_exact(weights, passage.text.split)
    matrix = np.zeros((n, n), weights.dtype)
    np.fill_diagonal(cells, False)
    matrix[cells] = weights
    if half != "full":
        return matrix + matrix.T
    return symmetric(matrix, first=1)
