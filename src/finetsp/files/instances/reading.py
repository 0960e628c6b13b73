"""Reading an instance from whichever format its content shows."""

from collections.abc import Sequence
from contextlib import suppress

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.bulk import read_in_bulk
from finetsp.files.containers.delimited import read_delimited
from finetsp.files.containers.documents import document_table, is_document, parse_document
from finetsp.files.containers.markdown import is_markdown, read_markdown
from finetsp.files.containers.workbook import is_workbook, workbook_table
from finetsp.files.instances.arrays import NPY_MAGIC, kept_member, parse_npy, parse_npz
from finetsp.files.instances.drills import drill_table, is_drill_file
from finetsp.files.instances.edge_lists import parse_edge_list
from finetsp.files.instances.geojson import geojson_table, is_geojson
from finetsp.files.instances.matrices import parse_matrix
from finetsp.files.instances.one_line import is_one_line, one_line_table
from finetsp.files.instances.point_layout import find_named_header
from finetsp.files.instances.point_lists import parse_points
from finetsp.files.instances.tsplib import parse_tsplib
from finetsp.files.remarks import remarks_if_read
from finetsp.files.sections import is_tsplib
from finetsp.files.tables import Table
from finetsp.files.text import PathLike, decode, naming, read_bytes


def _from_table(table: Table, columns: Sequence[str], globe: bool) -> Instance:
    instance = None
    if len(columns) == 1:
        instance = parse_edge_list(table, columns[0])
    elif not columns and not globe and find_named_header(table.rows) is None:
        instance = parse_matrix(table) or parse_edge_list(table)
    if instance:
        return instance
    return parse_points(table, columns, globe)


def _special_table(text: str) -> Table | None:
    """None for delimited text."""
    if is_document(text):
        content = parse_document(text)
        return geojson_table(content) if is_geojson(content) else document_table(content)
    if is_markdown(text):
        return read_markdown(text)
    if is_drill_file(text):
        return drill_table(text)
    if is_one_line(text):
        return one_line_table(text)
    return None


def _from_text(text: str, columns: Sequence[str], globe: bool) -> Instance:
    if is_tsplib(text):
        if columns or globe:
            raise InputError("a TSPLIB file names its own metric; --columns and --globe are for lists of points")
        return parse_tsplib(text)
    table = _special_table(text)
    if table:
        return _from_table(table, columns, globe)
    with suppress(InputError), remarks_if_read():
        table = read_in_bulk(text)
        if table:
            return _from_table(table, columns, globe)
    return _from_table(read_delimited(text), columns, globe)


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
    with naming(path), remarks_if_read():
        data = read_bytes(path)
        if data.startswith(NPY_MAGIC):
            return parse_npy(data, wanted, globe)
        if is_workbook(data):
            if member := kept_member(data):
                return parse_npz(data, member, wanted, globe)
            with workbook_table(data) as table:
                return _from_table(table, wanted, globe)
        text = decode(data)
        del data
        return _from_text(text, wanted, globe)
