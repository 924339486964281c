"""Symbols and labels as small cached pictures, which draw many times faster than their outlines."""

import math
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPixmap, QPolygonF

from sahhsc_gui.maps.drawing import HUB, NODE
from sahhsc_gui.maps.marks import LONGEST_LABEL, RADII, SIGN_WIDTH, Sign
from sahhsc_gui.maps.palette import Palette

SYMBOL_BOX = 28


def pen(colour: str, width: float = 1.0, opacity: float = 1.0, dashes: tuple[float, ...] = ()) -> QPen:
    stroke = QPen(tint(colour, opacity), width, c=Qt.PenCapStyle.RoundCap)
    if dashes:
        stroke.setDashPattern(dashes)
    return stroke


def dashed_pen(colour: str, width: float, opacity: float, dashes: tuple[float, ...]) -> QPen:
    """Its dashes are in pixels, and not in widths of the line."""
    stroke = pen(colour, width, opacity, tuple(dash / width for dash in dashes))
    if dashes:
        stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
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
def symbol(role: int, fill: str, edge: str, ratio: float, scale: float = 1.0) -> QPixmap:
    """A circle, square or hexagon in the middle of a square of SYMBOL_BOX."""
    picture, radius = blank(SYMBOL_BOX, SYMBOL_BOX, ratio), RADII[role]
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(SYMBOL_BOX / 2, SYMBOL_BOX / 2)
        painter.scale(scale, scale)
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


@lru_cache(maxsize=32)
def sign_picture(sign: Sign, palette: Palette, ratio: float, scale: float = 1.0) -> QPixmap:
    """In the middle of a square of SYMBOL_BOX."""
    picture, (ink, ground) = blank(SYMBOL_BOX, SYMBOL_BOX, ratio), sign.colours(palette)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(SYMBOL_BOX / 2, SYMBOL_BOX / 2)
        if sign.disc:
            painter.setPen(pen(palette.paper))
            painter.setBrush(QColor(ground))
            painter.drawEllipse(QPointF(), sign.disc + 0.5, sign.disc + 0.5)
        for stroke in (pen(ground, SIGN_WIDTH + 2), pen(ink, SIGN_WIDTH)):
            painter.setPen(stroke)
            for line in sign.lines:
                painter.drawPolyline([QPointF(*point) * scale for point in line])
    return picture


@lru_cache(maxsize=8)
def ring(colour: str, ratio: float) -> QPixmap:
    picture = blank(SYMBOL_BOX, SYMBOL_BOX, ratio)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(colour, 1.8))
        painter.setBrush(tint(colour, 0.2))
        painter.drawEllipse(QPointF(SYMBOL_BOX / 2, SYMBOL_BOX / 2), 6, 6)
    return picture


class Lettering(NamedTuple):
    points: float
    bold: bool = False
    italic: bool = False
    spaced: bool = False

    def font(self) -> QFont:
        font = QFont()
        font.setPointSizeF(self.points)
        font.setWeight(QFont.Weight.DemiBold if self.bold else QFont.Weight.Normal)
        font.setItalic(self.italic)
        if self.spaced:
            font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 1.2)
        return font


@lru_cache(maxsize=4096)
def text_size(text: str, lettering: Lettering) -> tuple[float, float]:
    metrics, lines = QFontMetricsF(lettering.font()), text.split("\n")
    return min(max(map(metrics.horizontalAdvance, lines)), LONGEST_LABEL) + 4, metrics.height() * len(lines)


@lru_cache(maxsize=4096)
def haloed_text(text: str, lettering: Lettering, ink: str, halo: str, ratio: float) -> QPixmap:
    """`halo` is empty for none."""
    font = lettering.font()
    metrics = QFontMetricsF(font)
    picture = blank(*text_size(text, lettering), ratio)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font)
        painter.setPen(QColor(ink))
        for number, line in enumerate(text.split("\n")):
            shown = metrics.elidedText(line, Qt.TextElideMode.ElideRight, LONGEST_LABEL + 1)
            start = QPointF(2, metrics.ascent() + number * metrics.height())
            if halo:
                outline = QPainterPath()
                outline.addText(start, font, shown)
                painter.strokePath(outline, pen(halo, 3.4, 0.9))
            painter.drawText(start, shown)
    return picture
