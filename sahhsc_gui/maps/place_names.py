"""The base map's names of countries and large cities. They take only the room that the network leaves."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from sahhsc_gui.locations import RESOURCES
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.projection import Bounds, mercator
from sahhsc_gui.model.arrays import Floats

Measure = Callable[[str, bool], tuple[float, float]]
"""The width and height of a name, given whether it is a country's."""

# All in pixels.
_LEAST_COUNTRY = 8
DOT_RADIUS = 1.4
_CLEAR_OF_NODES = 34
_CITIES_APART = 85
_AREA_OF_A_CITY = 9_000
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


def _in_view(kind: str, bounds: Bounds, scale: float, row: float) -> tuple[list[str], Floats]:
    """As stored, but in pixels, with the top of `bounds` at `row`."""
    (names, rows), (left, bottom, right, top) = _stored(kind), bounds
    middle = (left + right) / 2
    x, y = rows[:, 0] - 360 * np.round((rows[:, 0] - middle) / 360), rows[:, 1]
    seen = np.flatnonzero((left < x) & (x < right) & (bottom < y) & (y < top))[:300]
    pixels = np.column_stack([x[seen] - left, top - y[seen] + row / scale, rows[seen, 2:]]) * scale
    return [names[each] for each in seen.tolist()], pixels


def place_names(
    bounds: Bounds,
    scale: float,
    nodes: Floats,
    placer: LabelPlacer,
    size_of: Measure,
    top: float = 0.0,
) -> Iterator[PlaceName]:
    """Ask after all other labels. `nodes` are pixels.

    `scale` is the pixels to a map unit, and `top` the pixel row at which the map starts.
    """
    yield from _countries(*_in_view("country", bounds, scale, top), nodes, placer, size_of)
    names, spots = _in_view("city", bounds, scale, top)
    most = int((bounds[2] - bounds[0]) * (bounds[3] - bounds[1]) * scale**2 / _AREA_OF_A_CITY)
    yield from _cities(names, spots[:most], nodes, placer, size_of)


def _clear_of(nodes: Floats, spots: Floats) -> list[int]:
    squares = np.square(spots[:, :1] - nodes[:, 0]) + np.square(spots[:, 1:2] - nodes[:, 1])
    return np.flatnonzero(squares.min(axis=1, initial=np.inf) > _CLEAR_OF_NODES**2).tolist()


def _countries(
    names: list[str], rows: Floats, nodes: Floats, placer: LabelPlacer, size_of: Measure
) -> Iterator[PlaceName]:
    large = np.flatnonzero(rows[:, 2] > _LEAST_COUNTRY)
    for country in large[_clear_of(nodes, rows[large])].tolist():
        text, (x, y, radius) = names[country].upper(), rows[country].tolist()
        width, height = size_of(text, True)
        box = x - width / 2, y - height / 2, width, height
        # A country is mostly much wider than the largest circle in it.
        if width < 3.2 * radius and placer.is_free(*box):
            placer.block(*box)
            yield PlaceName(text, box[:2], None)


def _cities(
    names: list[str], spots: Floats, nodes: Floats, placer: LabelPlacer, size_of: Measure
) -> Iterator[PlaceName]:
    dots: list[tuple[float, float]] = []
    for city in _clear_of(nodes, spots):
        x, y = spots[city].tolist()
        if any(math.dist(dot, (x, y)) < _CITIES_APART for dot in dots) or not placer.is_free(
            x - 2, y - 2, 4, 4
        ):
            continue
        if corner := placer.place(x, y, 0, *size_of(names[city], False)):
            dots.append((x, y))
            yield PlaceName(names[city], corner, (x, y))
