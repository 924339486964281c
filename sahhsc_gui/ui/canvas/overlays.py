"""What floats over the map: legend, scale bar, cards and the hint of an empty map."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.palette import Palette
from sahhsc_gui.maps.scale import scale_bar
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.ui.canvas.cards import Card
from sahhsc_gui.ui.canvas.frame import Frame
from sahhsc_gui.ui.canvas.legend import Entry
from sahhsc_gui.ui.canvas.sprites import SYMBOL_BOX, pen, tint

_MARGIN, _PADDING = 8, 9
_WIDEST_CELL = 300
_SCALE_BAR_ROOM = 40
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def legend_room(font: QFont) -> tuple[float, float]:
    """The width and height of the corner that a full legend takes."""
    metrics = QFontMetricsF(font)
    return 56 + metrics.horizontalAdvance("Radius, on hover"), 24 + 10 * (metrics.height() + 2)


class Overlays:
    def __init__(self, painter: QPainter, frame: Frame, palette: Palette, covered: Sequence[QRectF]) -> None:
        self._covered = covered
        self._painter, self._frame, self._palette = painter, frame, palette
        self._font = QFont(painter.font())
        self._small, self._bold = QFont(self._font), QFont(self._font)
        self._small.setPointSizeF(self._font.pointSizeF() - 1)
        self._bold.setWeight(QFont.Weight.DemiBold)

    def _plate(self, box: QRectF, opacity: float) -> None:
        self._painter.setPen(pen(self._palette.border))
        self._painter.setBrush(tint(self._palette.paper, opacity))
        self._painter.drawRoundedRect(QRectF(box.toRect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)

    def _text(self, box: QRectF, flags: int, text: str, colour: str, font: QFont) -> None:
        self._painter.setFont(font)
        self._painter.setPen(QColor(colour))
        self._painter.drawText(box, flags, text)

    def legend(self, entries: Sequence[Entry]) -> QRectF:
        """In the lower left corner. Returns what it covers."""
        metrics = QFontMetricsF(self._small)
        row = metrics.height() + 3
        width = 44 + max(metrics.horizontalAdvance(text) for text, _ in entries)
        box = QRectF(_MARGIN, 0, width, len(entries) * row + 14)
        box.moveBottom(self._frame.height - _MARGIN)
        self._plate(box, 0.88)
        for number, (text, sample) in enumerate(entries):
            x, y = box.left() + 19, round(box.top() + 8 + (number + 0.5) * row)
            if isinstance(sample, QPen):
                self._painter.setPen(sample)
                self._painter.drawLine(QLineF(x - 9, y + 0.5, x + 9, y + 0.5))
            else:
                self._painter.drawPixmap(QPointF(x - SYMBOL_BOX / 2, y - SYMBOL_BOX / 2), sample)
            self._text(QRectF(x + 16, y - row / 2, width, row), _LEFT, text, self._palette.ink, self._small)
        return box

    def scale_bar(self, drawing: Drawing) -> QRectF:
        """In the lower right corner, and true across the middle of the view. Returns what it covers."""
        frame = self._frame
        bar = scale_bar(drawing.problem, frame.top - frame.height / 2 / frame.scale, 120 / frame.scale)
        length, text = (bar[0] * frame.scale, bar[1]) if bar else (0, "Not to scale")
        right, y = frame.width - 14.5, frame.height - 12.5
        box = QRectF(right - 130, y - 22, 126, 20)
        self._text(box, _RIGHT, text, self._palette.muted, self._small)
        if bar:
            corners = ((right - length, y - 5), (right - length, y), (right, y), (right, y - 5))
            self._painter.drawPolyline(QPolygonF([QPointF(*corner) for corner in corners]))
        return box.adjusted(0, 0, 8, 8)

    def card(self, card: Card, place: QPointF | Floats) -> QRectF:
        """Beside a point, or in the corner that hides the fewest of some pixels. Returns what it covers."""
        palette, metrics = self._palette, QFontMetricsF(self._font)

        def short(text: str) -> str:
            return metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, _WIDEST_CELL)

        title, rows = short(card.title), [(short(name), short(value)) for name, value in card.rows]
        width = max(
            QFontMetricsF(self._bold).horizontalAdvance(title) + 2,
            *(metrics.horizontalAdvance(name + value) + 22 for name, value in rows),
            min(metrics.horizontalAdvance(card.warning) + 2, _WIDEST_CELL),
        )
        row, wrapped = metrics.height() + 2, Qt.TextFlag.TextWordWrap
        warning = metrics.boundingRect(QRectF(0, 0, width, 0), wrapped, card.warning).height() + 4
        height = row * (1 + len(rows)) + (warning if card.warning else 0)
        box = QRectF(0, 0, width + 2 * _PADDING, height + 2 * _PADDING - 2)
        box = self._beside(box, place) if isinstance(place, QPointF) else self._in_a_corner(box, place)
        self._plate(box, 0.96)
        line = QRectF(box.left() + _PADDING, box.top() + _PADDING - 2, width, row)
        self._text(line, _LEFT, title, palette.ink, self._bold)
        for name, value in rows:
            line.translate(0, row)
            self._text(line, _LEFT, name, palette.muted, self._font)
            self._text(line, _RIGHT, value, palette.ink, self._font)
        self._text(line.adjusted(0, row + 4, 0, warning), wrapped, card.warning, palette.broken, self._font)
        return box

    def _in_a_corner(self, box: QRectF, pixels: Floats) -> QRectF:
        size = np.array([box.width(), box.height()])
        left, top = np.array([self._frame.width - _MARGIN, self._frame.height - _SCALE_BAR_ROOM]) - size
        below = max((each.bottom() for each in self._covered), default=0)
        corners = np.array([(left, _MARGIN), (_MARGIN, below + _MARGIN), (left, top)])
        hidden = (np.abs(pixels - (corners + size / 2)[:, None]) < size / 2 + 12).all(axis=2).sum(axis=1)
        return box.translated(*corners[hidden.argmin()].tolist())

    def _beside(self, box: QRectF, beside: QPointF) -> QRectF:
        right, bottom = self._frame.width - _MARGIN, self._frame.height - _MARGIN
        box.moveTopLeft(beside + QPointF(20, 12))
        if box.right() > right:
            box.moveLeft(max(_MARGIN, beside.x() - 20 - box.width()))
        box.moveBottom(min(box.bottom(), bottom))
        return box

    def hint(self, title: str, text: str) -> QRectF:
        """Returns what it covers."""
        box = QRectF(0, 0, 380, 104)
        # Low, to leave the inhabited world free.
        box.moveCenter(QPointF(self._frame.width / 2, self._frame.height - 64))
        self._plate(box, 0.94)
        large = QFont(self._bold)
        large.setPointSizeF(large.pointSizeF() + 3)
        centred = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
        self._text(box.adjusted(16, 16, -16, 0), centred, title, self._palette.ink, large)
        self._text(box.adjusted(16, 48, -16, 0), centred, text, self._palette.muted, self._font)
        return box
