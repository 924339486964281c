"""How fast we can promise: the button beside the deadline, and what it found."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Event

from sahhsc_gui.model.network import Network
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import amount_down, amount_up, rounded_up
from sahhsc_gui.solver import supervisor
from sahhsc_gui.studies.fastest import Fastest, find_fastest
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.studies.parts import Card, button
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.theme import set_icon


def _search(
    problem: Problem, options: Options, start: Network | None, stop: Event, report: Callable[[Fastest], None]
) -> Fastest:
    """A proof of the cost holds for the exact deadline, so it is made again for the rounded one."""
    found = find_fastest(problem, options, start=start, on_progress=report, stop=stop)
    result, left = found.result, options.time_limit - found.result.seconds
    deadline = rounded_up(found.deadline or 0)
    if result.status == "optimal" and deadline != found.deadline and left > 0 and not stop.is_set():
        rounded = problem.with_parameters(deadline=deadline)
        again = supervisor.solve(rounded, replace(options, time_limit=left), start=result.network, stop=stop)
        if again.network:
            return replace(found, result=replace(again, seconds=result.seconds + again.seconds))
    return found


class FastestCard(Card):
    def __init__(self, bench: Bench) -> None:
        super().__init__("The fastest promise")
        self._bench, self._document = bench, bench.document
        self.study = Study(self)
        self.button = button("Fastest", self._start_or_stop, "speedometer")
        self.button.setToolTip("Find the smallest deadline that has a network, and use it (F6)")
        self.button.setFixedWidth(self.button.sizeHint().width())
        self.study.finished.connect(self._adopt)
        self.study.changed.connect(self._refresh)
        self._document.changed.connect(self._follow)
        self._refresh()

    def start(self) -> None:
        if not self.study.running and self._bench.finish_typing():
            problem, options = self._document.problem, self._bench.solver.options
            self.study.begin(problem, partial(_search, problem, options, self._document.network))

    def _start_or_stop(self) -> None:
        if self.study.running:
            self.study.stop()
        else:
            self.start()

    def _adopt(self, found: Fastest) -> None:
        if found.deadline is None:
            return
        self._bench.map.cancel_gesture()
        problem = self.study.problem = self._document.problem.with_parameters(
            deadline=rounded_up(found.deadline)
        )
        project = self._document.project.with_edit(problem).with_network(found.result.network)
        result = found.result if found.result.problem == problem else None
        self._bench.adopt("Use the fastest deadline", project, result)

    def _follow(self) -> None:
        edited = self.study.problem is not None and self.study.problem != self._document.problem
        if edited and self.study.running:
            self._bench.say("The data changed, so the search for the fastest deadline was dropped.")
        if edited:
            self.study.forget()
        else:
            self._refresh()

    def _refresh(self) -> None:
        running = self.study.running
        self.button.setEnabled(bool(self._document.problem.size))
        if self.button.text() != (text := "Stop" if running else "Fastest"):
            self.button.setText(text)
            set_icon(self.button, "stop" if running else "speedometer")
        self.say(self._status(self.study.latest_for(self._document.problem)))

    def _status(self, found: Fastest | None) -> Status | None:
        if self.study.running:
            return Status(f"Finding the fastest… {self.study.clock}", self._progress(found), "busy")
        if not found and not self.study.error:
            return None
        if not found or self.study.error:
            return Status("The search failed", self.study.error, "bad")
        result = found.result
        text = "\n\n".join(filter(None, [found.sentence, *result.reasons[:2], result.error]))
        if found.deadline is None:
            return Status("No fastest deadline", text, "bad" if result.status == "infeasible" else "warning")
        if found.proven:
            return Status("The fastest promise", text, "good")
        return Status("Fastest found, not proven", text, "warning")

    def _progress(self, found: Fastest | None) -> str:
        if not found or found.deadline is None:
            return "Looking for a first network."
        unit = self._document.problem.units.time
        best = amount_up(found.deadline, unit, 6)
        if found.proven:
            return f"It is {best}. Looking for the cheapest network that meets it."
        return f"{best} works, and nothing below {amount_down(found.floor, unit)} does."
