"""Which columns of a list of points hold what."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.cells import is_numeric
from finetsp.files.tables import Row, Rows, column_name, pick_column

_WORD = r"(coord(inate)?s?|pos(ition)?|loc(ation)?|point|pt|city|node|axis|val(ue)?)?"
_AXIS = _WORD + "_?{}_?" + _WORD + "(_?(m|km|cm|mm|mi|ft|px))?"
_ANGLE = r"(\w+_)?({})(_(deg|degrees|dd|dec|wgs84))?"
_PLANE = _AXIS.format("x") + "|east(ing)?(_k?m)?", _AXIS.format("y") + "|north(ing)?(_k?m)?"
_GLOBE = (
    _ANGLE.format("lat|latitud(e|ine)?|breite(ngrad)?|breedtegraad"),
    _ANGLE.format("lon|lng|long|longitud(e|ine)?|l(ä|ae)ngengrad|lengtegraad"),
)
_ID = r"((node|city|point|vertex|cust|customer)_?)?(id|no|nr|number)|node|city|vertex|index|unnamed_0|"
_PANDAS_INDEX = ("", "index", "unnamed_0")
_NAME = r"(\w+_)?name|city|place|label|town|location|address|station"
_ADVICE = "choose two with --columns A,B"


class Coordinates(NamedTuple):
    columns: list[int]  # x and y, or latitude and longitude.
    globe: bool


class Columns(NamedTuple):
    coordinates: Coordinates
    id: int | None
    name: int | None


def _matching(pattern: str, header: Sequence[str]) -> list[int]:
    return [at for at, cell in enumerate(header) if re.fullmatch(pattern, column_name(cell))]


def names_coordinates(cells: Sequence[str]) -> bool:
    return any(all(_matching(pattern, cells) for pattern in pair) for pair in (_PLANE, _GLOBE))


def _by_name(header: Row, globe: bool) -> Coordinates:
    """With --globe, x is the longitude."""
    if _matching(_AXIS.format("z"), header.cells):
        raise InputError(f"line {header.line}: column z is not supported; use a TSPLIB file with EUC_3D, or {_ADVICE}")
    for patterns in (("x", "y"), _GLOBE, _PLANE):
        found = [_matching(pattern, header.cells) for pattern in patterns]
        if all(found):
            break
    for matches in found:
        if len(matches) > 1:
            raise InputError(f"line {header.line}: two columns are named like {header.cells[matches[0]]!r}; {_ADVICE}")
    columns = [matches[0] for matches in found]
    if patterns != _GLOBE:
        return Coordinates(columns[::-1] if globe else columns, globe)
    if any(re.search(r"\brad", header.cells[at].lower()) for at in columns):
        raise InputError(f"line {header.line}: latitudes and longitudes must be in degrees")
    return Coordinates(columns, True)


def _by_request(wanted: Sequence[str], header: list[str], width: int, globe: bool) -> Coordinates:
    columns = [pick_column(name, header, width, "--columns") for name in wanted]
    if len(set(columns)) != 2 or len(wanted) != 2:
        raise InputError("--columns takes two different columns, such as x,y or 2,3")
    latitudes, longitudes = ([at for at in _matching(pattern, header) if at in columns] for pattern in _GLOBE)
    if latitudes and longitudes:
        return Coordinates([latitudes[0], longitudes[0]], True)
    if globe and columns[0] in _matching(_PLANE[0], header):  # As without --columns, x is the longitude.
        columns.reverse()
    return Coordinates(columns, globe)


def _counts_rows(body: Rows, column: int) -> bool:
    """Whether the column runs from 0 or 1 to its end."""
    if body[0].cell(column) not in ("0", "1"):
        return False
    first = int(body[0].cell(column))
    starts_so = all(row.cell(column) == str(at) for at, row in enumerate(body.first(5), start=first))
    return starts_so and body[-1].cell(column) == str(len(body) - 1 + first)


def _by_place(body: Rows, numeric: list[int]) -> list[int]:
    """Two columns of numbers, or three of which the first or the last is an id."""
    if len(numeric) not in (2, 3):
        advice = f"name x and y in a header, or {_ADVICE}"
        raise InputError(f"line {body[0].line}: {len(numeric)} columns of numbers; {advice}")
    if len(numeric) == 3 and len(body) > 2 and _counts_rows(body, numeric[2]) and not _counts_rows(body, numeric[0]):
        return numeric[:2]
    return numeric[-2:]


def _by_elimination(header: Row, body: Rows, numeric: list[int]) -> list[int]:
    ids = _matching(_ID, header.cells)
    if len(numeric) == 3 and body[-1].cell(numeric[0]) in (str(len(body)), str(len(body) - 1)):
        ids.append(numeric[0])
    left = [at for at in numeric if at not in ids]
    has_half_a_pair = any(_matching(pattern, header.cells) for pattern in _GLOBE)
    if len(left) != 2 or has_half_a_pair:
        names = ", ".join(header.cells)[:200]
        raise InputError(f"line {header.line}: no coordinates are known among {names}; {_ADVICE}")
    return left


def _kinds(body: Rows, width: int) -> tuple[list[int], list[int]]:
    """The columns of numbers, and those of text."""
    numeric, text, sample = [], [], body.sample()
    for at in range(width):
        votes = [is_numeric(row.cell(at)) for row in sample if row.cell(at)]
        if votes and 2 * sum(votes) >= len(votes):
            numeric.append(at)
        elif votes:
            text.append(at)
    return numeric, text


def choose_columns(header: Row | None, body: Rows, wanted: Sequence[str], globe: bool) -> Columns:
    """`wanted` has the user's two names or numbers, if any, and `globe` says that they are latitude and longitude."""
    titles = header.cells if header else []
    width = len(titles) or len(body[-1].cells)
    numeric, text = _kinds(body, width)
    ids = sorted(_matching(_ID, titles), key=lambda at: column_name(titles[at]) in _PANDAS_INDEX)
    if wanted:
        coordinates = _by_request(wanted, titles, width, globe)
    elif header and names_coordinates(titles):
        coordinates = _by_name(header, globe)
    elif header:
        coordinates, ids = Coordinates(_by_elimination(header, body, numeric), globe), numeric[:1]
    else:
        coordinates, ids = Coordinates(_by_place(body, numeric), globe), numeric
    ids = [at for at in ids if at in numeric and at not in coordinates.columns]
    names = [at for at in (*_matching(_NAME, titles), *text) if at in text and at not in coordinates.columns]
    return Columns(coordinates, ids[0] if ids else None, names[0] if names else None)
