"""Distance matrices in a table: bare or labelled, full or triangular, with or without the diagonal."""

from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.checks import symmetric
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Grid, Reading
from finetsp.files.cells import is_label, is_missing, is_numeric, is_plain
from finetsp.files.instances.matrix_layout import MatrixLayout, counts_up, find_matrix
from finetsp.files.instances.weights import read_weights
from finetsp.files.numbers import as_ids
from finetsp.files.tables import Row, Rows, Table, is_total
from finetsp.files.text import excerpt, naming


def is_distances(values: Array) -> bool:
    """Whether a square of numbers is more likely a matrix than rows of `id x y`."""
    return values.shape == (3, 3) and not values.diagonal().any() and np.allclose(values, values.T, 1e-12, 0)


def _in_the_rows_order(values: Array, columns: list[str], labels: list[str]) -> Array:
    if not labels or not columns or labels == columns:
        return values
    spelt = {label.casefold(): label for label in labels} | {label: label for label in labels}
    columns = [spelt.get(name) or spelt.get(name.casefold(), name) for name in columns]
    if sorted(labels) == sorted(columns):
        return values if labels == columns else values[:, [columns.index(label) for label in labels]]
    if counts_up(labels) or counts_up(columns):
        return values
    stray = min(set(columns) ^ set(labels), default=columns[0])
    raise InputError(f"this is a square matrix, but its rows and columns differ in the name {excerpt(stray)}")


def _right_aligned(values: Array) -> Array:
    """A ragged upper triangle has its gaps at the right: each row starts at the diagonal, or just after it."""
    for shift in (0, 1):
        if np.array_equal(np.isnan(values), np.tri(len(values), k=shift - 1, dtype=bool)[:, ::-1]):
            return np.array([np.roll(row, at + shift) for at, row in enumerate(values)])
    return values


def _with_diagonal(triangle: Array) -> Array:
    """A triangle's edge is its diagonal only if it is all one value. Otherwise it has one node more than rows."""
    edge = triangle.diagonal()
    if np.isnan(edge).any() or (edge == edge[0]).all():
        return triangle
    n = len(triangle) + 1
    values = np.full((n, n), np.nan)
    if np.isnan(triangle[0, -1]):
        values[1:, :-1] = triangle
    else:
        values[:-1, 1:] = triangle
    return values


def _filled(values: Array) -> tuple[Array, str]:
    """The full matrix, and the name of the shape that it had."""
    if not np.isnan(values).any():
        for half, name in ((np.tril, "an upper"), (np.triu, "a lower")):
            if len(values) > 3 and not half(values[:4, :4]).any() and not half(values).any() and values.any():
                return values + values.T, f"{name} triangle, padded with zeros,"
        return values, "a matrix"
    values = _right_aligned(values)
    gaps = np.isnan(values) & ~np.eye(len(values), dtype=bool)
    if 2 * gaps.sum() != len(values) * (len(values) - 1):
        return values, "a matrix"
    whole = _with_diagonal(values)
    shape = "a triangle" if whole is values else "a triangle without its diagonal"
    return np.where(np.isnan(whole), whole.T, whole), shape


def _are_three_points(layout: MatrixLayout) -> bool:
    """Three rows of three are points with ids, unless they look like distances."""
    values, _ = _filled(layout.body.numbers(layout.weights, is_missing))
    if len(values) != 3 or layout.row_labels or is_distances(np.where(np.isnan(values), 0, values)):
        return False
    if not values.diagonal().any() and not counts_up(layout.body.texts(0)):
        symmetric(values, first=1)  # It names the fault of a matrix.
    return True


def _labelled(instance: Instance, layout: MatrixLayout) -> Instance:
    labels, line = layout.row_labels or layout.column_labels, layout.body[0].line
    if not labels:
        return instance
    if len(labels) != instance.n:
        raise InputError(f"line {line}: this triangle has no diagonal, so one node has no name; add a row for it")
    if not all(map(is_numeric, labels)):
        return replace(instance, names=tuple(labels))
    ids = Rows([Row(line, labels)]).numbers(range(len(labels)))[0]
    return replace(instance, ids=as_ids(ids, lambda row: layout.body[row].line))


def _is_matrix_of_two(rows: Rows) -> bool:
    if len(rows) != 2 or not all(len(row.cells) == 2 and all(map(is_plain, row.cells)) for row in rows):
        return False
    (first, there), (back, second) = rows.numbers([0, 1]).tolist()
    return bool(first == second == 0 and there == back != 0)


def parse_matrix(table: Table) -> tuple[Instance, Reading] | None:
    """None unless the rows are a matrix."""
    rows = table.rows
    if len(rows) > 1 and (is_total(rows[-1]) or rows[-1].cells[0].upper() == "EOF"):
        rows = rows.part(0, -1)
    if _is_matrix_of_two(rows):
        advice = "for points, say --columns 1,2, and write a matrix as TSPLIB"
        raise InputError(f"these two rows may be a matrix or two points; {advice}")
    layout = find_matrix(rows)
    if layout is None:
        return None
    n = len(layout.body)
    if n == 3 and any(is_label(row.cell(column)) for row in layout.body for column in layout.weights):
        return None
    if n == 3 and _are_three_points(layout):
        return None
    weights = read_weights(layout.body, layout.weights, is_missing)
    values, shape = _filled(_in_the_rows_order(weights.values, layout.column_labels, layout.row_labels))
    with naming(f"lines {layout.body[0].line} to {layout.body[-1].line}"):
        instance = weights.instance(values)
    instance = _labelled(instance, layout)
    columns = [*layout.weights, layout.label_column] if layout.row_labels else layout.weights
    grid = Grid(layout.heading, layout.body, columns)
    return instance, Reading(table.form, f"{shape} of {instance.n:,} nodes", n, grids=[grid])
