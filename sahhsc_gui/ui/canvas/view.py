"""A map of any problem and network, which can be explored but not edited."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.maps.drawing import Drawing
from sahhsc_gui.maps.highlights import Highlights, changes_from, outage_of
from sahhsc_gui.maps.marks import RADII
from sahhsc_gui.maps.projection import Projection
from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.evaluation import Evaluation, Route
from sahhsc_gui.model.network import Network
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.ui.canvas.frame import Frame, as_array
from sahhsc_gui.ui.canvas.gestures import Gesture, Pan
from sahhsc_gui.ui.canvas.ground import ground_picture
from sahhsc_gui.ui.canvas.layers import DEFAULT_LAYERS, Layer
from sahhsc_gui.ui.canvas.overlays import legend_room
from sahhsc_gui.ui.canvas.scene import Scene
from sahhsc_gui.ui.canvas.settling import MANY_NODES, Settling
from sahhsc_gui.ui.theme import map_palette

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


def _highlights(
    drawing: Drawing, compared: Network | None, outage: tuple[int, Evaluation | None] | None
) -> Highlights | None:
    if drawing.evaluation and outage:
        return outage_of(outage[0], drawing, outage[1])
    if drawing.evaluation and compared and len(compared.hub_of) == drawing.problem.size:
        return changes_from(compared, drawing)
    return None


class MapView(pg.GraphicsView):
    shown = Signal()
    """`drawing` is of another problem or network."""
    outage_ended = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent, background=None)
        self.drawing = Drawing(Problem())
        self.layers: frozenset[Layer] = DEFAULT_LAYERS
        self.picked: Sequence[int] = ()
        self.hovered: int | None = None
        self.gesture: Gesture | None = None
        self.empty_hint = ("Nothing to show", "")
        self.corner_widget: QWidget | None = None
        """It lies over the top left corner, and labels keep clear of it."""
        self._compared: Network | None = None
        self._outage: tuple[int, Evaluation | None] | None = None
        self._highlights = lru_cache(maxsize=1)(_highlights)
        self._marked: frozenset[str] = frozenset()
        self._fitted = True
        self._twin: MapView | None = None
        self._ground = lru_cache(maxsize=1)(ground_picture)
        self._areas = Settling(self.drawing, self)
        self._areas.settled.connect(self.redraw)
        self.view_box = pg.ViewBox(lockAspect=True, enableMenu=False, enableMouse=False, defaultPadding=0)
        self.view_box.disableAutoRange()
        self.setCentralItem(self.view_box)
        self.view_box.sigRangeChanged.connect(self._moved)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.setMinimumSize(320, 220)
        self.setAccessibleName("Map")

    # What is shown

    def show_network(self, problem: Problem, evaluation: Evaluation | None = None) -> None:
        old = self.drawing
        if problem is old.problem and evaluation is old.evaluation:
            return
        self.end_outage()
        same_ground = problem.space == old.problem.space
        projection = old.projection if same_ground else None
        self.drawing = Drawing(problem, evaluation, projection, old, dragging=bool(self.gesture))
        if problem.ids != old.problem.ids:
            self.hovered, self.picked = None, ()
        settled = self._areas.drawing.problem
        if (self.gesture or problem.size > MANY_NODES) and problem.ids == settled.ids and same_ground:
            self._areas.later(self.drawing, self.rest_milliseconds)
        else:
            self._areas.now(self.drawing)
        if not same_ground:
            self.fit()
        self.redraw()
        self.shown.emit()

    @property
    def rest_milliseconds(self) -> int:
        """A pause this long is a rest of the pointer, and not the time that one step of a drag takes."""
        return 120 + self.drawing.problem.size // 3

    def recolour(self) -> None:
        """Hubs keep their colours from one network to the next. This gives them those of a fresh map."""
        old = self.drawing
        self.drawing = Drawing(old.problem, old.evaluation, old.projection)
        self._areas.later(self.drawing)
        self.redraw()
        self.shown.emit()

    def set_layers(self, layers: Collection[Layer]) -> None:
        self.layers = frozenset(layers)
        self.redraw()

    def mark(self, nodes: Iterable[int]) -> None:
        """Ring these nodes in red, which means one thing: a limit is broken there, or cannot be met."""
        self._marked = frozenset(self.drawing.problem.ids[node] for node in nodes)
        self.redraw()

    @property
    def marked(self) -> list[int]:
        index = self.drawing.problem.index
        return sorted(index[node] for node in self._marked if node in index)

    def pick(self, nodes: Sequence[int]) -> None:
        """Highlight these nodes. Two of them light their route."""
        self.picked = nodes
        self.redraw()

    def compare_with(self, network: Network | None) -> None:
        """Show what must change to get from `network` to whichever is drawn; None ends that."""
        self._compared = network
        self.redraw()

    def show_outage(self, hub: int, day: Evaluation | None) -> None:
        """Show the drawn network's day without `hub`, until another is drawn. `day` may be None."""
        self._outage = hub, day
        self.redraw()

    def end_outage(self) -> None:
        if self._outage:
            self._outage = None
            self.redraw()
            self.outage_ended.emit()

    @property
    def highlights(self) -> Highlights | None:
        return self._highlights(self.drawing, self._compared, self._outage)

    @property
    def route(self) -> Route | None:
        figures = (self.highlights or self).drawing.evaluation
        return figures.route(*self.picked) if figures and len(self.picked) == 2 else None

    def redraw(self) -> None:
        self.viewport().update()

    # The visible range

    @property
    def frame(self) -> Frame:
        (left, right), (_, top) = self.view_box.viewRange()
        width, height = max(1, self.width()), max(1, self.height())
        return Frame(left, top, width / (right - left), width, height, self.devicePixelRatioF())

    def fit(self) -> None:
        """Show everything, clear of the legend; also after a resize, until the view is moved."""
        old = self.drawing
        if (projection := Projection.of(old.problem)) != old.projection:
            self.drawing = Drawing(old.problem, old.evaluation, projection, old)
        self._areas.now(self.drawing)
        left, bottom, right, top = self.drawing.bounds()
        self.view_box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)
        frame, (x, y) = self.frame, self.node_pixels.T
        across, up = legend_room(self.font())
        if frame.width > 2 * across and ((x < across) & (y > frame.height - up)).any():
            # The nodes go in the middle of what the legend leaves.
            scale = min(frame.scale, (frame.width - across) / (right - left))
            left = (left + right - (frame.width + across) / scale) / 2
            right = left + frame.width / scale
            self.view_box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)
        x, y = self.node_pixels.T
        for box in self._covered():
            if frame.height > 4 * box.bottom() and ((x < box.right() + 12) & (y < box.bottom() + 12)).any():
                top += (top - bottom) * box.bottom() / frame.height
                self.view_box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)
        self._fitted = True

    def _covered(self) -> list[QRectF]:
        return [QRectF(self.corner_widget.geometry())] if self.corner_widget else []

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        frame = self.frame
        shown = frame.width / frame.scale
        widest = 720 if self.drawing.projection.geographic else 200 * self.drawing.extent
        wanted = np.clip(shown / factor, min(shown, self.drawing.extent / 5000), max(shown, widest))
        centre = frame.to_map(as_array(about or QRectF(self.rect()).center()))
        self.view_box.scaleBy((wanted / shown, wanted / shown), QPointF(*centre))
        self._stop_fitting()

    def pan(self, pixels: Floats) -> None:
        scale = self.frame.scale
        self.view_box.translateBy(x=-pixels[0] / scale, y=pixels[1] / scale)
        self._stop_fitting()

    def _stop_fitting(self) -> None:
        for view in (self, self._twin or self):
            view._fitted = False

    def link(self, other: "MapView") -> None:
        """From now on the two maps move together."""
        self._twin, other._twin = other, self
        self._moved()

    def _moved(self, *_: object) -> None:
        self.redraw()
        if twin := self._twin:
            twin._twin = None
            try:
                twin.view_box.setRange(self.view_box.targetRect(), padding=0)
            finally:
                twin._twin = self

    def bring_into_view(self, nodes: Sequence[int]) -> None:
        frame = self.frame
        pixels = frame.to_pixels(self.drawing.points[list(nodes)])
        if not frame.holds(pixels).all():
            if (np.ptp(pixels, axis=0) > (0.9 * frame.width, 0.9 * frame.height)).any():
                self.fit()
            else:
                self.pan(
                    (np.array([frame.width, frame.height]) - pixels.min(axis=0) - pixels.max(axis=0)) / 2
                )

    @property
    def node_pixels(self) -> Floats:
        return self.frame.to_pixels(self.drawing.points)

    def node_at(self, point: QPointF) -> int | None:
        gaps = (
            np.linalg.norm(self.node_pixels - as_array(point), axis=1) - np.array(RADII)[self.drawing.roles]
        )
        return int(gaps.argmin()) if len(gaps) and gaps.min() < 5 else None

    def positions_at(self, pixels: Floats) -> Floats:
        """In the problem's own coordinates, with no more digits than a pixel can tell."""
        frame = self.frame
        digits = int(np.ceil(np.log10(frame.scale))) + 1
        return np.round(self.drawing.projection.inverse(frame.to_map(pixels)), digits)

    # Painting

    def drawForeground(self, painter: QPainter, _: QRectF | QRect) -> None:
        painter.resetTransform()
        painter.drawPixmap(0, 0, self._ground(self.frame, self.drawing.problem.space, map_palette()))
        painter.setFont(self.font())
        highlights = self.highlights
        drawing = highlights.drawing if highlights else self.drawing
        Scene(
            frame=self.frame,
            drawing=drawing,
            settled=self._areas.drawing if drawing is self.drawing else drawing,
            layers=self.layers,
            highlights=highlights,
            picked=self.picked,
            marked=self.marked,
            hovered=self.hovered,
            route=self.route,
            gesture=self.gesture,
            covered=self._covered(),
            empty_hint=self.empty_hint,
        ).paint(painter)

    # Input

    def gesture_for(self, event: QMouseEvent) -> Gesture | None:
        """The gesture that a press begins."""
        pans = event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton)
        return Pan(self, event.position()) if pans else None

    def cancel_gesture(self) -> None:
        if gesture := self.gesture:
            self.gesture = None
            gesture.cancel()
            self.redraw()

    def hover(self, point: QPointF | None) -> None:
        node = None if point is None else self.node_at(point)
        if node != self.hovered:
            self.hovered = node
            self.redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.gesture:
            self.cancel_gesture()
            return
        self.hover(None)
        self.gesture = self.gesture_for(event)
        # Where the first node is drawn, a resize must not zoom in on it.
        self._fitted = self._fitted and bool(self.drawing.problem.size)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.gesture:
            self.gesture.move(event.position())
            self.redraw()
        else:
            self.hover(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if gesture := self.gesture:
            self.gesture = None
            gesture.release(event.position())
            self._areas.later(self.drawing)
            self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel_gesture()
        elif event.key() in ARROWS:
            self.pan(-40.0 * np.array(ARROWS[event.key()]))
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self.gesture:
            # No command may act on, or save, the half-way state of a gesture.
            event.accept()
            return True
        return bool(super().event(event))

    def leaveEvent(self, _: QEvent) -> None:
        self.hover(None)

    def focusOutEvent(self, _: QFocusEvent) -> None:
        self.cancel_gesture()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        # pyqtgraph sends itself a resize without an event while it is being built.
        if event and self._fitted:
            self.fit()
