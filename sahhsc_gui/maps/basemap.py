"""Country outlines from Natural Earth, in map coordinates."""

from functools import cache

import numpy as np

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.maps.projection import Bounds, mercator
from sahhsc_gui.model.arrays import Floats

CREDIT = "Made with Natural Earth"
_COARSE_FROM_DEGREES = 100


@cache
def _rings(detail: str) -> tuple[list[Floats], Floats]:
    """Closed rings, and the bounds of each."""
    with np.load(RESOURCES / "basemap.npz") as stored:
        points = np.cumsum(stored[f"{detail}_steps"], axis=0) / 1000
        starts = stored[f"{detail}_starts"]
    points[:, 1] = mercator(points[:, 1])
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])
    return np.split(points, starts[1:]), boxes


def land(bounds: Bounds) -> list[Floats]:
    """The outlines that reach into `bounds`, to be filled and stroked. The world repeats every 360°."""
    left, bottom, right, top = bounds
    rings, boxes = _rings("coarse" if right - left > _COARSE_FROM_DEGREES else "fine")
    smallest = (right - left) / 1000
    visible = (boxes[:, 1] < top) & (boxes[:, 3] > bottom) & (boxes[:, 2] - boxes[:, 0] > smallest)
    return [
        rings[ring] + (shift, 0)
        for shift in (-720, -360, 0, 360, 720)
        for ring in np.flatnonzero(visible & (boxes[:, 0] + shift < right) & (boxes[:, 2] + shift > left))
    ]
