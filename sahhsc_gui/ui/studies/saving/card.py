"""What the arrival rule would save, after a solve under the radius rule."""

import math

from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.arrays import allowed
from sahhsc_gui.model.wording import percent
from sahhsc_gui.solver import supervisor
from sahhsc_gui.solver.result import Result
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.column import stack
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.parts import Card, button, with_unit
from sahhsc_gui.ui.studies.study import Study


class ArrivalSaving(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._document = bench, bench.document
        self.study = Study(self)
        self.ask_button = button(
            "Try the Arrival Rule", self.start, "piggy-bank-outline",
            "See what the latest arrival rule would save, with the same deadline",
        )  # fmt: skip
        self.stop_button = button("Stop", self.study.stop, "stop")
        self.adopt_button = button("Use That Network", self._adopt, "check")
        self.card = Card("What the arrival rule would save", self.stop_button, self.adopt_button)
        rows = stack(self)
        rows.addWidget(self.ask_button)
        rows.addWidget(self.card)
        self._document.changed.connect(self._follow)
        self.study.changed.connect(self._refresh)
        self._refresh()

    def possible(self) -> bool:
        parameters, figures = self._document.problem.parameters, self._document.evaluation
        return (
            parameters.rule == "radius"
            and math.isfinite(parameters.deadline)
            and bool(figures and figures.valid)
        )

    def start(self) -> None:
        if self._bench.finish_typing() and self.possible():
            problem, start = self._document.problem, self._document.network
            other, options = problem.with_parameters(rule="arrival"), self._bench.solver.options
            self.study.begin(
                problem,
                lambda stop, report: supervisor.solve(
                    other, options, start=start, on_progress=report, stop=stop
                ),
            )

    def _adopt(self) -> None:
        if self._bench.finish_typing() and (result := self.study.latest):
            project = self._document.project.with_edit(result.problem).with_network(result.network)
            self._bench.adopt("Use the arrival rule", project, result)

    def _follow(self) -> None:
        if self.study.problem is not None and self.study.problem != self._document.problem:
            self.study.forget()
        else:
            self._refresh()

    def _refresh(self) -> None:
        study, figures, own = self.study, self._document.evaluation, self._document.result
        asked = study.problem is not None
        self.setVisible(self.possible() and (asked or bool(own and own.network)))
        self.ask_button.setVisible(not asked)
        if not asked or not figures:
            self.card.say(None)
            return
        result: Result | None = study.latest_for(self._document.problem)
        cost = figures.cost.total
        saving = cost - result.cost if result and result.cost is not None else 0.0
        saves = allowed(cost - saving) < cost
        self.stop_button.setVisible(study.running)
        self.adopt_button.setVisible(saves and not study.running)
        proven = bool(result and result.exact)
        text = "No cheaper network exists under it." if proven else "No cheaper network was found."
        if saves:
            unit = figures.problem.units.cost
            text = (
                f"{with_unit(saving, unit)} ({percent(saving / cost)}) less than "
                f"this network, with the same deadline.{'' if proven else ' It may save more.'}"
            )
        if study.running:
            self.card.say(Status(f"Trying the arrival rule… {study.clock}", text if saves else "", "busy"))
        elif saves:
            self.card.say(Status("The arrival rule saves", text, "good"))
        elif error := study.error or (result and result.error):
            self.card.say(Status("The solver failed", error, "bad"))
        else:
            self.card.say(Status("The arrival rule saves nothing" if proven else "No saving found", text))
