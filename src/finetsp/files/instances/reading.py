"""Reading an instance from whichever format its content shows."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Grid, Reading, of_parts, read_file
from finetsp.files.blocks import Block
from finetsp.files.cells import place_of, require_sure_dots
from finetsp.files.containers.bulk import read_in_bulk
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.instances.arrays import parse_arrays
from finetsp.files.instances.drills import drill_table, is_drill_file
from finetsp.files.instances.edge_lists import parse_edge_list
from finetsp.files.instances.geojson import geojson_table, is_geojson
from finetsp.files.instances.matrices import parse_matrix
from finetsp.files.instances.matrix_layout import ROWS_ABOVE, counts_up
from finetsp.files.instances.one_line import instance_lines, is_one_line, one_line_table
from finetsp.files.instances.point_blocks import are_one_list, block_tables, find_blocks, joined_table
from finetsp.files.instances.point_layout import find_named_header
from finetsp.files.instances.point_lists import parse_points
from finetsp.files.instances.tsplib import parse_tsplib
from finetsp.files.sections import is_tsplib
from finetsp.files.source import Source, chosen_part
from finetsp.files.tables import Table
from finetsp.files.text import PathLike

_ALL = "all"


def _with_counts(table: Table, instance: Instance, reading: Reading) -> Reading:
    """Above the data, a row may count the nodes or the rows, or number the columns."""
    lines = []
    for row in table.rows.first(ROWS_ABOVE):
        if reading.grids and row.line >= reading.grids[0].body[0].line:
            break
        cells = list(filter(None, row.cells))
        if set(cells) <= {str(instance.n), str(reading.rows)} or (len(cells) > 1 and counts_up(cells)):
            lines.append(row.line)
    return replace(reading, lines=[*reading.lines, lines], table=table)


def _require_sure_dots(grid: Grid, instance: Instance) -> None:
    """A column of ids is whole, and tells nothing."""
    rows = grid.body.shapes()
    columns = [at for at in grid.columns if instance.layout is None or any("." in row.cell(at) for row in rows)]
    cells = [(row.line, row.cell(at)) for row in rows for at in columns]
    require_sure_dots([cell for _, cell in cells], lambda at: place_of(*cells[at]))


def _from_table(table: Table, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    found = None
    if len(columns) == 1:
        found = parse_edge_list(table, columns[0])
    elif not columns and not globe and find_named_header(table.rows) is None:
        found = parse_matrix(table) or parse_edge_list(table)
    instance, reading = found or parse_points(table, columns, globe)
    for grid in reading.grids if table.dots_may_group else ():
        _require_sure_dots(grid, instance)
    return instance, _with_counts(table, instance, reading)


def _from_blocks(table: Table, columns: Sequence[str], globe: bool, part: str | None) -> tuple[Instance, Reading]:
    blocks = find_blocks(table)
    if not blocks:
        return _from_table(chosen_part({"1": table}, None if part == _ALL else part), columns, globe)
    if part is None and are_one_list(blocks, table):
        return _from_table(table, columns, globe)
    if part is None:
        with suppress(InputError):
            instance, reading = _from_table(table, columns, globe)
            if _is_known_to_be_whole(instance, reading, blocks):
                return instance, reading
    if part == _ALL:
        own = joined_table(table, blocks)
    else:
        own = chosen_part(block_tables(table, blocks), part, f"; or join them with --part {_ALL}")
    instance, reading = _from_table(own, columns, globe)
    return instance, replace(
        reading, table=replace(own, rows=table.rows), aside=[] if part == _ALL else ["the other blocks"]
    )


def _is_known_to_be_whole(instance: Instance, reading: Reading, blocks: list[Block]) -> bool:
    """A matrix of all rows shows it. So do a count of all points, and ids that go on from block to block."""
    if reading.rows < sum(len(block.rows) for block in blocks) - 1:
        return False
    is_counted = any(row.cells == [str(instance.n)] for row in blocks[0].above)
    is_numbered = any(counts_up(reading.grids[0].body.texts(at)) for at in reading.grids[0].columns)
    return instance.layout is None or is_counted or is_numbered


def _from_source(source: Source, columns: Sequence[str], globe: bool, part: str | None) -> tuple[Instance, Reading]:
    if not is_geojson(source.document) and (parts := source.parts()):
        name = chosen_part({name: name for name in parts}, part)
        instance, reading = _from_source(parts[name], columns, globe, None)
        return instance, of_parts(parts, {name: reading})
    text = source.decoded
    if is_one_line(text):
        lines = instance_lines(text)
        instance, reading = _from_table(one_line_table(chosen_part(lines, part)), columns, globe)
        return instance, replace(reading, aside=["the other lines"] if len(lines) > 1 else [])
    if source.arrays or is_tsplib(text) or is_geojson(source.document) or is_drill_file(text):
        return _from_own_format(chosen_part({"1": source}, part), columns, globe)
    table = source.structured_table()
    if table is None and part is None:
        with suppress(InputError):
            if clean := read_in_bulk(text):
                return _from_table(clean, columns, globe)
    return _from_blocks(table or read_delimited(text), columns, globe, part)


def _from_own_format(source: Source, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    if source.arrays:
        return parse_arrays(source.arrays, columns, globe)
    if is_geojson(source.document):
        return _from_table(geojson_table(source.document), columns, globe)
    if not is_tsplib(source.text):
        return _from_table(drill_table(source.text), columns, globe)
    if columns or globe:
        raise InputError("a TSPLIB file names its own metric; --columns and --globe are for lists of points")
    return parse_tsplib(source.text)


def read_instance(
    path: PathLike, *, columns: Sequence[str] = (), globe: bool = False, part: str | int | None = None
) -> Instance:
    """Read a TSPLIB file, a list of points or of edges, or a matrix; "-" is standard input. See docs/formats.md.

    Vertices are numbered from 0 in the file's order, and `Instance.ids` keeps the file's own ids.
    `columns` names the two columns of coordinates, or numbers them from 1, where their names do not tell. For a list
    of edges, it names the one column of weights.
    `globe` says that they are latitude and longitude.
    `part` chooses one block, sheet or member of a file, by its name or its number from 1. "all" joins blocks of points.

    Raises
    ------
    InputError
        With the file, the place and the cause, if the file cannot be used.
    """
    wanted = [str(column) for column in columns]
    return read_file(path, lambda source: _from_source(source, wanted, globe, None if part is None else str(part)))
