"""A small map of an import's places, and of the towns that a question offers."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from sahhsc_gui.files.importing.context import Spot
from sahhsc_gui.maps.basemap import land
from sahhsc_gui.maps.projection import Projection
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.ui import theme

_MARGIN = 34
_DOT, _BADGE = 3.5, 9.0
_LEAST_DEGREES = 6.0
"""A single town is shown with enough around it to tell where it is."""
_MOST_LABELS = 200


class PlaceMap(QWidget):
    candidate_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Map of the places")
        self.setMinimumWidth(220)
        self.setMouseTracking(True)
        self.places: Sequence[Spot] = ()
        self.candidates: Sequence[Spot] = ()
        self._points = np.empty((0, 2))

    def show_places(self, places: Sequence[Spot], candidates: Sequence[Spot]) -> None:
        """It takes no room without any."""
        self.places, self.candidates = places, candidates
        positions = np.array([position for _, position in (*places, *candidates)]).reshape(-1, 2)
        some = positions[:: len(positions) // 1000 + 1]
        outline = Problem(tuple(map(str, range(len(some)))), some, "geographic")
        self._points = Projection.of(outline).forward(positions)
        self.setVisible(len(positions) > 0)
        self.update()

    def _view(self) -> tuple[Floats, float]:
        """The middle of the map, and its pixels to a degree."""
        low, high = self._points.min(axis=0), self._points.max(axis=0)
        room = np.maximum([self.width() - 2 * _MARGIN, self.height() - 2 * _MARGIN], 1)
        return (low + high) / 2, float((room / np.maximum(high - low, _LEAST_DEGREES)).min())

    def _pixels(self, points: Floats) -> Floats:
        middle, scale = self._view()
        return (points - middle) * (scale, -scale) + (self.width() / 2, self.height() / 2)

    def candidate_point(self, number: int) -> QPointF:
        return QPointF(*self._pixels(self._points[len(self.places) + number]))

    def _candidate_at(self, point: QPointF) -> int | None:
        near = (
            n
            for n in range(len(self.candidates))
            if (self.candidate_point(n) - point).manhattanLength() < 1.5 * _BADGE
        )
        return next(near, None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        number = self._candidate_at(event.position())
        self.setCursor(Qt.CursorShape.ArrowCursor if number is None else Qt.CursorShape.PointingHandCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (number := self._candidate_at(event.position())) is not None
        ):
            self.candidate_chosen.emit(number)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not len(self._points):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_land(painter)
            self._paint_places(painter)
            self._paint_candidates(painter)
            painter.setPen(QColor(theme.colours().line))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def _paint_land(self, painter: QPainter) -> None:
        palette, (middle, scale) = theme.map_palette(), self._view()
        half = np.array([self.width(), self.height()]) / (2 * scale)
        painter.fillRect(self.rect(), QColor(palette.sea))
        painter.setPen(QPen(QColor(palette.border), 0.8))
        painter.setBrush(QColor(palette.land))
        (left, bottom), (right, top) = middle - half, middle + half
        for ring in land((left, bottom, right, top)):
            # Most points of an outline fall on the pixel before them, or far outside.
            pixels = np.clip(self._pixels(ring), -50, max(self.width(), self.height()) + 50)
            is_step = np.r_[True, np.diff(pixels.round(), axis=0).any(axis=1)]
            painter.drawPolygon(QPolygonF([QPointF(x, y) for x, y in pixels[is_step].tolist()]))

    def _paint_places(self, painter: QPainter) -> None:
        colours, pixels = theme.colours(), self._pixels(self._points).tolist()
        painter.setPen(QPen(QColor(colours.base), 1))
        painter.setBrush(QColor(colours.accent))
        for x, y in pixels[: len(self.places)]:
            painter.drawEllipse(QPointF(x, y), _DOT, _DOT)
        radii = [_DOT] * len(self.places) + [_BADGE] * len(self.candidates)
        taken = [QRectF(x - r, y - r, 2 * r, 2 * r) for (x, y), r in zip(pixels, radii, strict=True)]
        painter.setPen(QColor(colours.text))
        metrics = painter.fontMetrics()
        for (name, _), (x, y) in zip(self.places[:_MOST_LABELS], pixels, strict=False):
            width, height = metrics.horizontalAdvance(name) + 2, metrics.height() - 2
            for left in (x + _DOT + 2, x - _DOT - 2 - width):
                box = QRectF(left, y - height / 2, width, height)
                if QRectF(self.rect()).contains(box) and not any(map(box.intersects, taken)):
                    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)
                    taken.append(box)
                    break

    def _paint_candidates(self, painter: QPainter) -> None:
        """Numbered like the answers, with the likeliest on top."""
        colours = theme.colours()
        painter.setBrush(QColor(colours.warning))
        painter.setPen(QPen(QColor(colours.base), 1))
        for number in reversed(range(len(self.candidates))):
            point = self.candidate_point(number)
            painter.drawEllipse(point, _BADGE, _BADGE)
            box = QRectF(point.x() - _BADGE, point.y() - _BADGE, 2 * _BADGE, 2 * _BADGE)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number + 1))
