"""Symbols and labels as small cached pictures, which draw many times faster than their outlines."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from sahhsc_gui.maps.drawing import HUB, NODE
from sahhsc_gui.maps.marks import LONGEST_LABEL, RADII

SYMBOL_BOX = 28


def pen(colour: str, width: float = 1.0, opacity: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    stroke = QPen(tint(colour, opacity), width, c=Qt.PenCapStyle.RoundCap)
    if dashes:
        stroke.setDashPattern(dashes)
    return stroke


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def blank(width: float, height: float, ratio: float) -> QPixmap:
    picture = QPixmap(math.ceil(width * ratio), math.ceil(height * ratio))
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    return picture


@lru_cache(maxsize=512)
def symbol(role: int, fill: str, edge: str, ratio: float) -> QPixmap:
    """A circle, square or hexagon in the middle of a square of SYMBOL_BOX."""
    picture, radius = blank(SYMBOL_BOX, SYMBOL_BOX, ratio), RADII[role]
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(SYMBOL_BOX / 2, SYMBOL_BOX / 2)
        painter.setPen(pen(edge, (1.3, 1.5, 2.0)[role]))
        painter.setBrush(QColor(fill))
        if role == NODE:
            painter.drawEllipse(QPointF(), radius, radius)
        elif role == HUB:
            painter.drawRoundedRect(
                QRectF(0.75 - radius, 0.75 - radius, 2 * radius - 1.5, 2 * radius - 1.5), 1.5, 1.5
            )
        else:
            turns = [corner * math.pi / 3 for corner in range(6)]
            painter.drawPolygon(QPolygonF([QPointF(math.sin(t), math.cos(t)) * radius for t in turns]))
    return picture


@lru_cache(maxsize=4096)
def text_size(text: str, points: float, bold: bool) -> tuple[float, float]:
    metrics = QFontMetricsF(_font(points, bold))
    return min(metrics.horizontalAdvance(text), LONGEST_LABEL) + 4, metrics.height()


@lru_cache(maxsize=4096)
def haloed_text(text: str, points: float, bold: bool, ink: str, halo: str, ratio: float) -> QPixmap:
    font = _font(points, bold)
    metrics = QFontMetricsF(font)
    picture = blank(*text_size(text, points, bold), ratio)
    shown = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, LONGEST_LABEL + 1)
    start = QPointF(2, metrics.ascent())
    outline = QPainterPath()
    outline.addText(start, font, shown)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(outline, pen(halo, 3, 0.8))
        painter.setFont(font)
        painter.setPen(QColor(ink))
        painter.drawText(start, shown)
    return picture


def _font(points: float, bold: bool) -> QFont:
    font = QFont()
    font.setPointSizeF(points)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font
