"""GeoJSON, as a table of places."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.documents import document_table
from finetsp.files.tables import Table

_AREAS = ("Polygon", "MultiPolygon")
_PLACES = ("Point", "MultiPoint", "LineString", "MultiLineString")
_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", *_PLACES, *_AREAS)
_NAMES = ("name", "title", "label", "city")


def is_geojson(content: Any) -> bool:
    first = content[0] if isinstance(content, list) and content else content
    return isinstance(first, dict) and first.get("type") in _TYPES


def _name_in(properties: dict[str, Any]) -> Any:
    names = {key.lower(): value for key, value in properties.items()}
    return next((names[key] for key in _NAMES if key in names), None)


class _Shape(NamedTuple):
    kind: str
    coordinates: Any
    name: Any


def _shapes(item: Any, name: Any = None) -> Iterator[_Shape]:
    kind = item["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for member in item["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _shapes(member, name)
    elif kind == "Feature":
        yield from _shapes(item["geometry"], _name_in(item.get("properties") or {}))
    elif kind in ("MultiPoint", "MultiLineString"):
        for part in item["coordinates"]:
            yield _Shape(kind.removeprefix("Multi"), part, name)
    else:
        yield _Shape(kind, item["coordinates"], name)


def _records(shape: _Shape) -> list[dict[str, Any]]:
    if shape.kind not in _PLACES:
        raise InputError(f"this GeoJSON has a {str(shape.kind)[:40]}; only points can be visited")
    positions = [shape.coordinates] if shape.kind == "Point" else shape.coordinates
    if len(positions) > 2 and positions[0] == positions[-1]:
        positions = positions[:-1]
    return [
        {"lon": position[0], "lat": position[1], "name": shape.name, "altitude": " ".join(map(str, position[2:]))}
        for position in positions
    ]


def geojson_table(content: Any) -> Table:
    """The corners of a line are places only if there are no points. Beside points, a line is their route."""
    items = content if isinstance(content, list) else [content]
    try:
        shapes = [shape for item in items for shape in _shapes(item)]
        chosen = [shape for shape in shapes if shape.kind == "Point"] or shapes
        records = [record for shape in chosen for record in _records(shape)]
    except (KeyError, TypeError, IndexError, AttributeError):
        raise InputError("a feature of this GeoJSON has no geometry, or a damaged one") from None
    if not records:
        raise InputError("this GeoJSON has no points")
    members = ["type", "coordinates", *_NAMES, *map(str.title, _NAMES), *map(str.upper, _NAMES)]
    left_out = {"lines or areas": len(shapes) - len(chosen)}
    return Table("GeoJSON", document_table(records).rows, members=members, left_out=left_out)
