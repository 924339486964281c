"""The map as a vector drawing. PNG, PDF and the report all show this one."""

from collections.abc import Collection

import numpy as np
import shapely

from sahhsc_gui import places
from sahhsc_gui.exports.svg import Svg, text_width
from sahhsc_gui.exports.svg_labels import Labels
from sahhsc_gui.exports.svg_marks import Legend, add_lines, add_sign, add_symbol
from sahhsc_gui.maps.areas import outlines
from sahhsc_gui.maps.basemap import CREDIT, land
from sahhsc_gui.maps.drawing import NODE, Circle, Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, RADII, backbone_width
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.maps.scale import scale_bar
from sahhsc_gui.model.arrays import Floats


def draw_map(
    drawing: Drawing,
    title: str,
    width: int,
    *,
    top: int = 0,
    small: bool = False,
    ringed: Collection[int] = (),
    highlights: Highlights | None = None,
    tallest: float = 0.72,
) -> Svg:
    """`top` is room left for a heading, and `tallest` the most height to a unit of width.

    A small map has no legend or circles, and few labels.
    """
    legend = None if small else Legend(drawing, highlights, width)
    painter = _Painter(drawing, title, width, top, legend.height if legend else 0, tallest)
    circles = [] if small or highlights else drawing.circles()
    painter.ground()
    painter.areas()
    painter.circles(circles)
    if highlights:
        painter.strokes(highlights)
    else:
        painter.links()
    painter.rings(ringed, LIGHT.accent)
    painter.rings(drawing.broken, LIGHT.broken)
    painter.symbols()
    if highlights:
        painter.signs(highlights)
    painter.scale_bar()
    painter.labels([*sorted(ringed), *(highlights.signs if highlights else ())], circles, few=small)
    if legend:
        legend.draw(painter.svg)
    return painter.svg


class _Painter:
    def __init__(
        self, drawing: Drawing, title: str, width: int, top: int, bottom: int, tallest: float
    ) -> None:
        left, low, right, high = drawing.bounds()
        height = round(width * float(np.clip((high - low) / (right - left), 0.45, tallest)))
        self.svg = Svg(width, top + height + bottom, title)
        self._drawing, self._top, self._foot = drawing, top, top + height
        self._scale = min(width / (right - left), height / (high - low))
        self._centre = np.array([left + right, low + high]) / 2
        self._middle = np.array([width / 2, top + height / 2])
        reach = np.array([width, height]) / 2 / self._scale
        (left, low), (right, high) = (self._centre - reach).tolist(), (self._centre + reach).tolist()
        self._bounds = left, low, right, high
        self._pixels = self._to_pixels(drawing.points)
        self._radii = np.array(RADII)[drawing.roles]
        self._placer = LabelPlacer(width, self._foot)
        self._placer.block(0, 0, width, top)

    def _to_pixels(self, points: Floats) -> Floats:
        return (points - self._centre) * (self._scale, -self._scale) + self._middle

    def ground(self) -> None:
        svg, geographic = self.svg, self._drawing.projection.geographic
        svg.add("rect", width=svg.width, height=svg.height, fill=LIGHT.sea if geographic else LIGHT.paper)
        if geographic:
            # Points out of sight are pulled to just outside the edge, where simplifying drops them.
            corner = np.array([svg.width, svg.height]) + 4
            rings = (np.clip(self._to_pixels(ring), -4, corner) for ring in land(self._bounds))
            for ring in rings:
                outline = shapely.get_coordinates(
                    shapely.simplify(shapely.linestrings(ring), 0.3, preserve_topology=False)
                )
                svg.path([outline], closed=True, fill=LIGHT.land, stroke=LIGHT.border, stroke_width=0.8)

    def areas(self) -> None:
        for hub, area in self._drawing.areas.items():
            rings = [self._to_pixels(ring) for ring in outlines(area)]
            colour = self._drawing.hue(hub, LIGHT)
            self.svg.path(rings, closed=True, fill=colour, fill_opacity=0.14, fill_rule="evenodd")

    def circles(self, circles: list[Circle]) -> None:
        for circle in circles:
            line = [self._to_pixels(circle.outline)]
            if circle.central:
                add_lines(self.svg, line, LIGHT.backbone, 1, 0.36, CENTRAL_DASHES)
            else:
                add_lines(self.svg, line, self._drawing.hue(circle.site, LIGHT), 1, 0.6, HUB_DASHES)

    def links(self) -> None:
        for level, links in self._drawing.links.items():
            paths = list(self._to_pixels(links.paths))
            if level == "backbone":
                add_lines(self.svg, paths, LIGHT.backbone, backbone_width(len(paths)), 0.72)
                continue
            for node, path in zip(links.starts.tolist(), paths, strict=True):
                add_lines(self.svg, [path], self._drawing.colour(node, LIGHT), LINK_WIDTHS[level], 0.9)

    def strokes(self, highlights: Highlights) -> None:
        for stroke in highlights.strokes(LIGHT):
            for path, colour in zip(self._to_pixels(stroke.paths), stroke.colours, strict=True):
                add_lines(self.svg, [path], colour, stroke.width, stroke.opacity, stroke.dashes)

    def signs(self, highlights: Highlights) -> None:
        for node, role in highlights.ghosts.items():
            x, y = self._pixels[node]
            add_symbol(self.svg, role, x, y, LIGHT.paper, LIGHT.muted)
        for node, sign in highlights.signs.items():
            x, y = self._pixels[node] + sign.offset(highlights.ghosts.get(node, self._drawing.roles[node]))
            add_sign(self.svg, sign, x, y)

    def rings(self, nodes: Collection[int], colour: str) -> None:
        for node in sorted(nodes):
            (x, y), radius = self._pixels[node], self._radii[node] + 4
            self.svg.add("circle", cx=x, cy=y, r=radius, fill=colour, fill_opacity=0.15, stroke=colour)

    def symbols(self) -> None:
        drawing = self._drawing
        for node in np.argsort(drawing.roles, kind="stable").tolist():
            role, (x, y) = int(drawing.roles[node]), self._pixels[node]
            fill, edge = drawing.colour(node, LIGHT), LIGHT.paper if role == NODE else LIGHT.ink
            if role == NODE and not drawing.problem.may_be_hub[node]:
                fill, edge = edge, fill
            add_symbol(self.svg, role, x, y, fill, edge)

    def scale_bar(self) -> None:
        svg, right, y = self.svg, self.svg.width - 16, self._foot - 14
        bar = scale_bar(self._drawing.problem, float(self._centre[1]), 120 / self._scale)
        svg.text(bar[1] if bar else "Not to scale", right - 4, y - 7, 11, LIGHT.muted, anchor="end")
        if bar:
            left = right - bar[0] * self._scale
            svg.path([np.array([(left, y - 5), (left, y), (right, y), (right, y - 5)])], stroke=LIGHT.muted)
        self._placer.block(right - 125, y - 20, 140, 34)

    def labels(self, marked: list[int], circles: list[Circle], *, few: bool) -> None:
        geographic = self._drawing.projection.geographic
        if geographic:
            credit = CREDIT if few else f"{CREDIT}. {places.CREDIT}"
            self.svg.text(credit, 8, self._foot - 8, 9, LIGHT.muted)
            self._placer.block(0, self._foot - 18, text_width(credit, 9) + 16, 18)
        labels = Labels(self.svg, self._drawing, self._to_pixels, self._placer)
        labels.nodes(marked, others=not few)
        labels.circles(circles)
        if geographic and not few:
            labels.places(self._bounds, self._scale, self._top)
