"""The chart of cost against emissions."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt

from sahhsc_gui.ui.studies.offers import OfferChart
from sahhsc_gui.ui.theme import colours

_REACH = 24
"""Pixels from a point within which the pointer picks it."""


def _with_room(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values, default=0.0), max(values, default=1.0)
    room = 0.14 * (high - low) or 0.1 * high or 1
    return low - room, high + room


class TradeoffChart(OfferChart):
    def __init__(self) -> None:
        super().__init__("Cost against emissions")
        self.points: Sequence[tuple[float, float]] = ()
        """Emissions and cost, from the cheapest to the cleanest."""
        self._line, self._dots = pg.PlotCurveItem(), pg.ScatterPlotItem(size=10)
        self._ring = pg.ScatterPlotItem(size=20, brush=None)
        self._ends = pg.TextItem("cheapest", anchor=(0.5, -0.4)), pg.TextItem("cleanest", anchor=(0.5, 1.4))
        for item in (self._line, self._dots, self._ring, *self._ends):
            self.addItem(item)

    def restyle(self) -> None:
        super().restyle()
        theme = colours()
        # Dashed, since the line between two networks is no network.
        self._line.setPen(pg.mkPen(theme.accent, width=1.5, style=Qt.PenStyle.DashLine))
        self._dots.setBrush(theme.accent)
        self._dots.setPen(pg.mkPen(theme.accent))
        self._ring.setPen(pg.mkPen(theme.text, width=2))
        for end in self._ends:
            end.setColor(theme.text)

    def show_points(self, points: Sequence[tuple[float, float]]) -> None:
        self.points = points
        emissions, costs = [x for x, _ in points], [y for _, y in points]
        self._line.setData(emissions, costs)
        self._dots.setData(emissions, costs)
        for end, place in zip(self._ends, (0, -1), strict=True):
            end.setVisible(bool(points))
            if points:
                end.setPos(*points[place])
        self.setRange(xRange=_with_room(emissions), yRange=_with_room(costs), padding=0)

    def key_at(self, point: QPointF) -> int | None:
        gaps = [math.dist(self.pixel(*each).toTuple(), point.toTuple()) for each in self.points]
        return gaps.index(min(gaps)) if gaps and min(gaps) < _REACH else None

    def mark(self, key: int | None) -> None:
        self._ring.setData(pos=[] if key is None else self.points[key : key + 1])
