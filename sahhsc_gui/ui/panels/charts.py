"""The plot that all charts build on, and the chart of a solve."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFont, QWheelEvent
from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.theme import colours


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


class ProgressChart(Chart):
    """The best cost and the bound, against the seconds of a solve."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Best cost and bound over time", parent)
        self.cost, self.bound = pg.PlotCurveItem(), pg.PlotCurveItem()
        self.addItem(self.bound)
        self.addItem(self.cost)
        self.setFixedHeight(110)
        # Room for the upper half of the topmost figure.
        self.getPlotItem().setContentsMargins(0, 7, 0, 0)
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
