"""The small charts of the result panel."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QWheelEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.theme import colours

_BINS = 30


class _Axis(pg.AxisItem):
    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [amount(round(value / spacing) * spacing, digits=6) for value in values]


class Chart(pg.PlotWidget):
    """A plot in the theme's colours, with thousands separators, that the mouse does not move."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        axes = {side: _Axis(side, maxTickLength=3) for side in ("left", "bottom")}
        super().__init__(parent, background=None, axisItems=axes, enableMenu=False)
        self._axes = list(axes.values())
        font = QFont(self.font())
        font.setPointSizeF(font.pointSizeF() - 1)
        for axis in self._axes:
            axis.setStyle(tickFont=font, maxTickLevel=0)
            axis.enableAutoSIPrefix(False)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setAntialiasing(True)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)

    def restyle(self) -> None:
        """Called on showing and on a change of theme. A subclass colours its items here."""
        for axis in self._axes:
            axis.setPen(colours().line)
            axis.setTextPen(colours().muted)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Show, QEvent.Type.PaletteChange) and self.isVisible():
            self.restyle()
        return bool(super().event(event))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class DeliveryHistogram(Chart):
    """How much flow takes how long; how many pairs, where there are no flows."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Histogram of delivery times", parent)
        self.on_time, self.late = (
            pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)) for _ in range(2)
        )
        self.deadline = pg.InfiniteLine(label="β", labelOpts={"position": 0.88, "anchors": [(0, 0.5)] * 2})
        for item in (self.on_time, self.late, self.deadline):
            self.addItem(item)
        self.hideAxis("left")
        self.setFixedHeight(92)
        self.setToolTip("The share of all flow by its delivery time. The dashed line is the deadline β.")

    def restyle(self) -> None:
        super().restyle()
        self.on_time.setOpts(brush=colours().accent)
        self.late.setOpts(brush=colours().bad)
        self.deadline.setPen(pg.mkPen(colours().text, style=Qt.PenStyle.DashLine))
        self.deadline.label.setColor(colours().text)

    def show_times(self, figures: Evaluation) -> None:
        problem, times, slowest = figures.problem, figures.delivery_times, figures.max_delivery_time
        deadline = problem.parameters.deadline
        # A deadline far beyond every delivery would squeeze the bars into one.
        in_view = deadline <= 4 * slowest
        end = max(slowest, deadline if in_view else 0) or 1.0
        step = end / _BINS
        if step <= deadline < end:
            # No bar may straddle the deadline.
            step = deadline / round(deadline / step)
        weights = problem.flows if problem.traffic.any() else 1 - np.eye(problem.size)
        heights = np.bincount((times.ravel() * (1 / allowed(step))).astype(int), weights.ravel())
        middles = (np.arange(len(heights)) + 0.5) * step
        for bars, shown in ((self.on_time, middles <= deadline), (self.late, middles > deadline)):
            bars.setOpts(x=middles, height=heights * shown, width=0.8 * step)
        self.getAxis("bottom").setTickDensity(1.6 if end < 1000 else 0.9)
        self.deadline.setVisible(in_view)
        self.deadline.setPos(deadline if in_view else 0)
        self.setRange(xRange=(-0.02 * end, 1.08 * end), yRange=(0, 1.05 * heights.max() or 1), padding=0)


class ProgressChart(Chart):
    """The best cost and the bound, against the seconds of a solve."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Best cost and bound over time", parent)
        self.cost, self.bound = pg.PlotCurveItem(), pg.PlotCurveItem()
        self.addItem(self.bound)
        self.addItem(self.cost)
        self.setFixedHeight(110)
        self.setToolTip("The best cost found, and the bound below which no network exists, by seconds.")

    def restyle(self) -> None:
        super().restyle()
        self.cost.setPen(pg.mkPen(colours().accent, width=2))
        self.bound.setPen(pg.mkPen(colours().muted, width=1.5, style=Qt.PenStyle.DashLine))

    def show_history(self, history: Sequence[tuple[float, float | None, float | None]], now: float) -> None:
        table = np.array(history, dtype=float).reshape(-1, 3)
        levels = []
        for curve, column in ((self.cost, 1), (self.bound, 2)):
            seconds, values = table[np.isfinite(table[:, column]) & (table[:, column] > 0)][:, [0, column]].T
            curve.setData(np.append(seconds, now).repeat(2)[1:-1], values.repeat(2))
            levels += values.tolist()
        low, high = min(levels, default=0), max(levels, default=1)
        margin = 0.08 * (high - low) or 0.05 * high
        self.setRange(xRange=(0, 1.04 * now or 1), yRange=(max(0, low - margin), high + margin), padding=0)
