"""Sites, links and service areas as GeoJSON."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from sahhsc_gui.exports import records
from sahhsc_gui.exports.records import Record
from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.model.arrays import Floats


def write_geojson(subject: Subject, path: Path) -> None:
    features = [
        # A GIS shows the properties of features and little else, so each one carries the status.
        {
            "type": "Feature",
            "geometry": shapely.geometry.mapping(geometry),
            "properties": {"kind": kind, **record, "status": subject.status},
        }
        for kind, geometry, record in _features(subject)
    ]
    about = {"name": subject.title, "description": subject.verdict, "space": subject.problem.space}
    # JSON has no infinity.
    parameters = records.parameter_record(subject.problem.parameters)
    parameters = {name: None if value == math.inf else value for name, value in parameters.items()}
    collection = {
        "type": "FeatureCollection",
        **about,
        **records.figure_record(subject),
        "parameters": parameters,
        "features": features,
    }
    path.write_text(json.dumps(collection, allow_nan=False) + "\n", encoding="utf-8")


def _features(subject: Subject) -> Iterator[tuple[str, Any, Record]]:
    """From the lowest layer to the highest."""
    problem, positions = subject.problem, np.array(subject.problem.positions)
    if geographic := problem.space == "geographic":
        positions[:, 0] -= 360 * np.round(positions[:, 0] / 360)
    for hub, area in Drawing(problem, subject.figures).areas_in_own_coordinates().items():
        yield "service_area", shapely.orient_polygons(area), {"hub": problem.ids[hub]}
    for record in records.link_records(subject):
        ends = positions[[problem.index[record["source"]], problem.index[record["target"]]]]
        yield "link", _cut_at_date_line(ends) if geographic else shapely.linestrings(ends), record
    for node, record in enumerate(records.site_records(subject)):
        yield "site", shapely.points(positions[node]), record | records.other_ties(subject, node)


def _cut_at_date_line(ends: Floats) -> Any:
    (start_lon, start_lat), (end_lon, end_lat) = ends.tolist()
    if abs(end_lon - start_lon) <= 180:
        return shapely.linestrings(ends)
    edge = 180.0 if start_lon > 0 else -180.0
    share = (edge - start_lon) / (end_lon + 2 * edge - start_lon or 1)
    latitude = start_lat + share * (end_lat - start_lat)
    return shapely.MultiLineString([[ends[0], (edge, latitude)], [(-edge, latitude), ends[1]]])
