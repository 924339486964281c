"""Why there is no network: the causes, marked on the map, and remedies that apply with one click."""

from functools import partial

from PySide6.QtWidgets import QWidget

from sahhsc_gui.model.problem import Problem
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.remedies import Explanation, Remedy, explain
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.column import stack
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.parts import Card, button
from sahhsc_gui.ui.studies.study import Study

_TITLES = {
    "deadline": "Allow more time",
    "capacity": "Add capacity",
    "sites": "Free some sites",
    "rule": "Change the time rule",
    "count": "Change the number of hubs",
    "outage": "Ask less of an outage",
    "several": "Make several changes",
}
_MOST_CAUSES = 3


class WhyNot(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._document = bench, bench.document
        self.study = Study(self)
        self.ask_button = button("Find Remedies", self.start, "lightbulb-on-outline")
        self.stop_button = button("Stop", self.study.stop, "stop")
        self.card = Card("Why there is no network", self.ask_button, self.stop_button)
        self.remedy_cards: list[Card] = []
        self._remedies: tuple[Remedy, ...] = ()
        self._checked: Problem | None = None
        """The problem that the data check's causes are about."""
        self._rows = stack(self)
        self._rows.addWidget(self.card)
        self._document.changed.connect(self._follow)
        self.study.changed.connect(self._refresh)
        bench.findings.updated.connect(self._note_check)
        bench.solver.changed.connect(self._follow_solver)
        self._refresh()

    def possible(self) -> bool:
        figures = self._document.evaluation
        return not (figures and figures.valid)

    def start(self) -> None:
        if self._bench.finish_typing():
            self._begin()

    def _begin(self) -> None:
        problem, options, result = self._document.problem, self._bench.solver.options, self._document.result
        status = result.status if result and result.status == "infeasible" else None
        self.study.begin(
            problem,
            lambda stop, report: explain(problem, options, status=status, on_progress=report, stop=stop),
        )

    def _apply(self, remedy: Remedy) -> None:
        # Something half typed makes another problem, which this remedy is not for.
        if self._bench.finish_typing() and remedy in self._remedies:
            project = self._document.project.with_edit(remedy.problem).with_network(remedy.network)
            self._bench.adopt(_TITLES[remedy.kind], project)
            self._bench.solver.solve()

    def _follow(self) -> None:
        problem, figures = self._document.problem, self._document.evaluation
        solved = figures and figures.valid and self._document.result
        if self.study.problem is not None and (self.study.problem != problem or solved):
            self.study.forget()
        else:
            self._refresh()

    def _follow_solver(self) -> None:
        solver, result = self._bench.solver, self._document.result
        just_refuted = not solver.running and result and result is solver.last
        explained = self.study.running or (self._remedies and not self.study.stopped)
        if just_refuted and result and result.status == "infeasible" and not explained:
            self._begin()
        else:
            self._refresh()

    def _note_check(self) -> None:
        self._checked = self._document.problem
        self._refresh()

    def _refresh(self) -> None:
        found: Explanation | None = self.study.latest_for(self._document.problem)
        quick = self._bench.findings.causes if self._checked == self._document.problem else []
        causes = {cause.text: cause.nodes for cause in (found.causes if found and found.causes else quick)}
        marked = sorted({node for nodes in causes.values() for node in nodes})
        if marked != self._bench.map.marked:
            self._bench.map.mark(marked)
        self._show_remedies(found.remedies if found else ())
        status = self._status(found, self._document.result, list(causes))
        self.card.say(status)
        self.stop_button.setVisible(self.study.running)
        settled = found and (found.status == "feasible" or (found.remedies and not self.study.stopped))
        self.ask_button.setVisible(not self.study.running and not settled)
        self.setVisible(status is not None)

    def _status(self, found: Explanation | None, result: Result | None, causes: list[str]) -> Status | None:
        study = self.study
        # The status above has told the solve's own reasons.
        news = [text for text in causes if not result or text not in result.reasons]
        told = "\n\n".join(news[:_MOST_CAUSES])

        def status(title: str, text: str = "") -> Status:
            return Status(title, "\n\n".join(filter(None, [told, text])), sentences=causes)

        if study.running:
            return Status(f"Looking for remedies… {study.clock}", told, "busy", causes)
        if error := study.error or (found and found.error):
            return status("The search for remedies failed", error)
        if found and found.status == "feasible":
            return Status("There is a network", "Press Solve to find the cheapest.", "good")
        if found:
            doubt = "" if found.status == "infeasible" else "A network is neither found nor ruled out. "
            if found.remedies:
                return status("What would help", f"{doubt}Each remedy was checked by solving.")
            advice = "The search was stopped." if study.stopped else "Allow more time under Solver."
            return status("No remedy was found", doubt + advice)
        if self._bench.solver.current:
            return None
        if result and not result.network and not result.error:
            return status("What would help?", "Look for a change that gives a network.")
        return Status("No network can meet this", told, "warning", causes) if causes else None

    def _show_remedies(self, remedies: tuple[Remedy, ...]) -> None:
        if remedies[: len(self._remedies)] != self._remedies:
            while self.remedy_cards:
                card = self.remedy_cards.pop()
                card.hide()
                card.deleteLater()
        for remedy in remedies[len(self.remedy_cards) :]:
            title = _TITLES[remedy.kind]
            apply = button("Apply and Solve", partial(self._apply, remedy), "check")
            apply.setAccessibleName(f"{title}, and solve")
            apply.setAccessibleDescription(remedy.text)
            card = Card(title, apply)
            self._rows.addWidget(card)
            card.say(Status(title, remedy.text, "good"))
            self.remedy_cards.append(card)
        self._remedies = remedies
