"""Complete graphs as rows of `from to weight`."""

import re
from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.memory import require_memory
from finetsp.files.account import Grid, Reading
from finetsp.files.cells import is_numeric
from finetsp.files.instances.weights import read_weights
from finetsp.files.tables import Rows, Table, column_name, pick_column

_FROM = r"(from|source|src|origin|start)(_?(id|node|city|name))?|u|i"
_LINES_ABOVE = 3


def _is_edge(cells: list[str]) -> bool:
    if len(cells) < 3 or not all(map(is_numeric, cells[2:])):
        return False
    ends = cells[:2]
    return all(end.isdigit() for end in ends) or not any(map(is_numeric, ends))


def _matrix(body: Rows, ends: list[tuple[str, str]], labels: list[str], column: int) -> Instance:
    require_memory(20 * len(labels) ** 2, f"a matrix of {len(labels):,} vertices")
    index = {label: at for at, label in enumerate(labels)}
    weights = read_weights(body, [column])
    values = np.full((len(labels), len(labels)), np.nan)
    for row, ((tail, head), weight) in enumerate(zip(ends, weights.values[:, 0], strict=True)):
        if not np.isnan(values[index[tail], index[head]]) and values[index[tail], index[head]] != weight:
            raise InputError(f"line {body[row].line}: the edge {tail} - {head} has a second weight")
        values[index[tail], index[head]] = weight
    return weights.instance(np.where(np.isnan(values), values.T, values))


def _weight_column(header: list[str], width: int, wanted: str) -> int:
    if wanted:
        column = pick_column(wanted, header, width, "--columns")
        if column < 2:
            raise InputError(f"--columns: {wanted!r} holds an end of each edge, and not its weight")
        return column
    if width > 3:
        choices = header[2:] or [str(at + 1) for at in range(2, width)]
        listed = ", ".join(choices)[:200]
        raise InputError(f"this list of edges has several weights: {listed}; choose one, as in --columns {choices[0]}")
    return 2


def parse_edge_list(table: Table, wanted: str = "") -> tuple[Instance, Reading] | None:
    """None unless the rows are edges. Rows of `id x y` never repeat their first cell, and edges do."""
    start = next((at for at, row in enumerate(table.rows.first(_LINES_ABOVE + 1)) if _is_edge(row.cells)), None)
    if start is None:
        return None
    body = table.rows.part(start)
    if not all(_is_edge(row.cells) for row in body.shapes()) or len(set(body.texts(0))) == len(body):
        return None
    ends = list(zip(body.texts(0), body.texts(1), strict=True))
    labels = list(dict.fromkeys(end for pair in ends for end in pair))
    pairs = len({frozenset(pair) for pair in ends if pair[0] != pair[1]})
    needed = len(labels) * (len(labels) - 1) // 2
    if pairs < needed:
        is_named = start > 0 and re.fullmatch(_FROM, column_name(table.rows[start - 1].cells[0]))
        if is_named or (2 * pairs > needed > 3 and len(body[0].cells) == 3):
            raise InputError(f"this list of edges has only {pairs} of the {needed} pairs of its {len(labels)} nodes")
        return None
    width = len(body[0].cells)
    header = table.rows[start - 1] if start and len(table.rows[start - 1].cells) == width else None
    column = _weight_column(header.cells if header else [], width, wanted)
    if all(label.isascii() and label.isdigit() and len(label) < 16 for label in labels):
        labels.sort(key=int)
        instance = replace(_matrix(body, ends, labels, column), ids=np.array([int(label) for label in labels]))
    else:
        instance = replace(_matrix(body, ends, labels, column), names=tuple(labels))
    meaning = f"edges as from, to and weight, between {instance.n:,} nodes"
    return instance, Reading(table.form, meaning, len(body), grids=[Grid(header, body, (0, 1, column))])
