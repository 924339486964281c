"""What lies under the network: the base map, or a grid."""

import numpy as np
from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter, QPixmap

from sahhsc_gui.maps.basemap import land
from sahhsc_gui.maps.palette import Palette
from sahhsc_gui.maps.scale import round_down
from sahhsc_gui.model.problem import Space
from sahhsc_gui.ui.canvas.frame import Frame, polygon
from sahhsc_gui.ui.canvas.sprites import blank, pen


def ground_picture(frame: Frame, space: Space, palette: Palette) -> QPixmap:
    picture = blank(frame.width, frame.height, frame.pixel_ratio)
    picture.fill(QColor(palette.sea if space == "geographic" else palette.paper))
    with QPainter(picture) as painter:
        if space == "geographic":
            _paint_land(painter, frame, palette)
        elif space == "plane":
            _paint_grid(painter, frame, palette)
    return picture


def _paint_land(painter: QPainter, frame: Frame, palette: Palette) -> None:
    outlines = [polygon(frame.to_pixels(ring)) for ring in land(frame.bounds)]
    # The borders hide the jagged edge of a fill without antialiasing, which is much faster.
    painter.setPen(pen(palette.land, 0))
    painter.setBrush(QColor(palette.land))
    for outline in outlines:
        painter.drawPolygon(outline)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen(palette.border, 0))
    for outline in outlines:
        painter.drawPolyline(outline)


def _paint_grid(painter: QPainter, frame: Frame, palette: Palette) -> None:
    step = round_down(110 / frame.scale)
    gap = step * frame.scale
    painter.setPen(pen(palette.border, 0, 0.35))
    for x in np.arange(-frame.left % step * frame.scale, frame.width, gap).tolist():
        painter.drawLine(QLineF(x, 0, x, frame.height))
    for y in np.arange(frame.top % step * frame.scale, frame.height, gap).tolist():
        painter.drawLine(QLineF(0, y, frame.width, y))
