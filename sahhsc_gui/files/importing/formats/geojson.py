"""GeoJSON points, as a node table."""

import json
from typing import Any

from sahhsc_gui.files.importing.limits import check_nodes
from sahhsc_gui.files.importing.sheet import Sheet, grid
from sahhsc_gui.files.importing.vocabulary import node_field
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import counted


def read_geojson(file: str, text: str) -> Sheet:
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        place = f"{file}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON: {error.msg}.") from error
    except (RecursionError, ValueError) as error:
        raise InputError(f"{file}: this is not valid JSON.") from error
    if isinstance(content, list):
        content = {"features": content}
    features = [content] if content.get("type") == "Feature" else content.get("features")
    if not isinstance(features, list):
        raise InputError(f"{file}: this JSON is neither a GeoJSON FeatureCollection nor a project.")
    records = [_record(f"{file}, feature {number}", feature) for number, feature in enumerate(features, 1)]
    points = sum(map(bool, records))
    if not points:
        raise InputError(f"{file}: it has no Point features.")
    check_nodes(file, points)
    headers = list(dict.fromkeys(key for record in records for key in record))
    rows = [[_cell(record.get(key)) for key in headers] for record in records]
    others = len(records) - points
    notes = (f"Left out, as not points: {counted(others, 'feature')}.",) if others else ()
    return Sheet(file, grid(file, [headers, *rows])[0], first_row=0, row_word="feature", notes=notes)


def _record(place: str, feature: Any) -> dict[str, Any]:
    """A point's values by header; nothing for a line or an area."""
    match feature:
        case {"geometry": {"type": "Point", "coordinates": [lon, lat, *_]}}:
            pass
        case {"geometry": {"type": "MultiPoint", "coordinates": [[lon, lat, *_]]}}:
            pass
        case {"geometry": {"type": "LineString" | "MultiLineString" | "Polygon" | "MultiPolygon"}}:
            return {}
        case _:
            raise InputError(f"{place}: it is not a point with a longitude and a latitude.")
    properties = feature.get("properties")
    pairs = properties.items() if isinstance(properties, dict) else ()
    record = {key.strip(): value for key, value in pairs if node_field(key) not in ("lat", "lon", "x", "y")}
    if "id" in feature and not any(node_field(key) == "id" for key in record):
        record = {"id": feature["id"], **record}
    return {**record, "lon": lon, "lat": lat}


def _cell(value: Any) -> str | float:
    if isinstance(value, float):
        return value
    # A lone surrogate is valid JSON, and could never be saved.
    return "" if value is None else str(value).strip().encode(errors="replace").decode()
