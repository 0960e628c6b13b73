"""Reading an instance from whichever format its content shows."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.account import Reading, read_file
from finetsp.files.blocks import split_blocks
from finetsp.files.cells import is_numeric
from finetsp.files.containers.bulk import read_in_bulk
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.instances.arrays import parse_arrays
from finetsp.files.instances.drills import drill_table, is_drill_file
from finetsp.files.instances.edge_lists import parse_edge_list
from finetsp.files.instances.geojson import geojson_table, is_geojson
from finetsp.files.instances.matrices import parse_matrix
from finetsp.files.instances.matrix_layout import ROWS_ABOVE, counts_up
from finetsp.files.instances.one_line import is_one_line, one_line_table
from finetsp.files.instances.point_layout import find_named_header
from finetsp.files.instances.point_lists import parse_points
from finetsp.files.instances.tsplib import parse_tsplib
from finetsp.files.remarks import remark, remarks_if_read
from finetsp.files.sections import is_tsplib
from finetsp.files.source import Source
from finetsp.files.tables import Row, Rows, Table
from finetsp.files.text import PathLike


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


def _from_table(table: Table, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    found = None
    if len(columns) == 1:
        found = parse_edge_list(table, columns[0])
    elif not columns and not globe and find_named_header(table.rows) is None:
        found = parse_matrix(table) or parse_edge_list(table)
    instance, reading = found or parse_points(table, columns, globe)
    return instance, _with_counts(table, instance, reading)


def _has_a_number(row: Row) -> bool:
    return any(map(is_numeric, row.cells))


def _first_of_several_matrices(table: Table) -> tuple[Instance, Reading] | None:
    """Each has its own heading. An empty line or a comment would not do: the top of a triangle is a triangle too."""
    blocks = split_blocks(table.rows, [], _has_a_number)
    if sum(len(block.rows) > 2 for block in blocks) < 2 or not all(block.above for block in blocks):
        return None
    first = replace(table, rows=Rows(blocks[0].above + blocks[0].rows))
    with suppress(InputError), remarks_if_read():
        found = parse_matrix(first) if len(blocks[0].above[-1].cells) > len(blocks[0].rows) else None
        if found:
            remark(f"the file has {len(blocks)} blocks of numbers, and only the first matrix is read")
            return found[0], _with_counts(table, *found)
    return None


def _several_blocks(table: Table) -> str:
    """Where they start, or "" if there is only one."""

    def is_data(row: Row) -> bool:
        return len(row.cells) > 1 and _has_a_number(row)

    blocks = split_blocks(table.rows, [], is_data, at_gaps=True)
    starts = [block.rows[0].line for block in blocks if len(block.rows) > 1]
    if len(starts) < 2:
        return ""
    return f"the file has {len(starts)} blocks of numbers, the first two from lines {starts[0]} and {starts[1]}"


def _from_blocks(table: Table, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    first = None if columns or globe else _first_of_several_matrices(table)
    if first:
        return first
    several = _several_blocks(table)
    try:
        instance, reading = _from_table(table, columns, globe)
    except InputError as error:
        if several:
            raise InputError(f"{error} ({several}; several instances each need a file of their own)") from None
        raise
    if several and reading.grids and _several_blocks(replace(table, rows=reading.grids[0].body)):
        remark(f"{several}; they are read as one instance")
    return instance, reading


def _from_source(source: Source, columns: Sequence[str], globe: bool) -> tuple[Instance, Reading]:
    if source.arrays:
        return parse_arrays(source.arrays, columns, globe)
    text = "" if source.sheet else source.text
    if is_tsplib(text):
        if columns or globe:
            raise InputError("a TSPLIB file names its own metric; --columns and --globe are for lists of points")
        return parse_tsplib(text)
    if is_geojson(source.document):
        return _from_table(geojson_table(source.document), columns, globe)
    table = source.structured_table()
    if table:
        return _from_blocks(table, columns, globe)
    if is_drill_file(text):
        return _from_table(drill_table(text), columns, globe)
    if is_one_line(text):
        return _from_table(one_line_table(text), columns, globe)
    with suppress(InputError), remarks_if_read():
        table = read_in_bulk(text)
        if table:
            return _from_table(table, columns, globe)
    return _from_blocks(read_delimited(text), columns, globe)


def read_instance(path: PathLike, *, columns: Sequence[str] = (), globe: bool = False) -> Instance:
    """Read a TSPLIB file, a list of points or of edges, or a matrix; "-" is standard input. See docs/formats.md.

    Vertices are numbered from 0 in the file's order, and `Instance.ids` keeps the file's own ids.
    `columns` names the two columns of coordinates, or numbers them from 1, where their names do not tell. For a list
    of edges, it names the one column of weights.
    `globe` says that they are latitude and longitude.

    Raises
    ------
    InputError
        With the file, the place and the cause, if the file cannot be used.
    """
    wanted = [str(column) for column in columns]
    return read_file(path, lambda source: _from_source(source, wanted, globe))
