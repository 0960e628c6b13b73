"""Tour files: TSPLIB's, Concorde's .sol and edge lists, routes with arrows, and bare lists."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from finetsp.algorithms.model.checks import as_order
from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Reading, read_file
from finetsp.files.cells import is_plain, with_plain_digits
from finetsp.files.numbers import Passage, are_ids, read_stream
from finetsp.files.sections import is_tsplib, split_document
from finetsp.files.source import Source
from finetsp.files.text import PathLike, excerpt, naming
from finetsp.files.tour_names import vertices_by_name
from finetsp.files.tour_texts import (
    column_of_nodes,
    has_arrows,
    numbers_in,
    stops_in_columns,
    tour_member,
    vertices_by_coordinates,
)
from finetsp.files.writing import write_text

_BY_IDS = Reading("a tour", "by ids", 0)


class _Listing(NamedTuple):
    nodes: Array
    used: Reading
    stated: int | None = None  # How many there are said to be.
    is_concordes: bool = False  # Concorde numbers the nodes from 0, whatever their ids.


def _tsplib_listing(text: str) -> _Listing:
    document = split_document(text)
    if "TOUR_SECTION" not in document.sections:
        raise InputError(f"TOUR_SECTION is missing from this file of TYPE {excerpt(document.word('TYPE'))}")
    section = document.sections["TOUR_SECTION"]
    return _Listing(
        _listed(section), replace(_BY_IDS, lines=[section.lines(), document.standard_lines]), document.dimension()
    )


def _without_length(passage: Passage, instance: Instance) -> Passage:
    """The first or the last line may hold the tour's length. It does if it is no node, and the rest has them all."""
    lines = passage.text.strip().split("\n")
    first = passage.line + passage.text.count("\n", 0, len(passage.text) - len(passage.text.lstrip()))
    for other, rest, start in ((lines[0], lines[1:], first + 1), (lines[-1], lines[:-1], first)):
        words, number = re.findall(r"[^\s,;\[\]]+", " ".join(rest)), re.findall(r"[-+]?\d[\d.e+]*", other)[:1]
        is_short = len(other.split()) <= 3 and number and is_plain(number[0])
        if not is_short or len(set(words) - {"-1"}) != instance.n:
            continue
        is_no_id = float(number[0]) not in (-1, 0, instance.n) and float(number[0]) not in instance.ids
        is_marked = "." in number[0] and not any("." in word for word in words)
        has_a_flag = other.split()[1:] in (["0"], ["1"]) and len(rest) == 1  # Whether it is proven optimal.
        if is_no_id or is_marked or has_a_flag:
            return Passage("\n".join(rest), start)
    return passage


def _listing(text: str, instance: Instance | None, is_sol: bool) -> _Listing:
    if is_tsplib(text):
        return _tsplib_listing(text)
    edges = _edge_list(text)
    if edges is not None:
        used = replace(_BY_IDS, meaning="by ids, and not by the edges' lengths", lines=[Passage(text).lines()])
        return _Listing(edges, used, len(edges), True)
    passage, grid = numbers_in(text, instance), None
    if instance:
        passage = _without_length(passage, instance)
        is_a_table = len(re.findall(r"[^\s,;]+", passage.text)) > instance.n + 3 and not has_arrows(text)
        grid = column_of_nodes(text, instance.n) if is_a_table else None
    if grid:
        (column,) = grid.columns
        passage = Passage("\n".join(grid.body.texts(column)), grid.body[0].line)
        used = replace(_BY_IDS, meaning=f"by the ids in column {column + 1}", grids=[grid])
    else:
        used = replace(_BY_IDS, lines=[[line for line, _ in passage.rows()]])
    nodes = _listed(passage)
    if not has_arrows(text) and _starts_with_count(nodes, instance, is_sol):
        return _Listing(nodes[1:], used, int(nodes[0]), True)
    return _Listing(nodes, used)


def _by_ids(listing: _Listing, instance: Instance | None) -> Array:
    nodes, _, stated, is_concordes = listing
    if len(nodes) > 1 and nodes[0] == nodes[-1] and len(nodes) != (instance.n if instance else stated):
        nodes = nodes[:-1]
    if instance and stated not in (None, instance.n):
        raise InputError(f"the tour is for {stated} nodes, but the instance has {instance.n}")
    if stated and stated > 2 * len(nodes) + 1000:
        raise InputError(f"the tour is said to have {stated} nodes, but has {len(nodes)}")
    return _to_vertices(nodes, instance, stated or len(nodes), by_position=is_concordes and nodes.min() == 0)


class ListedTour(NamedTuple):
    order: Array
    counts_from_zero: bool  # Whether its file numbers the nodes so, though their ids are others.


def _by_places(vertices: list[int], instance: Instance) -> ListedTour:
    is_closed = len(vertices) > 1 and vertices[0] == vertices[-1]
    labels = np.array(instance.names) if instance.names else instance.ids
    return ListedTour(as_order(vertices[:-1] if is_closed else vertices, instance.n, labels), False)


def _from_text(text: str, instance: Instance | None, is_sol: bool) -> tuple[ListedTour, Reading]:
    """Stops that have coordinates may have labels of their own. If those are the instance's, the two must agree."""
    stops = stops_in_columns(text, instance) if instance and not is_tsplib(text) else None
    if instance is None or stops is None:
        return _from_labels(text, instance, is_sol)
    vertices, grid = stops
    try:
        tour, reading = _from_labels(text, instance, is_sol)
    except InputError:
        return _by_places(vertices, instance), Reading("a tour", "by coordinates", instance.n, grids=[grid])
    differs = np.any(np.asarray(instance.layout)[tour.order] != np.asarray(instance.layout)[vertices], axis=1)
    if differs.any():
        line = grid.body[int(np.argmax(differs))].line
        raise InputError(
            f"line {line}: its id or name is not that of the point at its coordinates; delete one of the two"
        )
    return tour, reading


def _from_labels(text: str, instance: Instance | None, is_sol: bool) -> tuple[ListedTour, Reading]:
    if instance and (named := vertices_by_name(text, instance)):
        vertices, grid = named
        return _by_places(vertices, instance), Reading("a tour", "by names", instance.n, grids=[grid])
    text = with_plain_digits(text)
    if instance and (placed := vertices_by_coordinates(text, instance)):
        return _by_places(placed, instance), Reading("a tour", "by coordinates", instance.n, [Passage(text).lines()])
    listing = _listing(text, instance, is_sol)
    order = _by_ids(listing, instance)
    is_renumbered = instance is not None and not np.array_equal(instance.ids[order], listing.nodes[: len(order)])
    return ListedTour(order, is_renumbered), replace(listing.used, rows=len(order))


def _from_source(source: Source, instance: Instance | None, is_sol: bool) -> tuple[ListedTour, Reading]:
    content = source.document if source.text.lstrip().startswith("{") else None
    if isinstance(content, list) and any(isinstance(item, dict) for item in content):
        raise InputError("expected one JSON object, with a member 'tour'")
    if not isinstance(content, dict):
        return _from_text(source.text, instance, is_sol)
    key = tour_member(content)
    tour, reading = _from_text("\n".join(map(str, content[key])), instance, is_sol)
    return tour, replace(reading, members=[key], is_of_document=True)


def read_listed_tour(path: PathLike, instance: Instance | None) -> ListedTour:
    return read_file(path, lambda source: _from_source(source, instance, ".sol" in Path(path).suffixes))


def read_tour(path: PathLike, instance: Instance | None = None) -> Array:
    """Read a tour, as vertices numbered from 0.

    Pass the instance if the tour lists names, or if its file's ids are not simply 1 to n in order. Without it,
    ids count from 1, or from 0 if a 0 is among them.
    """
    return read_listed_tour(path, instance).order


def _listed(passage: Passage) -> Array:
    values = read_stream(Passage(re.sub(r'[,;"\[\](){}]', " ", passage.text), passage.line))
    while len(values) and values[-1] == -1:
        values = values[:-1]
    if not len(values):
        raise InputError("the tour has no nodes")
    if (values == -1).any():
        line = next((line for line, words in passage.rows() if "-1" in words), passage.line)
        raise InputError(f"line {line}: more nodes follow the closing -1; a file must hold one tour")
    if not are_ids(values).all():
        raise InputError(f"vertex {values[~are_ids(values)][0]:g} of the tour is not a whole number")
    return values.astype(np.int64)


def _edge_list(text: str) -> Array | None:
    """Concorde's linkern writes `n n`, and then a line `from to length` for each edge, in the tour's order."""
    if not re.match(r"\s*(\d+)[ \t]+\1[ \t]*\n\s*\d+[ \t]+\d+[ \t]+\S+[ \t]*(\n|$)", text):
        return None
    values = read_stream(Passage(text))
    if len(values) != 2 + 3 * values[0]:
        raise InputError(f"the edge list is said to have {values[0]:.0f} edges, but has {(len(values) - 2) // 3}")
    tails, heads = values[2::3], values[3::3]
    if not are_ids(tails).all() or (heads != np.roll(tails, -1)).any():
        raise InputError("the edges do not follow one another along a closed tour")
    return tails.astype(np.int64)


def _starts_with_count(listed: Array, instance: Instance | None, is_sol: bool) -> bool:
    """Concorde writes n and then 0 to n - 1, which could also be read as a bare tour of n + 1 nodes."""
    first, rest = int(listed[0]), listed[1:]
    if is_sol and len(rest) and rest.min() == 0:
        return True
    closed = len(rest) > 1 and rest[0] == rest[-1]
    if first < 1 or first != len(rest) - closed or (instance and instance.n != first):
        return False
    return rest[-1] != first or closed or (len(rest) > 1 and first in rest[:-1])


def _to_vertices(listed: Array, instance: Instance | None, n: int, by_position: bool) -> Array:
    from_zero = np.arange(instance.n if instance else n)
    ids = instance.ids if instance else from_zero + (listed.min() != 0)
    if by_position or (0 not in ids and np.array_equal(np.sort(listed), from_zero)):
        ids = from_zero
    by_id = np.argsort(ids)
    vertices = by_id[np.minimum(np.searchsorted(ids, listed, sorter=by_id), len(ids) - 1)]
    if (ids[vertices] != listed).any():
        unseen = np.setdiff1d(ids, listed)
        raise InputError(
            f"vertex {listed[ids[vertices] != listed][0]} of the tour is out of range: "
            f"it is not one of the {len(ids)} node ids from {ids.min()} to {ids.max()}"
            + (f", and vertex {unseen[0]} is missing" if len(unseen) else "")
        )
    return as_order(vertices, len(ids), ids)


def write_tour(path: PathLike, order: ArrayLike, instance: Instance | None = None) -> None:
    """Write a TSPLIB tour, with the instance's ids if it is given and otherwise with ids from 1."""
    vertices = as_order(order, instance.n if instance else None)
    ids = instance.ids[vertices] if instance else vertices + 1
    name = re.sub(r"[^\w.-]", "_", Path(path).name, flags=re.ASCII)
    lines = [
        f"NAME : {name}",
        "TYPE : TOUR",
        f"DIMENSION : {len(ids)}",
        "TOUR_SECTION",
        *map(str, ids.tolist()),
    ]
    with naming(path):
        write_text(path, "\n".join([*lines, "-1", "EOF", ""]))
