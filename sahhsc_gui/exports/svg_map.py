"""The map as a vector drawing. PNG, PDF and the report all show this one."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import shapely

from sahhsc_gui.exports.subject import Subject
from sahhsc_gui.exports.svg import Svg, shortened, text_width
from sahhsc_gui.exports.svg_marks import LEGEND_HEIGHT, add_legend, add_symbol, dash_array
from sahhsc_gui.maps.areas import outlines
from sahhsc_gui.maps.basemap import CREDIT, land
from sahhsc_gui.maps.drawing import CENTRAL, NODE, Drawing
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, LONGEST_LABEL, RADII
from sahhsc_gui.maps.palette import LIGHT
from sahhsc_gui.maps.scale import scale_bar
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.wording import amount, amount_up, counted

_HEADING_HEIGHT = 68


def write_svg(subject: Subject, path: Path) -> None:
    path.write_text(str(titled_map(subject)), encoding="utf-8")


def titled_map(subject: Subject) -> Svg:
    """A map that stands alone, under its title and its verdict."""
    svg = draw_map(Drawing(subject.problem, subject.figures), subject.title, 1200, top=_HEADING_HEIGHT)
    invalid, room = subject.status == "invalid", svg.width - 40
    svg.add(
        "rect", x=0, y=0, width=svg.width, height=_HEADING_HEIGHT, fill="#fde4e4" if invalid else "#ffffff"
    )
    svg.text(shortened(subject.title, room, 20, True), 20, 30, 20, LIGHT.ink, bold=True)
    facts = subject.violations[:1]
    if subject.figures and not invalid:
        figures, network, units = subject.figures, subject.figures.network, subject.problem.units
        facts = [
            f"{counted(len(network.hubs), 'hub')}, {len(network.central_hubs)} of them central.",
            f"Cost {amount(figures.cost.total, units.cost)}.",
            f"Slowest delivery {amount_up(figures.max_delivery_time, units.time)}.",
        ]
    line = shortened(" ".join([subject.verdict, *facts]), room, 13)
    svg.text(line, 20, 52, 13, LIGHT.broken if invalid else LIGHT.muted)
    return svg


def draw_map(
    drawing: Drawing,
    title: str,
    width: int,
    *,
    top: int = 0,
    small: bool = False,
    ringed: Collection[int] = (),
) -> Svg:
    """`top` is room left for a heading. A small map has no legend or circles, and few labels."""
    painter = _Painter(drawing, title, width, top, 0 if small else LEGEND_HEIGHT)
    painter.ground()
    painter.areas()
    if not small:
        painter.circles()
    painter.links()
    painter.rings(ringed, LIGHT.accent)
    painter.rings(drawing.broken, LIGHT.broken)
    painter.symbols()
    painter.scale_bar()
    painter.labels(ringed if small else None)
    if not small:
        painter.circle_labels()
        add_legend(painter.svg, drawing)
    return painter.svg


class _Painter:
    def __init__(self, drawing: Drawing, title: str, width: int, top: int, bottom: int) -> None:
        left, low, right, high = drawing.bounds()
        height = round(width * float(np.clip((high - low) / (right - left), 0.45, 0.72)))
        self.svg = Svg(width, top + height + bottom, title)
        self._drawing, self._foot = drawing, top + height
        self._scale = min(width / (right - left), height / (high - low))
        self._centre = np.array([left + right, low + high]) / 2
        self._middle = np.array([width / 2, top + height / 2])
        reach = np.array([width, height]) / 2 / self._scale
        (left, low), (right, high) = (self._centre - reach).tolist(), (self._centre + reach).tolist()
        self._bounds = left, low, right, high
        self._pixels = self._to_pixels(drawing.points)
        self._radii = np.array(RADII)[drawing.roles]
        self._colours = [(*LIGHT.clusters, LIGHT.muted)[hue] for hue in drawing.hues.tolist()]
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
            self.svg.path(rings, closed=True, fill=self._colours[hub], fill_opacity=0.14, fill_rule="evenodd")

    def circles(self) -> None:
        for circle in self._drawing.central_circles:
            line = [self._to_pixels(circle.outline)]
            self.svg.path(
                line, stroke=LIGHT.backbone, stroke_opacity=0.36, stroke_dasharray=dash_array(CENTRAL_DASHES)
            )
        for circle in self._drawing.hub_circles:
            line = [self._to_pixels(circle.outline)]
            self.svg.path(
                line,
                stroke=self._colours[circle.site],
                stroke_opacity=0.6,
                stroke_dasharray=dash_array(HUB_DASHES),
            )

    def _colour(self, node: int) -> str:
        return LIGHT.broken if node in self._drawing.broken else self._colours[node]

    def links(self) -> None:
        for level, links in self._drawing.links.items():
            paths, width = list(self._to_pixels(links.paths)), LINK_WIDTHS[level]
            if level == "backbone":
                # All central hubs are linked to each other: a large mesh in full width would hide the map.
                width /= max(1, len(paths) / 6) ** 0.35
                self.svg.path(paths, stroke=LIGHT.backbone, stroke_width=width, stroke_opacity=0.72)
                continue
            for node, path in zip(links.starts.tolist(), paths, strict=True):
                self.svg.path([path], stroke=self._colour(node), stroke_width=width, stroke_opacity=0.9)

    def rings(self, nodes: Collection[int], colour: str) -> None:
        for node in sorted(nodes):
            (x, y), radius = self._pixels[node], self._radii[node] + 4
            self.svg.add("circle", cx=x, cy=y, r=radius, fill=colour, fill_opacity=0.15, stroke=colour)

    def symbols(self) -> None:
        drawing = self._drawing
        for node in np.argsort(drawing.roles, kind="stable").tolist():
            role, (x, y) = int(drawing.roles[node]), self._pixels[node]
            fill, edge = self._colour(node), LIGHT.paper if role == NODE else LIGHT.ink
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
        if self._drawing.projection.geographic:
            svg.text(CREDIT, 8, self._foot - 8, 9, LIGHT.muted)
            self._placer.block(0, self._foot - 18, 120, 18)

    def labels(self, only: Collection[int] | None) -> None:
        """A hub's label may cover a plain node; no other covers anything. `only` limits the plain nodes."""
        drawing, sites = self._drawing, self._drawing.roles != NODE
        self._placer.block_symbols(self._pixels[sites], (self._radii[sites] - 1).tolist())
        for node in (node for node in drawing.label_order if sites[node]):
            ink = LIGHT.broken if node in drawing.broken else LIGHT.ink
            size = 14 if drawing.roles[node] == CENTRAL else 12
            self._label(drawing.label(node), self._pixels[node], self._radii[node], size, ink, True)
        self._placer.block_symbols(self._pixels[~sites], (self._radii[~sites] - 1).tolist())
        for node in (node for node in drawing.label_order if not sites[node]):
            if only is None or node in only:
                self._label(drawing.label(node), self._pixels[node], RADII[NODE], 11, LIGHT.muted)

    def circle_labels(self) -> None:
        drawing = self._drawing
        circles = [(circle, LIGHT.muted) for circle in drawing.central_circles]
        for circle, ink in circles + [(circle, self._colours[circle.site]) for circle in drawing.hub_circles]:
            spots = self._to_pixels(circle.outline[[48, 36, 60, 12, 84]])
            any(self._label(circle.label, spot, -2, 10, ink) for spot in spots)

    def _label(self, text: str, spot: Floats, gap: float, size: int, ink: str, bold: bool = False) -> bool:
        text = shortened(text, LONGEST_LABEL, size, bold)
        width = text_width(text, size, bold) + 4
        corner = self._placer.place(float(spot[0]), float(spot[1]), float(gap), width, size * 1.25)
        if corner:
            x, y = corner[0] + width / 2, corner[1] + size * 0.97
            self.svg.text(text, x, y, size, ink, bold=bold, halo=LIGHT.paper, anchor="middle")
        return corner is not None
