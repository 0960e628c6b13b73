"""Writing a tour as a route: its stops in visiting order, for a spreadsheet or a map."""

import csv
import io
import json
import math
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from finetsp.algorithms.model.instance import Instance
from finetsp.algorithms.runtime.errors import InputError
from finetsp.algorithms.runtime.jit import Array
from finetsp.files.text import naming
from finetsp.files.writing import text_cell, write_text


def check_route(path: Path, instance: Instance) -> None:
    if path.suffix.lower() == ".geojson" and not instance.is_on_the_globe:
        raise InputError(f"{path}: GeoJSON is for latitudes and longitudes; write a .csv, or say --globe if these are")


def _degrees(instance: Instance) -> Array:
    """Longitudes and latitudes. TSPLIB's GEO writes degrees and minutes, and keeps them here as radians."""
    if instance.metric == "GEO" or instance.layout is None:
        return np.degrees(np.column_stack([instance.weights.y, instance.weights.x]))
    return instance.layout


def _columns(instance: Instance, order: Array) -> dict[str, list[Any]]:
    """A stop's leg leads to the next one, and the last stop's back to the first. The length so far includes it."""
    columns: dict[str, list[Any]] = {"position": list(range(1, instance.n + 1)), "id": instance.ids[order].tolist()}
    if instance.names:
        columns["name"] = [instance.names[vertex] for vertex in order]
    if instance.layout is not None:
        coordinates = _degrees(instance) if instance.is_on_the_globe else instance.layout
        for axis in (1, 0) if instance.is_on_the_globe else (0, 1):
            name = instance.axis_names[axis]
            columns[f"{name} (coordinate)" if name in columns else name] = coordinates[order, axis].tolist()
    legs, unit = instance.edge_weights(order), f"_{instance.unit}" if instance.unit else ""
    so_far = np.cumsum(legs, dtype=float if legs.dtype.kind == "f" else np.int64).tolist()
    so_far[-1] = instance.length(order)  # Rounded only once, as it is printed.
    return columns | {f"leg{unit}": legs.tolist(), f"length_so_far{unit}": so_far}


def _as_csv(columns: dict[str, list[Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row in (list(columns), *zip(*columns.values(), strict=True)):
        writer.writerow([text_cell(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue()


def _feature(kind: str, coordinates: Any, properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def _lines_through(places: list[list[float]]) -> list[list[list[float]]]:
    """The closed route, cut wherever a leg crosses the antimeridian (RFC 7946, 3.1.9)."""
    lines = [[places[0]]]
    for (x, y), (next_x, next_y) in pairwise([*places, places[0]]):
        if abs(next_x - x) > 180:
            edge = math.copysign(180, x)
            share = (edge - x) / (next_x + 2 * edge - x or 1)
            lines[-1].append([edge, y + share * (next_y - y)])
            lines.append([[-edge, y + share * (next_y - y)]])
        lines[-1].append([next_x, next_y])
    return lines


def _as_geojson(instance: Instance, order: Array, columns: dict[str, list[Any]]) -> str:
    places = [[x if abs(x) <= 180 else (x + 180) % 360 - 180, y] for x, y in _degrees(instance)[order].tolist()]
    stops = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    features = [_feature("Point", place, stop) for place, stop in zip(places, stops, strict=True)]
    lines, length = _lines_through(places), {f"length_{instance.unit}": instance.length(order)}
    features.append(
        _feature("MultiLineString", lines, length) if lines[1:] else _feature("LineString", lines[0], length)
    )
    return json.dumps({"type": "FeatureCollection", "features": features}) + "\n"


def write_route(path: Path, instance: Instance, order: Array) -> None:
    columns = _columns(instance, order)
    with naming(path):
        write_text(path, _as_csv(columns) if path.suffix.lower() == ".csv" else _as_geojson(instance, order, columns))
