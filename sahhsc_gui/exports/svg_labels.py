"""The labels of an exported map."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import shapely

from sahhsc_gui.exports.svg import Svg, shortened, text_width
from sahhsc_gui.maps.drawing import NODE, Circle, Drawing
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.marks import LONGEST_LABEL, RADII
from sahhsc_gui.maps.node_labels import node_labels
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.maps.place_names import DOT_RADIUS, place_names
from sahhsc_gui.maps.projection import Bounds
from sahhsc_gui.model.arrays import Floats

_SIZES = (11, 12, 14)
"""Of the labels of a node, a hub and a central hub."""
_SMALL = 10
_RING = 4
"""The room for a ring or a sign about a symbol."""


def _box(text: str, size: int, bold: bool = False) -> tuple[float, float]:
    return text_width(text, size, bold) + 4, size * 1.25


class Labels:
    """Those that matter most must be asked for first."""

    def __init__(
        self, svg: Svg, drawing: Drawing, to_pixels: Callable[[Floats], Floats], placer: LabelPlacer
    ) -> None:
        self._svg, self._drawing, self._to_pixels, self._placer = svg, drawing, to_pixels, placer
        self._pixels = to_pixels(drawing.points)

    def nodes(self, marked: Sequence[int], *, others: bool) -> None:
        """The `marked` nodes lead, then the hubs, then the `others`."""
        drawing, radii = self._drawing, np.array(RADII)[self._drawing.roles]
        radii[list(marked)] += _RING

        def lettering(node: int) -> tuple[str, int, bool]:
            size, bold = _SIZES[drawing.roles[node]], bool(drawing.roles[node] != NODE or node in marked)
            return shortened(drawing.label(node), LONGEST_LABEL, size, bold), size, bold

        placed = node_labels(
            drawing, self._pixels, radii, self._placer, lambda node: _box(*lettering(node)),
            first=marked, others=others,
        )  # fmt: skip
        for node, corner in placed:
            text, size, bold = lettering(node)
            ink = LIGHT.broken if node in drawing.broken else LIGHT.ink if bold else LIGHT.muted
            self._write(text, corner, size, ink, bold)

    def circles(self, circles: Iterable[Circle]) -> None:
        for circle in circles:
            ink = LIGHT.muted if circle.central else self._drawing.hue(circle.site, LIGHT)
            for x, y in self._to_pixels(circle.label_spots).tolist():
                if corner := self._placer.place(x, y, -2, *_box(circle.label, _SMALL)):
                    self._write(circle.label, corner, _SMALL, ink)
                    break

    def places(self, bounds: Bounds, scale: float, top: float) -> None:
        names = place_names(
            bounds, scale, self._pixels, self._placer, lambda name, _: _box(name, _SMALL), top
        )
        areas = shapely.transform(list(self._drawing.areas.values()), self._to_pixels)
        for name in names:
            if name.dot and shapely.contains_xy(areas, *name.dot).any():
                # On paper, a city inside a service area would be taken for one that is served.
                continue
            self._write(name.text, name.corner, _SMALL, LIGHT.place, halo="")
            if name.dot:
                self._svg.add("circle", cx=name.dot[0], cy=name.dot[1], r=DOT_RADIUS, fill=LIGHT.place)

    def _write(
        self,
        text: str,
        corner: tuple[float, float],
        size: int,
        ink: str,
        bold: bool = False,
        halo: str = LIGHT.paper,
    ) -> None:
        x, y = corner[0] + _box(text, size, bold)[0] / 2, corner[1] + size * 0.97
        self._svg.text(text, x, y, size, ink, bold=bold, halo=halo, anchor="middle")
