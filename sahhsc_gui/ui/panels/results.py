"""The result panel: the figures of the network that the map shows."""

import math

from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from sahhsc_gui.maps.drawing import CENTRAL, HUB
from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.wording import amount, apart
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.canvas.settling import MANY_NODES
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.panels.charts import DeliveryHistogram, ProgressChart
from sahhsc_gui.ui.panels.column import Column, stack
from sahhsc_gui.ui.panels.costs import CostBreakdown
from sahhsc_gui.ui.panels.loads import LoadBars
from sahhsc_gui.ui.panels.status import StatusCard, describe
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.solving import SolveController

_WORTH_A_CHART = 1.0
"""Seconds. The chart of a quicker solve would only flash by."""


def _heading(rows: QVBoxLayout, title: str) -> QLabel:
    """Returns the label for a remark at its right."""
    row, remark = QHBoxLayout(), label(style="remark")
    row.addWidget(label(title, "heading"), 1)
    row.addWidget(remark)
    remark.setMinimumWidth(1)
    rows.addLayout(row)
    return remark


class ResultPanel(Column):
    def __init__(self, editor: MapEditor, solver: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor, self._document, self._solver = editor, editor.document, solver
        self._shown: Evaluation | None = None
        self.status = StatusCard()
        self.advice_slot = QVBoxLayout()
        """Under the status: for why there is no network, and what to do about it."""
        self.cost, self.histogram = CostBreakdown(), DeliveryHistogram()
        self.hub_loads, self.central_loads = LoadBars(HUB), LoadBars(CENTRAL)
        self.progress = ProgressChart()
        self._routing, self._notes = label(style="muted", wrap=True), label(style="muted", wrap=True)
        self._notes.setMinimumWidth(1)
        self._counted = label(style="muted", wrap=True)
        self.earlier = label("The earlier network, which breaks a limit:", "muted", wrap=True)

        self._search = QWidget()
        rows = stack(self._search, 2)
        self._bound = _heading(rows, "Cost and bound")
        rows.addWidget(self.progress)
        self._figures = QWidget()
        rows = stack(self._figures, 3)
        rows.addSpacing(4)
        rows.addWidget(self.earlier)
        rows.addWidget(self.cost)
        self.slowest = _heading(rows, "Delivery times")
        rows.addWidget(self.histogram)
        rows.addWidget(self._counted)
        for bars in (self.hub_loads, self.central_loads):
            rows.addWidget(label(bars.accessibleName(), "heading"))
            rows.addWidget(bars)
            bars.picked.connect(lambda node: editor.show_nodes([node]))
        rows.addSpacing(4)
        rows.addWidget(self._routing)

        self.rows.addWidget(self.status)
        self.rows.addLayout(self.advice_slot)
        self.rows.addWidget(self._search)
        self.rows.addWidget(self._figures)
        self.rows.addStretch()
        self.rows.addWidget(self._notes)
        self.setMinimumWidth(250)
        self.setFocusProxy(self.hub_loads)

        self._details = Delay(self, 0, self._show_details)
        self._document.changed.connect(self._refresh)
        solver.changed.connect(self._refresh)
        editor.shown.connect(self._show_figures)
        self._refresh()
        self._show_figures()

    def _refresh(self) -> None:
        self.status.show_status(describe(self._document, self._solver))
        self._notes.setText(self._document.project.notes)
        result, figures = self._document.result, self._document.evaluation
        # The status then speaks of the solve, and no longer says that these figures are of no solution.
        self.earlier.setVisible(bool(result and figures and not figures.valid and not self._solver.current))
        self._show_search()

    def _show_figures(self) -> None:
        figures = self._editor.drawing.evaluation
        self._figures.setVisible(figures is not None)
        if figures:
            self.cost.show_cost(figures)
            self._show_times(figures)
            self.hub_loads.show_loads(self._editor.drawing)
            self.central_loads.show_loads(self._editor.drawing)
        if figures is not self._shown:
            self._shown = figures
            # These take longest, so in a drag or a large problem they follow the rest.
            if self._editor.gesture or self._document.problem.size > MANY_NODES:
                self._details.start(self._editor.rest_milliseconds)
            else:
                self._show_details()

    def _show_search(self) -> None:
        solver, last = self._solver, self._solver.last
        seconds = solver.seconds if solver.current else last.seconds if last else 0.0
        # After the proof it has nothing more to say.
        current = solver.current or (last and last is self._document.result and last.status != "optimal")
        shown = bool(current and last and (last.cost or last.bound) and seconds >= _WORTH_A_CHART)
        self._search.setVisible(shown)
        if shown and last:
            self.progress.show_history(solver.history, seconds)
            self._bound.setText(f"at least {amount(last.bound)}" if last.bound else "")

    def _show_times(self, figures: Evaluation) -> None:
        units, deadline = figures.problem.units, figures.problem.parameters.deadline
        slowest, limit = apart(figures.max_delivery_time, deadline, units.time)
        if figures.max_delivery_time <= allowed(deadline):
            # Only a late delivery needs the digits that tell the two apart, and the line is short.
            slowest, limit = amount(figures.max_delivery_time, units.time), amount(deadline, units.time)
        self.slowest.setText(f"slowest {slowest}" + ("" if math.isinf(deadline) else f" of {limit}"))
        counted = amount(figures.required_deadline, units.time)
        self._counted.setText(f"The time rule counts {counted}.")
        self._counted.setVisible(counted != amount(figures.max_delivery_time, units.time))

    def _show_details(self) -> None:
        if figures := self._shown:
            self.histogram.show_times(figures)
            self._routing.setText(f"Routing cost (not in the total): {amount(figures.routing_cost)}")
