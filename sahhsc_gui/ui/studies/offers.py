"""For studies that vary one parameter and offer a network for each value: a chart, a table and a map."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.charts import Chart
from sahhsc_gui.ui.panels.status import Status, same_ties
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.parts import StudyWindow, button, small_map
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.studies.table import Cell, RowTable


@dataclass(frozen=True)
class Offer:
    cells: Sequence[Cell]
    figures: Evaluation | None
    """None where the value has no network."""
    value: Any
    """Of the varied parameter, which is adopted with the network."""
    caption: str
    result: Result | None = None
    """The solve of the problem with exactly that value."""


def _short(cell: Cell) -> Cell:
    """Five digits, or from 1,000 on the whole part: a column of costs reads better without stray decimals."""
    if isinstance(cell, float):
        return round(cell) if cell >= 1e3 else float(f"{cell:.5g}")
    return cell


class OfferSearch(Study):
    """Runs `find`, which ignores `parameter`. So what it found outlives a change of that, and of no other."""

    def __init__(self, bench: Bench, find: Callable[..., object], parameter: str) -> None:
        super().__init__(bench.parent)
        self.parameter = parameter
        self._bench, self._find = bench, find
        bench.document.changed.connect(self._follow)
        bench.document.replaced.connect(self.forget)

    def search(self) -> None:
        if not self.running and self._bench.finish_typing():
            document, options = self._bench.document, self._bench.solver.options
            problem, start = document.problem, document.network
            self.begin(
                problem,
                lambda stop, report: self._find(problem, options, start=start, on_progress=report, stop=stop),
            )

    def _follow(self) -> None:
        if self.problem is not None:
            studied = {self.parameter: getattr(self.problem.parameters, self.parameter)}
            if self._bench.document.problem.with_parameters(**studied) != self.problem:
                if self.running:
                    self._bench.say("The data changed, so the study was dropped.")
                self.forget()


class OfferChart(Chart):
    """Pointing at an offer shows it, and a click adopts it. Offers are known by their keys."""

    pointed = Signal(int)
    clicked = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.showGrid(y=True, alpha=0.35)
        self.setMinimumSize(320, 200)

    def key_at(self, point: QPointF) -> int | None:
        raise NotImplementedError

    def mark(self, key: int | None) -> None:
        raise NotImplementedError

    def pixel(self, x: float, y: float) -> QPoint:
        point: QPoint = self.mapFromScene(self.getViewBox().mapViewToScene(QPointF(x, y)))
        return point

    def name_axes(self, bottom: str, left: str, *, with_values: bool) -> None:
        for side, words in (("bottom", bottom), ("left", left)):
            self.getAxis(side).setLabel(html.escape(words))
            self.getAxis(side).setStyle(showValues=with_values)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        key, shapes = self.key_at(event.position()), Qt.CursorShape
        self.viewport().setCursor(shapes.ArrowCursor if key is None else shapes.PointingHandCursor)
        if key is not None:
            self.pointed.emit(key)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (key := self.key_at(event.position())) is not None:
            self.pointed.emit(key)
            self.clicked.emit(key)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()


class OfferWindow(StudyWindow):
    def __init__(self, bench: Bench, title: str, search: OfferSearch, chart: OfferChart, start: str) -> None:
        super().__init__(bench, title, search)
        self.search = search
        self.offers: dict[int, Offer] = {}
        self._listed: tuple[object, Problem] | None = None
        self.table = RowTable("Networks", "Point at the chart to see a network, and click to use it.")
        self.map = small_map("Map of the chosen network", ("No nodes yet", "Add some in the main window."))
        self.caption = label(wrap=True)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.start_button = button(start, search.search, "play", f"{start} (F5)")
        self.export_button = button("&Export…", self.export, "export-variant", "As a workbook or CSV")
        self.adopt_button = button("&Use This Network", self._adopt, "check", "As a click on the chart does")
        self.addAction(action(self, start, self.start_button.click, "F5"))
        self._chart = chart
        chart.pointed.connect(self.table.pick)
        chart.clicked.connect(self._adopt)
        self.table.picked.connect(self._show_offer)
        self.table.activated.connect(self._adopt)
        foot = self.export_button, self.caption, self.adopt_button
        self.lay_out_beside_map(self.start_button, chart, self.table, self.map, foot)
        self.table.setFocus()

    # What a study supplies

    def list_offers(self) -> tuple[Sequence[str], dict[int, Offer], int | None]:
        """Draws the chart. Returns the titles of the columns, the offers, and the one to show at first."""
        raise NotImplementedError

    def status(self) -> Status:
        raise NotImplementedError

    def export(self) -> None:
        raise NotImplementedError

    @property
    def possible(self) -> bool:
        return bool(self.document.problem.size)

    # What they share

    def present(self) -> None:
        super().present()
        if self.search.latest is None and self.possible:
            self.search.search()

    def refresh(self) -> None:
        search, problem = self.search, self.document.problem
        self.card.say(Status("The search failed", search.error, "bad") if search.error else self.status())
        self.start_button.setEnabled(self.possible and not search.running)
        self.stop_button.setEnabled(search.running)
        before, self._listed = self._listed, (search.latest, problem)
        if before is None or before[0] is not search.latest or before[1].units != problem.units:
            self._list()
        self._show_offer()
        if before is None or before[1].ids != problem.ids:
            self.map.fit()

    def _list(self) -> None:
        chosen = self.table.key
        titles, self.offers, first = self.list_offers()
        self.table.restart(titles, numeric=range(len(titles) - 1))
        self.table.add((key, [*map(_short, offer.cells)]) for key, offer in self.offers.items())
        self.export_button.setEnabled(bool(self.offers))
        if (key := chosen if chosen in self.offers and self.search.running else first) is not None:
            self.table.pick(key)

    @property
    def chosen(self) -> Offer | None:
        return None if self.table.key is None else self.offers.get(self.table.key)

    def _problem_of(self, offer: Offer) -> Problem:
        return self.document.problem.with_parameters(**{self.search.parameter: offer.value})

    def _show_offer(self) -> None:
        offer, document = self.chosen, self.document
        figures = offer.figures if offer else None
        in_use = bool(
            offer
            and figures
            and same_ties(figures.network, document.network)
            and getattr(document.problem.parameters, self.search.parameter) == offer.value
        )
        self._chart.mark(self.table.key)
        self.map.show_network(figures.problem if figures else document.problem, figures)
        self.caption.setText(offer.caption if offer else "")
        self.adopt_button.setEnabled(figures is not None and not in_use)
        self.adopt_button.setText("In Use" if in_use else "&Use This Network")

    def _adopt(self) -> None:
        if self.bench.finish_typing() and (offer := self.chosen) and offer.figures:
            project = self.document.project.with_edit(self._problem_of(offer))
            self.bench.adopt(
                "Use a network of the study", project.with_network(offer.figures.network), offer.result
            )
