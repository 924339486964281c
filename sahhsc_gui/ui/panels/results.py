"""The result panel: the figures of the network that the map shows."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from sahhsc_gui.maps.drawing import CENTRAL, HUB
from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.saving import Saving
from sahhsc_gui.model.wording import amount, amount_down
from sahhsc_gui.ui.canvas.editor import MapEditor
from sahhsc_gui.ui.canvas.settling import MANY_NODES
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.panels.baseline import SavingCard
from sahhsc_gui.ui.panels.charts import ProgressChart
from sahhsc_gui.ui.panels.column import Column, LinkLine, Note, stack
from sahhsc_gui.ui.panels.costs import CostBreakdown
from sahhsc_gui.ui.panels.deliveries import Deliveries
from sahhsc_gui.ui.panels.loads import LoadBars
from sahhsc_gui.ui.panels.status import StatusCard, describe, same_ties
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.solving import SolveController

_WORTH_A_CHART = 1.0
"""Seconds. The chart of a quicker solve would only flash by."""
_WHY_IDLE = "A central hub's load is what passes between two hubs. With a single hub there is none."


class ResultPanel(Column):
    parameter_requested = Signal(str)

    def __init__(self, editor: MapEditor, solver: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._editor, self._document, self._solver = editor, editor.document, solver
        self._shown: Evaluation | None = None
        self._today: Evaluation | None = None
        """Today's network, where the one shown is another."""
        self.saving, self.status = SavingCard(editor), StatusCard()
        self.advice_slot = QVBoxLayout()
        """Under the status: for why there is no network, and what to do about it."""
        self._search, self._figures, self._notes = self._build_search(), self._build_figures(), Note()
        self.rows.addWidget(self.saving)
        self.rows.addWidget(self.status)
        self.rows.addLayout(self.advice_slot)
        self.rows.addWidget(self._search)
        self.rows.addWidget(self._figures)
        self.rows.addStretch()
        self.rows.addWidget(self._notes)
        self.setMinimumWidth(250)
        self.setFocusProxy(self.hub_loads)

        self._at_rest = Delay(self, 0, self._show_all)
        self._document.changed.connect(self._refresh)
        self._document.changed.connect(self._follow_baseline)
        self._document.replaced.connect(lambda: self.deliveries.histogram.point_at(None))
        solver.changed.connect(self._refresh)
        editor.shown.connect(self._follow_map)
        self._baseline = self._document.project.baseline
        self._refresh()
        self._follow_map()

    def _build_search(self) -> QWidget:
        self.progress, self._bound = ProgressChart(), label(style="remark")
        search, heading = QWidget(), QHBoxLayout()
        heading.addWidget(label("Cost and bound", "heading"), 1)
        heading.addWidget(self._bound)
        self._bound.setMinimumWidth(1)
        rows = stack(search, 2)
        rows.addLayout(heading)
        rows.addWidget(self.progress)
        return search

    def _build_figures(self) -> QWidget:
        self.earlier = label("The earlier network, which breaks a limit:", "muted", wrap=True)
        self.cost, self.deliveries = CostBreakdown(), Deliveries()
        self.no_rate = LinkLine("Transport is not counted.", "Set a rate")
        self.no_rate.linkActivated.connect(lambda: self.parameter_requested.emit("transport_rate"))
        self.hub_loads, self.central_loads = LoadBars(HUB), LoadBars(CENTRAL)
        self._central_heading = label(self.central_loads.accessibleName(), "heading")
        self.idle_central, self._routing = Note(), Note()
        figures = QWidget()
        rows = stack(figures, 3)
        rows.addSpacing(2)
        for widget in (
            *(self.earlier, self.cost, self.no_rate, self.deliveries),
            *(label(self.hub_loads.accessibleName(), "heading"), self.hub_loads),
            *(self._central_heading, self.central_loads, self.idle_central, self._routing),
        ):
            rows.addWidget(widget)
        for bars in (self.hub_loads, self.central_loads):
            bars.picked.connect(lambda node: self._editor.show_nodes([node]))
        return figures

    def _refresh(self) -> None:
        self.status.show_status(describe(self._document, self._solver))
        self._notes.say(self._document.project.notes)
        result, figures = self._document.result, self._document.evaluation
        # The status then speaks of the solve, and no longer says that these figures are of no solution.
        self.earlier.setVisible(bool(result and figures and not figures.valid and not self._solver.current))
        self._show_search()

    def _show_search(self) -> None:
        solver, last = self._solver, self._solver.last
        seconds = solver.seconds if solver.current else last.seconds if last else 0.0
        # After the proof it has nothing more to say.
        current = solver.current or (last and last is self._document.result and last.status != "optimal")
        shown = bool(current and last and (last.cost or last.bound) and seconds >= _WORTH_A_CHART)
        self._search.setVisible(shown)
        if shown and last:
            self.progress.show_history(solver.history, seconds)
            self._bound.setText(f"at least {amount_down(last.bound)}" if last.bound else "")

    # The figures

    def _follow_baseline(self) -> None:
        if (baseline := self._document.project.baseline) != self._baseline:
            self._baseline = baseline
            self._follow_map()

    def _follow_map(self) -> None:
        """The map is drawn first: what would slow an edit or a drag waits until the user rests."""
        editor, before = self._editor, self._shown
        self._shown = figures = editor.drawing.evaluation
        self._figures.setVisible(figures is not None)
        if figures is None:
            self.saving.hide()
        elif before is None or before.problem.ids != figures.problem.ids:
            self._show_all()
        elif figures.problem.size > MANY_NODES:
            self._at_rest.start(editor.rest_milliseconds)
        elif editor.gesture:
            self._show_costs_and_loads(figures)
            self._at_rest.start(editor.rest_milliseconds)
        else:
            self._show_all()

    def _show_all(self) -> None:
        self._at_rest.stop()
        if figures := self._shown:
            self._show_costs_and_loads(figures)
            self.deliveries.show_times(figures, self._today)
            counted = figures.problem.parameters.transport_rate
            self._routing.say(
                "" if counted else f"Routing cost (not in the total): {amount(figures.routing_cost)}"
            )

    def _show_costs_and_loads(self, figures: Evaluation) -> None:
        project, parameters = self._document.project, figures.problem.parameters
        self._today = None if same_ties(figures.network, project.baseline) else project.baseline_evaluation
        self.saving.show_saving(Saving(self._today, figures) if self._today else None)
        self.cost.show_cost(figures)
        self.no_rate.setVisible(not parameters.transport_rate)
        self.hub_loads.show_loads(self._editor.drawing)
        self.central_loads.show_loads(self._editor.drawing)
        # With two levels and no central capacity, a central hub is a hub and nothing more.
        distinct = parameters.levels == 3 or (parameters.capacitated and parameters.central_capacitated)
        self._central_heading.setVisible(distinct)
        self.central_loads.setVisible(distinct)
        self.idle_central.say(_WHY_IDLE if distinct and len(figures.network.hubs) == 1 else "")
