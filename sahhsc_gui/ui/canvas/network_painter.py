"""Painting nodes, links, areas, circles and labels."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from sahhsc_gui.maps.areas import outlines
from sahhsc_gui.maps.drawing import CENTRAL, NODE, Circle, Drawing
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, RADII
from sahhsc_gui.maps.palette import Palette
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.evaluation import Route
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.canvas import sprites
from sahhsc_gui.ui.canvas.frame import Frame, polygon, separate_lines
from sahhsc_gui.ui.canvas.layers import LINK_LAYERS, Layer
from sahhsc_gui.ui.canvas.sprites import SYMBOL_BOX, pen, tint

_MANY_BACKBONE_LINKS = 45
_MOST_LABELS = 250


class NetworkPainter:
    """Paints one drawing once. Call its methods from the lowest layer to the highest."""

    def __init__(
        self, painter: QPainter, frame: Frame, drawing: Drawing, palette: Palette, layers: Collection[Layer]
    ) -> None:
        self._painter, self._frame, self._drawing = painter, frame, drawing
        self._palette, self._layers = palette, layers
        self._pixels = frame.to_pixels(drawing.points)
        self._visible = frame.holds(self._pixels, SYMBOL_BOX)
        self._colours = [(*palette.clusters, palette.muted)[hue] for hue in drawing.hues.tolist()]
        self._radii = np.array(RADII)[drawing.roles]
        self._rings: dict[int, float] = {}
        """The widest ring about each node, which its label stays clear of."""
        self._placer = LabelPlacer(frame.width, frame.height)
        self._points = painter.font().pointSizeF()

    def areas(self, areas: dict[int, Any]) -> None:
        for hub, area in areas.items():
            path = QPainterPath()
            for ring in outlines(area):
                path.addPolygon(polygon(self._frame.to_pixels(ring)))
            self._painter.fillPath(path, tint(self._colours[hub], 0.14))

    def _shown_circles(self) -> Iterable[tuple[Circle, bool]]:
        """Each with whether it is a central hub's."""
        if Layer.CENTRAL_RADII in self._layers:
            yield from ((circle, True) for circle in self._drawing.central_circles)
        if Layer.HUB_RADII in self._layers:
            yield from ((circle, False) for circle in self._drawing.hub_circles)

    def circles(self) -> None:
        for circle, central in self._shown_circles():
            outline = QPainterPath()
            outline.addPolygon(polygon(self._frame.to_pixels(circle.outline)))
            if central:
                self._hairline(outline, self._palette.backbone, 0.36, CENTRAL_DASHES)
            else:
                self._hairline(outline, self._colours[circle.site], 0.6, HUB_DASHES)

    def _hairline(
        self, path: QPainterPath, colour: str, opacity: float, dashes: tuple[float, ...] = ()
    ) -> None:
        """Qt draws a line of one device pixel far faster than any wider, so a fine screen gets several."""
        ratio = self._frame.pixel_ratio
        self._painter.setPen(pen(colour, 0, opacity, tuple(dash * ratio for dash in dashes)))
        self._painter.drawPath(path)
        for step in range(1, round(ratio)):
            self._painter.drawPath(path.translated(0.6 * step / ratio, 0.6 * step / ratio))

    def _lines(self, paths: Floats, colours: Iterable[str], widths: Iterable[float], opacity: float) -> None:
        pixels, alike = self._frame.to_pixels(paths), defaultdict(list)
        for line, style in enumerate(zip(colours, widths, strict=True)):
            alike[style].append(line)
        for (colour, width), lines in alike.items():
            if width <= 1:
                self._hairline(separate_lines(pixels[lines]), colour, opacity)
            else:
                self._painter.setPen(pen(colour, width, opacity))
                # Qt fills the outline of a wide path, which is slow where its lines cross.
                for line in lines:
                    self._painter.drawPolyline(polygon(pixels[line]))

    def largest_flows(self) -> None:
        links, flows = self._drawing.largest_flows
        if len(flows):
            self._lines(links.paths, [self._palette.accent] * len(flows), 1 + 9 * flows / flows.max(), 0.3)

    def links(self) -> None:
        drawing, palette = self._drawing, self._palette
        flows = drawing.link_flows if Layer.FLOW_WIDTHS in self._layers else {}
        most = max((carried.max(initial=0.0) for carried in flows.values()), default=0.0)
        for level, links in drawing.links.items():
            if LINK_LAYERS[level] not in self._layers:
                continue
            starts = links.starts.tolist()
            widths = np.full(len(starts), LINK_WIDTHS[level])
            if level == "backbone":
                colours = [palette.backbone] * len(starts)
                # All central hubs are linked to each other: a large mesh in full width would hide the map.
                widths[:] = (
                    1 if len(starts) > _MANY_BACKBONE_LINKS else widths / max(1, len(starts) / 6) ** 0.25
                )
            else:
                colours = [palette.broken if n in drawing.broken else self._colours[n] for n in starts]
            if most:
                widths = 0.8 + 11 * flows[level] / most
            self._lines(links.paths, colours, widths.tolist(), 0.72 if level == "backbone" else 0.9)

    def route(self, route: Route, late: bool) -> None:
        """Dims what was painted before, and labels each leg with its time."""
        painter, palette, frame = self._painter, self._palette, self._frame
        painter.fillRect(QRectF(0, 0, frame.width, frame.height), tint(palette.paper, 0.55))
        starts, ends = np.array([(leg.start, leg.end) for leg in route.legs]).T
        paths = self._drawing.between(starts, ends).paths
        colour = palette.broken if late else palette.accent
        self._lines(paths, [palette.paper] * len(paths), [8] * len(paths), 0.9)
        self._lines(paths, [colour] * len(paths), [4] * len(paths), 1)
        stops = [*starts, *ends]
        self._placer.block_symbols(self._pixels[stops], self._radii[stops].tolist())
        for leg, path in zip(route.legs, frame.to_pixels(paths), strict=True):
            middle = (path[len(path) // 2] + path[(len(path) - 1) // 2]) / 2
            self._tag(amount(leg.time, self._drawing.problem.units.time, 3), path, QPointF(*middle), colour)

    def _tag(self, text: str, path: Floats, middle: QPointF, colour: str) -> None:
        """On its line, if that is long enough to show beside it."""
        width, height = sprites.text_size(text, self._points, False)
        box = QRectF(0, 0, width + 8, height + 2)
        box.moveCenter(middle)
        if (np.abs(path[-1] - path[0]) > (box.width() + 24, box.height() + 24)).any():
            self._painter.setPen(pen(colour, 1.2))
            self._painter.setBrush(tint(self._palette.paper, 1))
            self._painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
            self._placer.block(box.x(), box.y(), box.width(), box.height())

    def rings(self, nodes: Iterable[int], colour: str, gap: float = 4.0, *, lasting: bool = True) -> None:
        """Labels make room for a lasting ring, but do not jump as the pointer passes."""
        self._painter.setPen(pen(colour, 1.8))
        self._painter.setBrush(tint(colour, 0.2))
        for node in nodes:
            if self._visible[node]:
                radius = self._radii[node] + gap
                if lasting:
                    self._rings[node] = max(radius, self._rings.get(node, 0))
                self._painter.drawEllipse(QPointF(*self._pixels[node]), radius, radius)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)

    def symbols(self, only: Sequence[int] = ()) -> None:
        drawing, palette = self._drawing, self._palette
        corners = (self._pixels - SYMBOL_BOX / 2).tolist()
        roles, candidate = drawing.roles.tolist(), drawing.problem.may_be_hub.tolist()
        order = np.array(only) if only else np.argsort(drawing.roles, kind="stable")
        for node in order[self._visible[order]].tolist():
            fill = palette.broken if node in drawing.broken else self._colours[node]
            edge = palette.paper if roles[node] == NODE else palette.ink
            if roles[node] == NODE and not candidate[node]:
                fill, edge = edge, fill
            picture = sprites.symbol(roles[node], fill, edge, self._frame.pixel_ratio)
            self._painter.drawPixmap(QPointF(*corners[node]), picture)

    def labels(self, first: Sequence[int], covered: Iterable[QRectF], *, others: bool) -> None:
        """Those of the nodes in `first` and of hubs may cover a plain node; the others may not."""
        drawing, palette, pixels = self._drawing, self._palette, self._pixels.tolist()
        for box in covered:
            self._placer.block(box.x(), box.y(), box.width(), box.height())
        sites = drawing.roles != NODE
        if others:
            self._block(sites)
        visible = self._visible.tolist()
        order = (
            [n for n in drawing.label_order if visible[n]] if others and Layer.LABELS in self._layers else []
        )
        leading = dict.fromkeys([*first, *(node for node in order if sites[node])])
        for node in leading:
            size = 0.5 if drawing.roles[node] == CENTRAL else -0.5
            colour = palette.broken if node in drawing.broken else palette.ink
            gap = self._rings.get(node, self._radii[node])
            self._label(drawing.label(node), pixels[node], gap, colour, size, True)
        self._block(~sites)
        for node in order[:_MOST_LABELS]:
            if node not in leading:
                gap = self._rings.get(node, RADII[NODE])
                self._label(drawing.label(node), pixels[node], gap, palette.muted, -1, False)
        for circle, central in self._shown_circles() if others else ():
            colour = palette.muted if central else self._colours[circle.site]
            spots = self._frame.to_pixels(circle.outline[[48, 36, 60, 12, 84]]).tolist()
            any(self._label(circle.label, spot, -2, colour, -1.5, False) for spot in spots)

    def _block(self, nodes: np.ndarray) -> None:
        shown = nodes & self._visible
        self._placer.block_symbols(self._pixels[shown], (self._radii[shown] - 1).tolist())

    def _label(self, text: str, at: list[float], gap: float, ink: str, size: float, bold: bool) -> bool:
        points = self._points + size
        corner = self._placer.place(at[0], at[1], float(gap), *sprites.text_size(text, points, bold))
        if corner:
            picture = sprites.haloed_text(
                text, points, bold, ink, self._palette.paper, self._frame.pixel_ratio
            )
            self._painter.drawPixmap(QPointF(*corner), picture)
        return corner is not None
