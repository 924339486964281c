"""Painting nodes, links, areas and circles."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from sahhsc_gui.maps.areas import outlines
from sahhsc_gui.maps.drawing import NODE, Circle, Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.maps.marks import CENTRAL_DASHES, HUB_DASHES, LINK_WIDTHS, RADII, backbone_width
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.evaluation import Route
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.canvas import sprites
from sahhsc_gui.ui.canvas.drawing_painter import DrawingPainter
from sahhsc_gui.ui.canvas.frame import Frame, polygon, separate_lines
from sahhsc_gui.ui.canvas.layers import LINK_LAYERS, Layer
from sahhsc_gui.ui.canvas.sprites import SYMBOL_BOX, Lettering, dashed_pen, pen, tint


class NetworkPainter(DrawingPainter):
    """Call its methods from the lowest layer to the highest."""

    def __init__(
        self, painter: QPainter, frame: Frame, drawing: Drawing, highlights: Highlights | None
    ) -> None:
        super().__init__(painter, frame, drawing, highlights)
        self._visible = frame.holds(self._pixels, SYMBOL_BOX)
        self._colours = [(*self._palette.clusters, self._palette.muted)[hue] for hue in drawing.hues.tolist()]
        self._radii = np.array(RADII)[drawing.roles]
        self.reach = self._radii.copy()
        """The radius of each node's symbol, sign or widest ring, which its label stays clear of."""

    def areas(self, areas: dict[int, Any]) -> None:
        for hub, area in areas.items():
            path = QPainterPath()
            for ring in outlines(area):
                path.addPolygon(polygon(self._frame.to_pixels(ring)))
            self._painter.fillPath(path, tint(self._colours[hub], 0.14))

    def circles(self, circles: Iterable[Circle]) -> None:
        for circle in circles:
            outline = QPainterPath()
            outline.addPolygon(polygon(self._frame.to_pixels(circle.outline)))
            if circle.central:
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

    def _lines(
        self,
        paths: Floats,
        colours: Iterable[str],
        widths: Iterable[float],
        opacity: float,
        dashes: tuple[float, ...] = (),
    ) -> None:
        pixels, alike = self._frame.to_pixels(paths), defaultdict(list)
        for line, style in enumerate(zip(colours, widths, strict=True)):
            alike[style].append(line)
        for (colour, width), lines in alike.items():
            if width <= 1:
                self._hairline(separate_lines(pixels[lines]), colour, opacity, dashes)
            else:
                self._painter.setPen(dashed_pen(colour, width, opacity, dashes))
                # Qt fills the outline of a wide path, which is slow where its lines cross.
                for line in lines:
                    self._painter.drawPolyline(polygon(pixels[line]))

    def largest_flows(self) -> None:
        links, flows = self._drawing.largest_flows
        if len(flows):
            self._lines(links.paths, [self._palette.accent] * len(flows), 1 + 9 * flows / flows.max(), 0.3)

    def links(self, layers: Collection[Layer]) -> None:
        drawing, palette = self._drawing, self._palette
        if self._highlights:
            for each in self._highlights.strokes(palette):
                self._lines(
                    each.paths, each.colours, [each.width] * len(each.paths), each.opacity, each.dashes
                )
            return
        flows = drawing.link_flows if Layer.FLOW_WIDTHS in layers else {}
        most = max((carried.max(initial=0.0) for carried in flows.values()), default=0.0)
        for level, links in drawing.links.items():
            if LINK_LAYERS[level] not in layers:
                continue
            starts = links.starts.tolist()
            widths = np.full(len(starts), LINK_WIDTHS[level])
            if level == "backbone":
                colours = [palette.backbone] * len(starts)
                widths[:] = backbone_width(len(starts))
            else:
                colours = [palette.broken if n in drawing.broken else self._colours[n] for n in starts]
            if most:
                widths = 0.8 + 11 * flows[level] / most
            self._lines(links.paths, colours, widths.tolist(), 0.72 if level == "backbone" else 0.9)

    def route(self, route: Route, late: bool) -> list[QRectF]:
        """Dims what was painted before, and tags each leg with its time. Returns what the tags cover."""
        painter, palette, frame = self._painter, self._palette, self._frame
        painter.fillRect(QRectF(0, 0, frame.width, frame.height), tint(palette.paper, 0.55))
        starts, ends = np.array([(leg.start, leg.end) for leg in route.legs]).T
        paths = self._drawing.between(starts, ends).paths
        colour = palette.broken if late else palette.accent
        self._lines(paths, [palette.paper] * len(paths), [8] * len(paths), 0.9)
        self._lines(paths, [colour] * len(paths), [4] * len(paths), 1)
        times = (amount(leg.time, self._drawing.problem.units.time, 3) for leg in route.legs)
        tags = (self._tag(*leg, colour) for leg in zip(times, frame.to_pixels(paths), strict=True))
        return [tag for tag in tags if tag]

    def _tag(self, text: str, path: Floats, colour: str) -> QRectF | None:
        """On its line, if that is long enough to show beside it."""
        width, height = sprites.text_size(text, Lettering(self._points))
        box = QRectF(0, 0, width + 8, height + 2)
        box.moveCenter(QPointF(*(path[len(path) // 2] + path[(len(path) - 1) // 2]) / 2))
        if (np.abs(path[-1] - path[0]) <= (box.width() + 24, box.height() + 24)).all():
            return None
        self._painter.setPen(pen(colour, 1.2))
        self._painter.setBrush(tint(self._palette.paper, 1))
        self._painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
        self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        return box

    def rings(self, nodes: Iterable[int], colour: str, gap: float = 4.0, *, lasting: bool = True) -> None:
        """Labels make room for a lasting ring, but do not jump as the pointer passes."""
        self._painter.setPen(pen(colour, 1.8))
        self._painter.setBrush(tint(colour, 0.2))
        for node in nodes:
            if self._visible[node]:
                radius = self._radii[node] + gap
                if lasting:
                    self.reach[node] = max(radius, self.reach[node])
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
        if self._highlights:
            self._signs(self._highlights)

    def _signs(self, highlights: Highlights) -> None:
        palette, ratio, ghosts = self._palette, self._frame.pixel_ratio, highlights.ghosts
        for node, sign in highlights.signs.items():
            role, corner = (
                ghosts.get(node, self._drawing.roles[node]),
                QPointF(*self._pixels[node] - SYMBOL_BOX / 2),
            )
            if node in ghosts:
                self._painter.drawPixmap(corner, sprites.symbol(role, palette.paper, palette.muted, ratio))
            picture = sprites.sign_picture(sign, palette, ratio)
            self._painter.drawPixmap(corner + QPointF(*sign.offset(role)), picture)
            self.reach[node] = max(self.reach[node], RADII[role] + 5)
