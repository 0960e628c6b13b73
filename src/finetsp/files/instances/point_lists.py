"""A table of points or places, as an instance."""

from collections.abc import Sequence
from dataclasses import replace

from finetsp.algorithms.model.instance import Instance, great_circle_instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.account import Grid, Reading
from finetsp.files.instances.doubts import doubt_degrees, doubt_first_point, doubt_ids, doubt_precision
from finetsp.files.instances.point_columns import Columns, choose_columns
from finetsp.files.instances.point_layout import find_points
from finetsp.files.numbers import as_ids, require_coordinates, require_id_column
from finetsp.files.remarks import remark
from finetsp.files.tables import Row, Table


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
        remark(f"{error}, so these are read as points in the plane")
        return None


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
        instance = Instance.from_points(coordinates)
        doubt_degrees(coordinates)
    if titles and all(titles):
        across, up = titles[::-1] if instance.is_on_the_globe else titles
        instance = replace(instance, axis_names=(across, up))
    if chosen.name is not None:
        instance = replace(instance, names=tuple(body.texts(chosen.name)))
    if id_columns and not header:
        require_id_column(numbers[:, 0])
        doubt_ids(numbers[:, 0])
    if id_columns:
        instance = replace(instance, ids=as_ids(numbers[:, 0], line_of))
    if not header and len(body[0].cells) == 2:
        doubt_first_point(coordinates, body[0].line)
    doubt_precision(coordinates, lambda: [cell for at in chosen.coordinates.columns for cell in body.texts(at)])
    used = [at for at in (*chosen.coordinates.columns, chosen.id, chosen.name) if at is not None]
    grid = Grid(header, body, used)
    return instance, Reading(table.form, _described(chosen, header), len(body), grids=[grid])
