"""A table of points or places, as an instance."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from finetsp.algorithms.model.instance import Instance, great_circle_instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Grid, Reading
from finetsp.files.instances.point_columns import Columns, choose_columns, names_coordinates
from finetsp.files.instances.point_layout import find_points
from finetsp.files.numbers import as_ids, require_coordinates, require_exact, require_id_column
from finetsp.files.tables import Row, Table
from finetsp.files.writing import text_of_cell

_FEW, _SAMPLE = 4, 1000


def _described(chosen: Columns, header: Row | None) -> str:
    roles = ["latitude (degrees)", "longitude (degrees)"] if chosen.coordinates.globe else ["x", "y"]
    columns = zip([*roles, "id", "name"], [*chosen.coordinates.columns, chosen.id, chosen.name], strict=True)
    parts = []
    for role, column in columns:
        if column is not None:
            title = header.cell(column) if header else ""
            parts.append(f"{role} from {title!r}" if title else f"{role} from column {column + 1}")
    return ", ".join(parts)


def _on_the_globe(coordinates: Array, titles: list[str], wanted: Sequence[str], globe: bool) -> Instance | None:
    """None if the columns are only named like degrees, and the user has asked for them all the same."""
    try:
        return great_circle_instance(coordinates)
    except InputError as error:
        if globe:
            raise
        if not wanted:
            raise InputError(f"{error}; to read points in the plane, say --columns {','.join(titles)}") from None
        return None


def _look_like_places(points: Array) -> bool:
    """Made-up points start at the origin or lie around it. Places lie away from it, or span the globe's wide shape."""
    low, high = points.min(axis=0), points.max(axis=0)
    largest = np.maximum(-low, high)
    are_in_range = largest.min() <= 90 and 5 < largest.max() <= 180
    are_away = (np.maximum(low, -high) > 0.7 * (high - low)).any()
    span_the_globe = largest.max() > 100 and largest.max() > 1.5 * largest.min() and (low < 0).any()
    are_precise = np.mean(points[:_SAMPLE].round(1) != points[:_SAMPLE]) > 0.5
    return bool(len(points) >= _FEW and are_in_range and (are_away or span_the_globe) and are_precise)


def _require_a_numbering(ids: Array) -> None:
    if np.ptp(ids) + 1 != len(ids) and (np.diff(ids) < 0).any():
        advice = "if it is x, say --columns 1,2, and if it holds ids, say --columns 2,3"
        raise InputError(f"the first of three unnamed columns does not number the rows; {advice}")


def _require_a_first_point(points: Array, line: int) -> None:
    """Two whole numbers above the points may be their count and dimension, or the size of a picture."""
    first, others = points[0], points[1:]
    if len(others) < _FEW or (first % 1).any():
        return
    has_fractions = np.mean(others[:_SAMPLE] % 1 > 0) > 0.5
    is_a_count = (first[0] == len(others) and first[1] in (2, 3)) or (len(others) in first and has_fractions)
    is_a_frame = (has_fractions or not (first % 10).any()) and (others >= 0).all() and (others < first).all()
    if is_a_count or is_a_frame:
        meaning = "the number of points" if is_a_count else "the size of a picture"
        raise InputError(f"line {line} may hold {meaning}; if so, delete it, and if it is a point, say --columns 1,2")


def parse_points(table: Table, wanted: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    header, body = find_points(table)
    chosen = choose_columns(header, body, wanted, globe)

    def line_of(row: int) -> int:
        return body[row].line

    id_columns = [] if chosen.id is None else [chosen.id]
    numbers = body.numbers([*id_columns, *chosen.coordinates.columns])
    coordinates = require_coordinates(numbers[:, -2:], line_of)
    titles = [header.cell(at) for at in chosen.coordinates.columns] if header else []
    instance = None
    if chosen.coordinates.globe:
        instance = _on_the_globe(coordinates, titles, wanted, globe)
    if instance is None:
        chosen = chosen._replace(coordinates=chosen.coordinates._replace(globe=False))
        if not wanted and not (header and names_coordinates(header.cells)) and _look_like_places(coordinates):
            columns = ",".join(str(at + 1) for at in chosen.coordinates.columns)
            raise InputError(
                f"these may be latitudes and longitudes; say --globe, or for the plane --columns {columns}"
            )
        instance = Instance.from_points(coordinates)
    if titles and all(titles):
        across, up = titles[::-1] if instance.is_on_the_globe else titles
        instance = replace(instance, axis_names=(across, up))
    if chosen.name is not None:
        instance = replace(instance, names=tuple(map(text_of_cell, body.texts(chosen.name))))
    if id_columns and not header:
        require_id_column(numbers[:, 0])
    if id_columns and not header and not wanted:
        _require_a_numbering(numbers[:, 0])
    if id_columns:
        instance = replace(instance, ids=as_ids(numbers[:, 0], line_of))
    if not header and not wanted and len(body[0].cells) == 2:
        _require_a_first_point(coordinates, body[0].line)
    require_exact(coordinates, lambda: [cell for at in chosen.coordinates.columns for cell in body.texts(at)])
    used = [at for at in (*chosen.coordinates.columns, chosen.id, chosen.name) if at is not None]
    grid = Grid(header, body, used)
    return instance, Reading(table.form, _described(chosen, header), len(body), grids=[grid])
