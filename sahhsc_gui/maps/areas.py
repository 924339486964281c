"""Service areas: the ground that is nearer to a hub's nodes than to any other node."""

from typing import Any

import numpy as np
import shapely

from sahhsc_gui.model.arrays import Floats, Ints


def service_areas(points: Floats, hub_of: Ints, margin: float) -> dict[int, Any]:
    """A shapely polygon or multipolygon for each hub, reaching at most `margin` past its nodes' hull."""
    order = np.argsort(hub_of, kind="stable")
    hubs, clusters = np.unique(hub_of[order], return_inverse=True)
    hulls = shapely.convex_hull(shapely.multipoints(points[order], indices=clusters))
    areas = shapely.buffer(hulls, margin, quad_segs=6)
    # Nodes on one spot can have only one cell.
    spots, owners = np.unique(np.round(points / margin, 3) * margin, axis=0, return_index=True)
    if len(hubs) > 1 and len(spots) > 1:
        try:
            areas = _without_overlaps(areas, spots, hub_of[owners] == hubs[:, None], margin)
        except shapely.errors.GEOSException:
            # Nearly collinear nodes can defeat the Voronoi diagram; the hulls still show the clusters.
            return dict(zip(hubs.tolist(), areas, strict=True))
    return {hub: area for hub, area in zip(hubs.tolist(), areas, strict=True) if not area.is_empty}


def _without_overlaps(areas: Any, spots: Floats, members: Any, margin: float) -> Any:
    frame = shapely.box(*shapely.total_bounds(areas))
    cells = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(spots), extend_to=frame, ordered=True)
    )
    ground = [shapely.coverage_union_all(cells[own]) for own in members]
    # Shrinking and growing again rounds the corners and leaves a seam between neighbours.
    cores = shapely.buffer(shapely.intersection(areas, ground), -0.3 * margin, quad_segs=2)
    return shapely.buffer(cores, 0.26 * margin, quad_segs=3)


def outlines(area: Any) -> list[Floats]:
    """The rings of an area, holes included: fill them by the odd-even rule."""
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]
