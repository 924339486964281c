"""The base map's names of countries and large cities. They take only the room that the network leaves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.projection import Bounds, mercator
from sahhsc_gui.model.arrays import Floats

# All in pixels.
DOT_RADIUS = 1.4
_CLEAR_OF_NODES = 34
_CITIES_APART = 85
_AREA_OF_A_CITY = 16_000
"""For each such area, one of the view's largest cities is tried."""


@dataclass(frozen=True)
class PlaceName:
    text: str
    corner: tuple[float, float]
    """The top left one."""
    dot: tuple[float, float] | None
    """Where a city lies; None for a country."""


@cache
def _stored(kind: str) -> tuple[list[str], Floats]:
    """Names, the largest first, and rows of x, y and, for countries, the radius of the land about it."""
    with np.load(RESOURCES / "basemap_names.npz") as stored:
        rows = stored[f"{kind}_places"].astype(float)
        rows[:, 1] = mercator(rows[:, 1])
        return stored[f"{kind}_names"].tobytes().decode().split("\n"), rows


def _in_view(kind: str, bounds: Bounds, scale: float) -> tuple[list[str], Floats]:
    """As stored, but in pixels from the top left corner of `bounds`."""
    (names, rows), (left, bottom, right, top) = _stored(kind), bounds
    middle = (left + right) / 2
    x, y = (rows[:, 0] - middle + 180) % 360 - 180 + middle, rows[:, 1]
    seen = np.flatnonzero((left < x) & (x < right) & (bottom < y) & (y < top))[:300]
    return [names[each] for each in seen], np.c_[x[seen] - left, top - y[seen], rows[seen, 2:]] * scale


def place_names(
    bounds: Bounds,
    scale: float,
    nodes: Floats,
    placer: LabelPlacer,
    size_of: Callable[[str, bool], tuple[float, float]],
    top: float = 0.0,
) -> Iterator[PlaceName]:
    """Ask after all other labels. `nodes` are pixels; `size_of` measures a name, and is told of a country's.

    `scale` is the pixels to a map unit, and `top` the pixel row at which the map starts.
    """

    def is_clear(x: float, y: float, others: Floats, room: float) -> bool:
        return not len(others) or np.square(others - (x, y)).sum(axis=1).min() > room**2

    names, rows = _in_view("country", bounds, scale)
    for name, (x, y, radius) in zip(names, rows.tolist(), strict=True):
        if radius > 8 and (size := size_of(name.upper(), True))[0] < 3.2 * radius:
            for down in (0, -0.4 * radius, 0.4 * radius):
                corner = x - size[0] / 2, top + y + down - size[1] / 2
                if is_clear(x, top + y + down, nodes, _CLEAR_OF_NODES) and placer.claim(*corner, *size):
                    yield PlaceName(name.upper(), corner, None)
                    break
    names, rows = _in_view("city", bounds, scale)
    most = int((bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) * scale**2 / _AREA_OF_A_CITY)
    dots: list[tuple[float, float]] = []
    for name, (x, y) in zip(names[:most], (rows + np.array([0, top])).tolist(), strict=False):
        clear = is_clear(x, y, nodes, _CLEAR_OF_NODES) and is_clear(x, y, np.array(dots), _CITIES_APART)
        if not clear or not placer.is_free(x - 2, y - 2, 4, 4):
            continue
        if beside := placer.place(x, y, 0, *size_of(name, False)):
            dots.append((x, y))
            yield PlaceName(name, beside, (x, y))
