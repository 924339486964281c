"""The window that solves for lists of parameter values."""

import math
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.wording import amount, counted, percent_up
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.sweep import MAX_RUNS, run_sweep
from sahhsc_gui.studies.sweep_table import HEADER, run_row
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.parts import StudyWindow, button
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.studies.sweep.charts import SiteChart, SweepCharts
from sahhsc_gui.ui.studies.sweep.figures import cost_figures
from sahhsc_gui.ui.studies.sweep.form import SweepForm, short_name, swept_value, value_words
from sahhsc_gui.ui.studies.table import Cell, RowTable

_OUTCOMES = {
    "optimal": "Optimal",
    "feasible": "Not proven",
    "infeasible": "No network",
    "unknown": "None found",
}


def _size(values: dict[str, list[Any]]) -> int:
    return math.prod(map(len, values.values()))


class SweepWindow(StudyWindow):
    def __init__(self, bench: Bench, study: Study) -> None:
        super().__init__(bench, "Sweep", study)
        self.results: dict[int, Result] = {}
        self._listed = 0
        self._values: dict[str, list[Any]] = {}
        self._costs = cost_figures(self.document.problem, {})
        self.form, self.charts, self.sites = SweepForm(), SweepCharts(), SiteChart()
        self.table = RowTable("Runs", "Each run shows here as soon as it ends.", sortable=True)
        self.plan, self.refusal = label(style="muted", wrap=True), label(style="error", wrap=True)
        self.detail = label(wrap=True)
        self.detail.setMinimumWidth(1)
        self.start_button = button("Run the Sweep", self.start, tip="Solve for every combination (F5)")
        self.start_button.setObjectName("primary")
        self.export_button = button("&Export…", self._export, "export-variant", "As a workbook or CSV")
        self.adopt_button = button(
            "&Use This Run", self._adopt, "check", "Make its parameters and network the project's"
        )
        self.addAction(action(self, "Run the Sweep", self.start_button.click, "F5"))
        self._redraw = Delay(self, 300, self._show_runs)
        self._lay_out()
        self.form.changed.connect(self.refresh)
        self.form.entered.connect(self.start_button.click)
        self.table.picked.connect(self._show_chosen)
        study.progressed.connect(self._note)
        study.finished.connect(self._show_runs)
        self.document.replaced.connect(self._clear)
        self.form.setFocus()
        self._show_runs()

    def _lay_out(self) -> None:
        self.tabs, splitter = QTabWidget(), QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.tabs.addTab(self.charts, "&Charts")
        self.tabs.addTab(self.sites, "&Sites Chosen")
        self.tabs.setAccessibleName("Charts of the sweep")
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.table)
        splitter.setSizes([680, 320])
        left, right, top, foot = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for part in (self.form, self.refusal, self.plan, self.start_button):
            part.setFixedWidth(260)
            left.addWidget(part)
        top.addWidget(self.card, 1)
        top.addWidget(self.stop_button)
        foot.addWidget(self.export_button)
        foot.addWidget(self.detail, 1)
        foot.addWidget(self.adopt_button)
        right.addLayout(top)
        right.addWidget(splitter, 1)
        right.addLayout(foot)
        both = QHBoxLayout(self)
        both.addLayout(left)
        both.addLayout(right, 1)

    @property
    def current(self) -> bool:
        """The project differs from the swept problem in nothing but the swept parameters."""
        if (swept := self.study.problem) is None:
            return False
        own = {name: getattr(swept.parameters, name) for name in self._values}
        return self.document.problem.with_parameters(**own) == swept

    def start(self) -> None:
        if not self.bench.finish_typing() or not (values := self._planned()):
            return
        problem, options = self.document.problem, self.bench.solver.options
        scheduler = self.form.scheduler.text().strip() or None
        self._restart(values)
        self.study.begin(
            problem,
            lambda stop, report: run_sweep(
                problem, values, options, scheduler=scheduler, on_result=lambda *run: report(run), stop=stop
            ),
        )

    def _clear(self) -> None:
        self._restart({})
        self.study.forget()

    def _restart(self, values: dict[str, list[Any]]) -> None:
        self._values, self.results, self._listed = values, {}, 0
        self._costs = cost_figures(self.document.problem, values)
        settings = ["Run", *map(short_name, values)]
        titles = [*settings, "Outcome", *self._costs, "Hubs", "Central", "Seconds", "Sites or cause"]
        self.table.restart(titles if values else [], numeric=set(range(len(titles) - 1)) - {len(settings)})
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self._show_runs()

    def _planned(self) -> dict[str, list[Any]]:
        """Empty if there is nothing to run; the labels then say why."""
        values, refusal = {}, ""
        try:
            values = self.form.values(self.document.problem)
        except InputError as error:
            refusal = str(error)
        if (runs := _size(values)) > MAX_RUNS:
            values, refusal = (
                {},
                f"That makes {amount(runs)} runs, and a sweep takes {amount(MAX_RUNS)} at most.",
            )
        limit = self.bench.solver.options.time_limit
        each = f"each for {value_words(limit)} s at most" if math.isfinite(limit) else "with no time limit"
        self.plan.setText(f"{counted(runs, 'run')}, {each}" if values else "Nothing varies yet.")
        self.plan.setVisible(not refusal)
        self.refusal.setText(refusal)
        self.refusal.setVisible(bool(refusal))
        return values

    def refresh(self) -> None:
        ready = bool(self._planned() and self.document.problem.size)
        self.start_button.setEnabled(ready and not self.study.running)
        self.stop_button.setEnabled(self.study.running)
        self.card.say(self._status())
        self._show_chosen()

    def _status(self) -> Status:
        study, results = self.study, self.results.values()
        if study.problem is None:
            return Status("No sweep yet", "Type values for one parameter or more, then press Run the Sweep.")
        done = f"{amount(len(results))} of {counted(_size(self._values), 'run')}"
        failed = sum(result.error is not None for result in results)
        text = f"{amount(sum(result.network is not None for result in results))} with a network"
        undecided = sum(result.status == "unknown" and not result.error for result in results)
        text += f", {amount(undecided)} undecided" if undecided else ""
        text += f", {amount(failed)} failed." if failed else "."
        if study.error:
            return Status("The sweep failed", study.error, "bad")
        if not self.current:
            text = "The project was edited since. Run the sweep again, or undo the edit, to use a run."
            return Status(f"Out of date: {done}", text, "warning")
        if study.running:
            return Status(f"Sweeping, {done} done… {study.clock}", text, "busy")
        tone: Any = "warning" if failed or undecided or study.stopped else "good"
        return Status(f"{'Stopped after' if study.stopped else 'Finished'} {done}", text, tone)

    def _note(self, run: tuple[int, Result]) -> None:
        self.results[run[0]] = run[1]
        self._redraw.request()

    def _in_order(self) -> list[Result]:
        return [self.results[run] for run in sorted(self.results)]

    def _show_runs(self) -> None:
        fresh, self._listed = list(self.results.items())[self._listed :], len(self.results)
        self.table.add((run, self._cells(run, result)) for run, result in fresh)
        self.charts.show_runs(self._values, self._costs, self._in_order())
        self.sites.show_runs(self._in_order())
        self.export_button.setEnabled(bool(self.results))

    def _cells(self, run: int, result: Result) -> list[Cell]:
        values = [swept_value(result.problem.parameters, name) for name in self._values]
        network, figures = result.network, result.evaluation
        return [
            run + 1,
            *(value_words(value) if isinstance(value, bool | str) else value for value in values),
            _outcome(result),
            *(round(read(figures), 2) if figures else None for read in self._costs.values()),
            *((len(network.hubs), len(network.central_hubs)) if network else (None, None)),
            round(result.seconds, 2),
            _remark(result),
        ]

    def _show_chosen(self) -> None:
        result = None if self.table.key is None else self.results[self.table.key]
        self.adopt_button.setEnabled(bool(result and result.network) and self.current)
        self.detail.setText(_remark(result)[:260] if result else "")

    def _adopt(self) -> None:
        if self.bench.finish_typing() and self.current and self.table.key is not None:
            result = self.results[self.table.key]
            project = self.document.project.with_edit(result.problem).with_network(result.network)
            self.bench.adopt("Use a run of the sweep", project, result)

    def _export(self) -> None:
        self.export_rows("sweep", HEADER, [run_row(result) for result in self._in_order()])


def _outcome(result: Result) -> str:
    if result.status == "optimal" and not result.exact:
        return f"Within {percent_up(result.gap or 0)}"
    return "Failed" if result.error else _OUTCOMES[result.status]


def _remark(result: Result) -> str:
    if result.error or not (network := result.network):
        return result.error or " ".join(result.reasons)
    others = [hub for hub in network.hubs if hub not in network.central_hubs]
    centrals, hubs = (", ".join(map(result.problem.named, sites)) for sites in (network.central_hubs, others))
    return f"Central: {centrals}" + (f". Other hubs: {hubs}" if hubs else "")
