"""What the painters of a map's parts have in common."""

from PySide6.QtGui import QPainter

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.highlights import Highlights
from sahhsc_gui.ui.canvas.frame import Frame
from sahhsc_gui.ui.theme import map_palette


class DrawingPainter:
    """Paints a part of one drawing, once."""

    def __init__(
        self, painter: QPainter, frame: Frame, drawing: Drawing, highlights: Highlights | None
    ) -> None:
        self._painter, self._frame, self._drawing = painter, frame, drawing
        self._palette, self._highlights = map_palette(), highlights
        self._pixels = frame.to_pixels(drawing.points)
        self._points = painter.font().pointSizeF()
