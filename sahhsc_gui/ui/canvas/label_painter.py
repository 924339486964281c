"""Painting the labels of nodes, circles and the base map."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from sahhsc_gui.maps.drawing import CENTRAL, NODE, Circle, Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.maps.labels import LabelPlacer
from sahhsc_gui.maps.node_labels import node_labels
from sahhsc_gui.maps.place_names import DOT_RADIUS, place_names
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.ui.canvas.drawing_painter import DrawingPainter
from sahhsc_gui.ui.canvas.frame import Frame
from sahhsc_gui.ui.canvas.sprites import Lettering, haloed_text, text_size


class LabelPainter(DrawingPainter):
    """The labels that matter most must be asked for first."""

    def __init__(
        self, painter: QPainter, frame: Frame, drawing: Drawing, highlights: Highlights | None
    ) -> None:
        super().__init__(painter, frame, drawing, highlights)
        self._placer = LabelPlacer(frame.width, frame.height)

    def keep_clear_of(self, boxes: Iterable[QRectF]) -> None:
        for box in boxes:
            self._placer.block(box.x(), box.y(), box.width(), box.height())

    def nodes(self, first: Sequence[int], reach: Floats, *, others: bool) -> None:
        """`reach` is the radius of each node's symbol or widest ring."""
        drawing, palette, roles = self._drawing, self._palette, self._drawing.roles.tolist()
        label = (self._highlights or drawing).label
        first = [*first, *(self._highlights.notes if self._highlights else ())]
        stressed, plain = set(first), Lettering(self._points - 1)
        bold, large = Lettering(self._points - 0.5, bold=True), Lettering(self._points + 0.5, bold=True)

        def lettering(node: int) -> Lettering:
            if roles[node] == CENTRAL:
                return large
            return plain if roles[node] == NODE and node not in stressed else bold

        placed = node_labels(
            drawing, self._pixels, reach, self._placer, lambda node: text_size(label(node), lettering(node)),
            first=first, sites=others, others=others,
        )  # fmt: skip
        for node, corner in placed:
            ink = palette.broken if node in drawing.broken else palette.ink
            self._write(label(node), lettering(node), corner, ink if lettering(node).bold else palette.muted)

    def circles(self, circles: Iterable[Circle]) -> None:
        lettering = Lettering(self._points - 1.5)
        for circle in circles:
            ink = self._palette.muted if circle.central else self._drawing.hue(circle.site, self._palette)
            for x, y in self._frame.to_pixels(circle.label_spots).tolist():
                if corner := self._placer.place(x, y, -2, *text_size(circle.label, lettering)):
                    self._write(circle.label, lettering, corner, ink)
                    break

    def places(self) -> None:
        frame, ink = self._frame, self._palette.place
        city, country = Lettering(self._points - 2, italic=True), Lettering(self._points - 2, spaced=True)

        def size_of(name: str, is_country: bool) -> tuple[float, float]:
            return text_size(name, country if is_country else city)

        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(ink))
        for name in place_names(frame.bounds, frame.scale, self._pixels, self._placer, size_of):
            self._write(name.text, city if name.dot else country, name.corner, ink, halo="")
            if name.dot:
                self._painter.drawEllipse(QPointF(*name.dot), DOT_RADIUS, DOT_RADIUS)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)

    def _write(
        self, text: str, lettering: Lettering, corner: tuple[float, float], ink: str, halo: str | None = None
    ) -> None:
        halo = self._palette.paper if halo is None else halo
        picture = haloed_text(text, lettering, ink, halo, self._frame.pixel_ratio)
        self._painter.drawPixmap(QPointF(*corner), picture)
