"""The chart of cost against the number of hubs."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from sahhsc_gui.model.parameters import Units
from sahhsc_gui.model.wording import amount
from sahhsc_gui.studies.hub_counts import HubCounts
from sahhsc_gui.ui.studies.offers import OfferChart
from sahhsc_gui.ui.studies.parts import titled
from sahhsc_gui.ui.theme import colours

_PARTS = {"fixed": "Sites and links", "transport": "Transport", "carbon": "Carbon"}
_WIDTH = 0.7


class HubCountChart(OfferChart):
    def __init__(self) -> None:
        super().__init__("Fixed and transport cost, stacked, against the number of hubs")
        self._totals: dict[int, float] = {}
        """For each number of hubs that has a network."""
        self._proven: list[bool] = []
        """For each bar. The others are pale, since a cheaper network may lower them."""
        self._band = pg.LinearRegionItem(movable=False, pen=pg.mkPen(None))
        self._band.setZValue(-1)
        self.bars = {part: pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)) for part in _PARTS}
        self._best = pg.TextItem("cheapest", anchor=(0.5, 1))
        for item in (self._band, *self.bars.values(), self._best):
            self.addItem(item)
        self._legend = self.addLegend(offset=(-10, 1), colCount=len(_PARTS))
        self._legend.setEnabled(False)

    def restyle(self) -> None:
        super().restyle()
        theme = colours()
        self._band.setBrush(theme.hover)
        self._best.setColor(theme.text)
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        for (part, bars), colour in zip(
            self.bars.items(), (theme.series[0], theme.series[2], theme.good), strict=True
        ):
            brushes = [colour if proven else f"{colour}70" for proven in self._proven]
            bars.setOpts(brush=colour, brushes=brushes)
            if bars.isVisible():
                self._legend.addItem(bars, _PARTS[part])

    def show_counts(self, found: HubCounts, units: Units) -> None:
        costs = {p.hubs: p.result.evaluation.cost for p in found.points if p.result.evaluation}
        self._totals = {hubs: cost.total for hubs, cost in costs.items()}
        self._proven = [p.result.status == "optimal" for p in found.points if p.result.evaluation]
        floor = np.zeros(len(costs))
        for part, bars in self.bars.items():
            heights = np.array([getattr(cost, part) for cost in costs.values()])
            bars.setOpts(x=list(costs), y0=floor, height=heights, width=_WIDTH, brushes=None)
            bars.setVisible(bool(heights.any()))
            floor = floor + heights
        self._best.setVisible(found.best is not None)
        if found.best:
            self._best.setPos(found.best.hubs, self._totals[found.best.hubs])
        numbers = [point.hubs for point in found.points]
        self.getAxis("bottom").setTicks([[(hubs, amount(hubs)) for hubs in numbers]])
        span = min(numbers, default=1) - 0.7, max(numbers, default=1) + 0.7
        # The legend stands in the room above the bars.
        self.setRange(xRange=span, yRange=(0, 1.25 * floor.max(initial=0) or 1), padding=0)
        self.name_axes("Number of hubs", titled("Cost", units.cost), with_values=bool(costs))
        self.restyle()

    def key_at(self, point: QPointF) -> int | None:
        place = self.getViewBox().mapSceneToView(self.mapToScene(point.toPoint()))
        hubs: int = round(place.x())
        return hubs if 0 <= place.y() <= self._totals.get(hubs, -1) else None

    def mark(self, key: int | None) -> None:
        self._band.setVisible(key is not None)
        if key is not None:
            self._band.setRegion((key - 0.5, key + 0.5))
