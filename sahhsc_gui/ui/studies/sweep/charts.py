"""A sweep's figures against one of its parameters, and how often each site is chosen."""

import html
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QWidget

from sahhsc_gui.model.wording import amount
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.sweep_table import site_counts
from sahhsc_gui.ui.panels.charts import Chart
from sahhsc_gui.ui.panels.fields import ChoiceField
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.sweep.figures import Figures
from sahhsc_gui.ui.studies.sweep.form import long_name, short_name, swept_value, value_words
from sahhsc_gui.ui.theme import colours

_COUNTS: Figures = {
    "Hubs": lambda network: len(network.network.hubs),
    "Central hubs": lambda network: len(network.network.central_hubs),
}
_SECONDS = "Solve time (s)"
_SYMBOLS = {"o": "●", "s": "■", "t1": "▲", "d": "◆"}
_MOST_LINES, _MOST_SITES, _MOST_TICKS = 12, 16, 6


def _places(values: Sequence[Any]) -> dict[Any, float]:
    """Where each value stands on the axis. Words are evenly spaced, and "unlimited" comes last."""
    if isinstance(values[0], bool | str):
        return {value: place for place, value in enumerate(values)}
    finite = sorted(filter(math.isfinite, values)) or [0.0]
    beyond = finite[-1] + ((finite[-1] - finite[0]) / min(len(finite), 4) or 1)
    return {value: value if math.isfinite(value) else beyond for value in sorted(values)}


def _setting(name: str, value: Any) -> str:
    return value_words(value) if name == "rule" else f"{short_name(name)} {value_words(value)}"


def _whole_ticks(most: float) -> list[list[tuple[int, str]]]:
    return [[(count, str(count)) for count in range(0, int(most) + 1, math.ceil(most / 5) or 1)]]


class SweepCharts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.across = ChoiceField()
        self.across.setAccessibleName("The parameter along the charts")
        self.across.setSizeAdjustPolicy(self.across.SizeAdjustPolicy.AdjustToContents)
        self.across.activated.connect(self._draw)
        self.charts: dict[str, Chart] = {}
        self._figures: Figures = {}
        self._legend = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._values: Mapping[str, Sequence[Any]] = {}
        self._results: Sequence[Result] = ()
        grid, top = QGridLayout(self), QHBoxLayout()
        grid.setContentsMargins(0, 6, 0, 0)
        top.addWidget(label("Against"))
        top.addWidget(self.across)
        top.addWidget(self._legend, 1)
        grid.addLayout(top, 0, 0, 1, -1)
        self._grid = grid

    def show_runs(
        self, values: Mapping[str, Sequence[Any]], costs: Figures, results: Sequence[Result]
    ) -> None:
        if values is not self._values:
            self.across.clear()
            for name in sorted(values, key=lambda name: -len(values[name])):
                self.across.addItem(long_name(name), name)
        self._values, self._figures, self._results = values, costs | _COUNTS, results
        if list(self.charts) != (titles := [*self._figures, _SECONDS]):
            self._make_charts(titles)
        self._draw()

    def _make_charts(self, titles: list[str]) -> None:
        for chart in self.charts.values():
            chart.hide()
            chart.deleteLater()
        self.charts = {title: Chart(title) for title in titles}
        across = math.ceil(len(titles) / 2)
        for place, (title, chart) in enumerate(self.charts.items()):
            chart.getAxis("left").setLabel(html.escape(title))
            chart.getAxis("left").setWidth(80 if place < len(titles) - 3 else 52)
            chart.getAxis("left").setTickDensity(1.5)
            chart.showGrid(y=True, alpha=0.35)
            chart.setMinimumHeight(90)
            self._grid.addWidget(chart, 1 + place // across, place % across)
            self._grid.setRowStretch(1 + place // across, 1)

    def _figure(self, title: str, result: Result) -> float | None:
        if title == _SECONDS:
            return None if result.error else result.seconds
        return self._figures[title](result.evaluation) if result.evaluation else None

    def _draw(self) -> None:
        for chart in self.charts.values():
            chart.getPlotItem().clear()
            for side in ("left", "bottom"):
                chart.getAxis(side).setStyle(showValues=bool(self._results))
        self._legend.clear()
        if not (name := self.across.currentData()):
            return
        places, theme = _places(self._values[name]), colours()
        others = [other for other, values in self._values.items() if other != name and len(values) > 1]
        lines: dict[tuple[Any, ...], dict[float, Result]] = defaultdict(dict)
        for result in self._results:
            own = {each: swept_value(result.problem.parameters, each) for each in self._values}
            lines[tuple(own[other] for other in others)][places[own[name]]] = result
        inks = (theme.accent, theme.warning, theme.good, theme.bad, theme.muted)
        entries = []
        for number, key in enumerate(sorted(lines)[:_MOST_LINES]):
            ink, symbol = inks[number % len(inks)], list(_SYMBOLS)[number % len(_SYMBOLS)]
            self._plot(lines[key], ink, symbol)
            words = ", ".join(map(_setting, others, key))
            words = html.escape(words).replace(" ", "&nbsp;")
            entries.append(f"<span style='color: {ink}'>{_SYMBOLS[symbol]}</span>&nbsp;{words}")
        if len(lines) > _MOST_LINES:
            entries.append(f"and {amount(len(lines) - _MOST_LINES)} more in the table")
        self._legend.setText(" &nbsp; ".join(entries) if others else "")
        ticks = [(place, value_words(value)) for value, place in places.items()]
        for title, chart in self.charts.items():
            chart.getAxis("bottom").setTicks([ticks[:: -math.ceil(len(ticks) / _MOST_TICKS)]])
            chart.setXRange(ticks[0][0], ticks[-1][0], padding=0.14)
            figures = [y for run in self._results if (y := self._figure(title, run)) is not None] or [1]
            chart.setYRange(0 if title in (*_COUNTS, _SECONDS) else min(figures), max(figures), padding=0.12)
            if title in _COUNTS:
                chart.getAxis("left").setTicks(_whole_ticks(max(figures)))

    def _plot(self, line: dict[float, Result], ink: str, symbol: str) -> None:
        for title, chart in self.charts.items():
            points = [(x, y) for x in sorted(line) if (y := self._figure(title, line[x])) is not None]
            if points:
                chart.plot(
                    *map(list, zip(*points, strict=True)), pen=pg.mkPen(ink, width=1.5),
                    symbol=symbol, symbolSize=7, symbolBrush=ink, symbolPen=None,
                )  # fmt: skip

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._draw()


class SiteChart(Chart):
    def __init__(self) -> None:
        super().__init__("How often each site is chosen")
        self.hubs, self.centrals = (
            pg.BarGraphItem(x0=0, y=[], width=[], height=0.7, pen=pg.mkPen(None)) for _ in range(2)
        )
        self.addItem(self.hubs)
        self.addItem(self.centrals)
        self._legend = self.addLegend(offset=(-10, -10))
        self._legend.setEnabled(False)
        self.invertY(True)
        self.getAxis("left").setStyle(hideOverlappingLabels=False)

    def restyle(self) -> None:
        super().restyle()
        theme = colours()
        self._legend.clear()
        self._legend.setLabelTextColor(theme.text)
        for bars, ink, words in ((self.centrals, 0, "Central hub"), (self.hubs, 2, "Hub")):
            bars.setOpts(brush=theme.series[ink])
            self._legend.addItem(bars, words)

    def show_runs(self, results: Sequence[Result]) -> None:
        counts = site_counts(results)
        shown, runs = counts[:_MOST_SITES], sum(result.network is not None for result in results)
        for bars, column in ((self.hubs, 1), (self.centrals, 2)):
            bars.setOpts(y=list(range(len(shown))), width=[row[column] for row in shown])
        names = [(place, results[0].problem.title(row[0])[:24]) for place, row in enumerate(shown)]
        self.getAxis("left").setTicks([names])
        self.getAxis("left").setWidth(
            16 + max((self.fontMetrics().horizontalAdvance(n) for _, n in names), default=0)
        )
        self.getAxis("bottom").setTicks(_whole_ticks(runs))
        more = f"; the first {len(shown)} of {len(counts)} sites" if len(shown) < len(counts) else ""
        self.getAxis("bottom").setLabel(f"Runs that choose the site, of {amount(runs)} with a network{more}")
        self.setRange(xRange=(0, 1.18 * runs or 1), yRange=(-0.7, max(len(shown), 4) - 0.3), padding=0)
