"""The chart of cost against the deadline."""

import html
import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from sahhsc_gui.model.parameters import RULES, Units
from sahhsc_gui.model.staircase import Staircase, Step
from sahhsc_gui.ui.panels.charts import Chart
from sahhsc_gui.ui.studies.parts import RULE_NAMES, titled
from sahhsc_gui.ui.theme import colours

_REACH = 24
"""Pixels from a step within which a click picks it."""


class StairsChart(Chart):
    picked = Signal(int)
    """Counting through the steps of all the staircases."""

    def __init__(self) -> None:
        super().__init__("Cost against the deadline, under both rules")
        self.curves = {rule: pg.PlotCurveItem() for rule in RULES}
        self._corners = {
            rule: pg.ScatterPlotItem(size=8, symbol=s) for rule, s in zip(RULES, "so", strict=True)
        }
        self.deadline = pg.InfiniteLine(
            label="β now", labelOpts={"position": 0.04, "anchors": [(0, 0.5)] * 2}
        )
        self._ring = pg.ScatterPlotItem(size=18, brush=None)
        for item in (self.deadline, *self.curves.values(), *self._corners.values(), self._ring):
            self.addItem(item)
        self._legend = self.addLegend(offset=(-10, 1), colCount=len(RULES))
        self._legend.setEnabled(False)
        self._treads: list[tuple[float, float, float]] = []
        """Where each step begins and ends, and its cost."""
        self.showGrid(y=True, alpha=0.35)
        self.setMinimumSize(320, 200)

    def restyle(self) -> None:
        super().restyle()
        theme = colours()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        for rule, colour in zip(RULES, (theme.warning, theme.accent), strict=True):
            self.curves[rule].setPen(pg.mkPen(colour, width=2))
            self._corners[rule].setBrush(colour)
            self._corners[rule].setPen(pg.mkPen(colour))
            self._legend.addItem(self._corners[rule], RULE_NAMES[rule])
        self._ring.setPen(pg.mkPen(theme.text, width=2))
        self.deadline.setPen(pg.mkPen(theme.text, style=Qt.PenStyle.DashLine))
        self.deadline.label.setColor(theme.text)

    def show_stairs(self, staircases: Sequence[Staircase], deadline: float, units: Units) -> None:
        steps = [step for stairs in staircases for step in stairs.steps]
        times = [step.deadline for step in steps] or [0.0]
        # A deadline far beyond the last step would squeeze them all.
        marked = bool(steps) and math.isfinite(deadline) and deadline <= 3 * max(times)
        times += [deadline] * marked
        margin = 0.06 * (max(times) - min(times)) or 0.1 * max(times) or 1
        end = max(times) + 2 * margin
        self._treads = []
        for item in (*self.curves.values(), *self._corners.values()):
            item.setData([], [])
        for stairs in staircases:
            x, y = np.array([(step.deadline, step.cost) for step in stairs.steps]).reshape(-1, 2).T
            edges = np.append(x, end)
            self.curves[stairs.rule].setData(edges.repeat(2)[1:-1], y.repeat(2))
            self._corners[stairs.rule].setData(x, y)
            self._treads += zip(x, edges[1:], y, strict=True)
        self.deadline.setVisible(marked)
        self.deadline.setPos(deadline if marked else 0)
        low, high = (pick([step.cost for step in steps] or [0.0]) for pick in (min, max))
        room = 0.1 * (high - low) or 0.1 * high or 1
        # The legend stands above the highest step.
        self.setRange(xRange=(min(times) - margin, end), yRange=(low - room, high + 2 * room), padding=0)
        for side, words, unit in (("bottom", "Deliver within", units.time), ("left", "Cost", units.cost)):
            self.getAxis(side).setLabel(html.escape(titled(words, unit)))
            self.getAxis(side).setStyle(showValues=bool(steps))

    def ring(self, step: Step | None) -> None:
        self._ring.setData(*([[step.deadline], [step.cost]] if step else [[], []]))

    def pixel(self, deadline: float, cost: float) -> QPoint:
        point: QPoint = self.mapFromScene(self.getViewBox().mapViewToScene(QPointF(deadline, cost)))
        return point

    def _step_at(self, point: QPointF) -> int | None:
        def distance(tread: tuple[float, float, float]) -> float:
            left, right = (self.pixel(time, tread[2]) for time in tread[:2])
            across = max(left.x() - point.x(), point.x() - right.x(), 0)
            # Where the treads of the two rules overlap, the nearer corner wins.
            return math.hypot(across, left.y() - point.y()) + 0.005 * abs(left.x() - point.x())

        gaps = [distance(tread) for tread in self._treads]
        return int(np.argmin(gaps)) if gaps and min(gaps) < _REACH else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (step := self._step_at(event.position())) is not None:
            self.picked.emit(step)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        near = self._step_at(event.position()) is not None
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if near else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()
