"""What the pointer does between a press and its release. These gestures change no data."""

from collections.abc import Callable
from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF
from PySide6.QtWidgets import QApplication

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.ui.canvas.frame import Frame, as_array
from sahhsc_gui.ui.canvas.overlays import Overlays
from sahhsc_gui.ui.canvas.sprites import pen, tint
from sahhsc_gui.ui.theme import map_palette


class Surface(Protocol):
    """What a gesture needs of the map."""

    drawing: Drawing

    @property
    def frame(self) -> Frame: ...

    @property
    def node_pixels(self) -> Floats: ...

    def positions_at(self, pixels: Floats) -> Floats: ...

    def pan(self, pixels: Floats) -> None: ...


class Gesture:
    """It ends in `click`, in `drop` after some `drag`s, or in `cancel`, which leaves no trace."""

    def __init__(self, view: Surface, start: QPointF) -> None:
        self.view, self.start, self.point = view, start, start
        self.dragging = False

    def move(self, point: QPointF) -> None:
        self.dragging |= (point - self.start).manhattanLength() >= QApplication.startDragDistance() / 2
        if self.dragging:
            before, self.point = self.point, point
            self.drag(point - before)

    def release(self, point: QPointF) -> None:
        if point != self.point:
            self.move(point)
        if self.dragging:
            self.drop()
        else:
            self.click()

    def drag(self, step: QPointF) -> None:
        pass

    def drop(self) -> None:
        pass

    def click(self) -> None:
        pass

    def cancel(self) -> None:
        pass

    def paint(self, painter: QPainter, overlays: Overlays) -> None:
        pass


class Pan(Gesture):
    def __init__(self, view: Surface, start: QPointF, on_click: Callable[[], None] | None = None) -> None:
        super().__init__(view, start)
        self._on_click = on_click

    def drag(self, step: QPointF) -> None:
        self.view.pan(as_array(step))

    def click(self) -> None:
        if self._on_click:
            self._on_click()

    def cancel(self) -> None:
        self.view.pan(as_array(self.start - self.point))


class SelectBox(Gesture):
    """Gives the nodes within its outline to `select`."""

    def __init__(self, view: Surface, start: QPointF, select: Callable[[list[int]], None]) -> None:
        super().__init__(view, start)
        self._select = select

    def outline(self) -> QPolygonF:
        return QPolygonF(QRectF(self.start, self.point).normalized())

    def drop(self) -> None:
        outline, rule = self.outline(), Qt.FillRule.WindingFill
        pixels = enumerate(self.view.node_pixels.tolist())
        self._select([node for node, (x, y) in pixels if outline.containsPoint(QPointF(x, y), rule)])

    def click(self) -> None:
        self._select([])

    def paint(self, painter: QPainter, overlays: Overlays) -> None:
        painter.setPen(pen(map_palette().accent))
        painter.setBrush(tint(map_palette().accent, 0.12))
        painter.drawPolygon(self.outline(), Qt.FillRule.WindingFill)


class SelectLasso(SelectBox):
    def __init__(self, view: Surface, start: QPointF, select: Callable[[list[int]], None]) -> None:
        super().__init__(view, start, select)
        self._trail = [start]

    def drag(self, step: QPointF) -> None:
        self._trail.append(self.point)

    def outline(self) -> QPolygonF:
        return QPolygonF(self._trail)
