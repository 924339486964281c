"""How long deliveries take: their histogram, and the share that is on time."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from sahhsc_gui.model.arrays import Floats, allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount, amount_down, amount_up, rounded_up
from sahhsc_gui.ui.panels.charts import Chart
from sahhsc_gui.ui.panels.column import Note, stack
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.theme import colours

_BINS = 30
_CHARACTERS = 33
"""About so many digits fit under the histogram."""
_WHY_MORE = {
    "arrival": "as each central hub waits for its whole region",
    "radius": "as it charges every route with the widest hub",
}


def _round_step(least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if allowed(factor * power) >= least)


def _heights(figures: Evaluation, step: float) -> Floats:
    """The flow in each bin; the pairs, where there are no flows."""
    problem = figures.problem
    weights = problem.flows if problem.traffic.any() else 1 - np.eye(problem.size)
    bins = np.minimum(figures.flow_times.ravel() * (1 / allowed(step)), 4 * _BINS).astype(int)
    return np.bincount(bins, weights.ravel()).astype(np.float64)


class DeliveryHistogram(Chart):
    """How much flow takes how long, with today's network in grey behind it."""

    pointed = Signal()
    """`time` is another."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Histogram of delivery times", parent)
        self.time: float | None = None
        """The one that the user last pointed at."""
        self._end = 1.0
        self.on_time, self.late = (
            pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)) for _ in range(2)
        )
        self.today, self._pointer = pg.PlotCurveItem(pen=pg.mkPen(None), fillLevel=0), pg.InfiniteLine()
        self.deadline = pg.InfiniteLine(label="β", labelOpts={"position": 0.88, "anchors": [(0, 0.5)] * 2})
        for item in (self.today, self.on_time, self.late, self.deadline, self._pointer):
            self.addItem(item)
        self._pointer.hide()
        self.hideAxis("left")
        self.setFixedHeight(84)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAccessibleDescription("The arrow keys choose a time, for the share delivered within it.")

    def restyle(self) -> None:
        super().restyle()
        theme = colours()
        self.on_time.setOpts(brush=theme.accent)
        self.late.setOpts(brush=theme.bad)
        self.today.setBrush(theme.faint + "90")
        self._pointer.setPen(pg.mkPen(theme.warning, width=1.5))
        self.deadline.setPen(pg.mkPen(theme.text, style=Qt.PenStyle.DashLine))
        self.deadline.label.setColor(theme.text)

    def show_times(self, figures: Evaluation, today: Evaluation | None) -> None:
        slowest, deadline = figures.max_delivery_time, figures.problem.parameters.deadline
        # A time far beyond every delivery would squeeze the bars into one.
        in_view = deadline <= 4 * slowest
        others = (deadline if in_view else 0, min(today.max_delivery_time, 4 * slowest) if today else 0)
        self._end = end = max(slowest, *others) or 1.0
        step = end / _BINS
        if step <= deadline < end:
            # No bar may straddle the deadline.
            step = deadline / round(deadline / step)
        heights, outline = _heights(figures, step), _heights(today, step) if today else np.zeros(0)
        middles = (np.arange(len(heights)) + 0.5) * step
        for bars, shown in ((self.on_time, middles <= deadline), (self.late, middles > deadline)):
            bars.setOpts(x=middles, height=heights * shown, width=(0.6 if today else 0.8) * step)
        self.today.setData(np.arange(len(outline) + 1).repeat(2) * step, np.pad(outline.repeat(2), 1))
        self.today.setVisible(today is not None)
        # Long figures get fewer ticks, or they would run into each other.
        ticks = min(7, _CHARACTERS // (len(amount(end, digits=2)) + 2))
        self.getAxis("bottom").setTickSpacing(levels=[(_round_step(end / max(1, ticks)), 0)])
        self.deadline.setVisible(in_view)
        self.deadline.setPos(deadline if in_view else 0)
        top = max(heights.max(), outline.max(initial=0))
        self.setRange(xRange=(-0.02 * end, 1.08 * end), yRange=(0, 1.05 * top or 1), padding=0)
        tip = "The share of all flow by its delivery time. The dashed line is the deadline β."
        self.setToolTip(f"{tip} Grey is today's network." if today else tip)

    @property
    def _notch(self) -> float:
        """A round step, so that the time shown is exactly the one that the share is for."""
        return _round_step(self._end / 100)

    def point_at(self, time: float | None) -> None:
        if time is not None:
            notches = round(min(max(time, 0), self._end + self._notch) / self._notch)
            time = float(f"{notches * self._notch:.6g}")
        if time != self.time:
            self.time = time
            self._pointer.setVisible(time is not None)
            self._pointer.setPos(time or 0)
            self.pointed.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.point_at(self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint())).x())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = self._notch if event.key() == Qt.Key.Key_Right else -self._notch
            self.point_at(self._end / 2 if self.time is None else self.time + step)
        else:
            event.ignore()


def _share_text(share: float | None) -> str:
    """Rounded down, so that 100% means all of it."""
    return "" if share is None else f"{amount_down(round(100 * share, 10), digits=3)}%"


def _needed(time: float, deadline: float, unit: str) -> str:
    """Rounded up, so that it is enough as a deadline, but never past a deadline that it meets."""
    if time <= allowed(deadline) < rounded_up(time, 4):
        return amount(deadline, unit, 12)
    return amount_up(time, unit)


def slowest_text(figures: Evaluation) -> str:
    parameters, unit = figures.problem.parameters, figures.problem.units.time
    slowest = _needed(figures.max_delivery_time, parameters.deadline, unit)
    counted = _needed(figures.required_deadline, parameters.deadline, unit)
    if counted == slowest:
        return f"The slowest takes {slowest}."
    by_radii = figures.required_deadline > figures.arrival_spans.max()
    why = _WHY_MORE["radius" if by_radii else "arrival"]
    return f"The slowest takes {slowest}. The time rule counts {counted}, {why}."


class Deliveries(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._networks: tuple[Evaluation, ...] = ()
        """The one shown, and today's if that is another."""
        self.histogram, self.slowest = DeliveryHistogram(), Note()
        self.histogram.pointed.connect(self._show_pointed)
        self._titles = [label(style="muted") for _ in range(3)]
        self.in_time, self.in_pointed = ([label() for _ in range(3)] for _ in range(2))
        """Each row has its words, and a share for each network."""
        self._hint = label("Point at a time for its share.", "muted")
        grid = QGridLayout()
        grid.setVerticalSpacing(1)
        grid.setHorizontalSpacing(10)
        grid.setColumnStretch(0, 1)
        for row, cells in enumerate((self._titles, self.in_time, self.in_pointed)):
            cells[0].setMinimumWidth(1)
            for column, cell in enumerate(cells):
                grid.addWidget(
                    cell, row, column, Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag(0)
                )
        rows = stack(self, 3)
        rows.addWidget(label("Delivery times", "heading"))
        rows.addWidget(self.histogram)
        rows.addLayout(grid)
        rows.addWidget(self._hint)
        rows.addWidget(self.slowest)

    def show_times(self, figures: Evaluation, today: Evaluation | None) -> None:
        self._networks = (figures, today) if today else (figures,)
        self.histogram.show_times(figures, today)
        self.slowest.say(slowest_text(figures))
        _fill(self._titles, ["On time", "This", "Today"] if today and figures.problem.sent.any() else [])
        deadline = figures.problem.parameters.deadline
        _fill(self.in_time, self._shares(deadline if math.isfinite(deadline) else None))
        self._show_pointed()

    def _shares(self, time: float | None) -> list[str]:
        if time is None or not self._networks or not self._networks[0].problem.sent.any():
            return []
        words = f"Within {amount(time, self._networks[0].problem.units.time, 6)}"
        return [words, *(_share_text(figures.share_within(time)) for figures in self._networks)]

    def _show_pointed(self) -> None:
        time = self.histogram.time
        _fill(self.in_pointed, self._shares(time))
        self._hint.setVisible(time is None and any(each.problem.sent.any() for each in self._networks))


def _fill(cells: list[QLabel], texts: list[str]) -> None:
    for place, cell in enumerate(cells):
        cell.setText(texts[place] if place < len(texts) else "")
        cell.setVisible(place < len(texts))
