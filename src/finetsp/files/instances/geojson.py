"""GeoJSON, as a table of places."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from finetsp.algorithms.runtime.errors import InputError
from finetsp.files.containers.documents import document_table
from finetsp.files.remarks import remark
from finetsp.files.tables import Table

_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "Point", "MultiPoint", "LineString", "Polygon")
_NAMES = ("name", "title", "label", "city")


def is_geojson(content: Any) -> bool:
    first = content[0] if isinstance(content, list) and content else content
    return isinstance(first, dict) and first.get("type") in _TYPES


def _name_in(properties: dict[str, Any]) -> Any:
    names = {key.lower(): value for key, value in properties.items()}
    return next((names[key] for key in _NAMES if key in names), None)


class _Place(NamedTuple):
    longitude: Any
    latitude: Any
    name: Any
    is_on_a_line: bool


def _places(item: Any, name: Any = None) -> Iterator[_Place]:
    kind = item["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for member in item["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _places(member, name)
    elif kind == "Feature":
        yield from _places(item["geometry"], _name_in(item.get("properties") or {}))
    elif kind in ("Point", "MultiPoint", "LineString"):
        positions = [item["coordinates"]] if kind == "Point" else item["coordinates"]
        if kind == "LineString" and len(positions) > 2 and positions[0] == positions[-1]:
            positions = positions[:-1]
        for position in positions:
            yield _Place(position[0], position[1], name, kind == "LineString")
    else:
        raise InputError(f"this GeoJSON has a {str(kind)[:40]}; only points can be visited")


def geojson_table(content: Any) -> Table:
    """The corners of a line are places only if there are no points. Beside points, a line is their route."""
    items = content if isinstance(content, list) else [content]
    try:
        places = [place for item in items for place in _places(item)]
    except (KeyError, TypeError, IndexError, AttributeError):
        raise InputError("a feature of this GeoJSON has no geometry, or a damaged one") from None
    if not places:
        raise InputError("this GeoJSON has no points")
    points = [place for place in places if not place.is_on_a_line]
    if 0 < len(points) < len(places):
        remark(f"the {len(points):,} points of this GeoJSON are read, and not its lines")
    records = [{"lon": place.longitude, "lat": place.latitude, "name": place.name} for place in points or places]
    return Table("GeoJSON", document_table(records).rows)
