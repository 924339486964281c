"""Finds the staircases of both rules, and keeps them in the project."""

from collections.abc import Callable
from functools import partial
from threading import Event

from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import RULES, Rule
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.project import same_staircases
from sahhsc_gui.model.staircase import Staircase
from sahhsc_gui.studies.stairs import find_staircase
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.studies.study import Study

_Found = tuple[Staircase, ...]


def _search(
    problem: Problem, rules: list[Rule], options: Options, stop: Event, report: Callable[[_Found], None]
) -> _Found:
    done: list[Staircase] = []
    for rule in rules:
        if not stop.is_set():
            report((*done, Staircase(rule, ())))
            under_rule = problem.with_parameters(rule=rule)
            done.append(
                find_staircase(under_rule, options, on_progress=lambda now: report((*done, now)), stop=stop)
            )
    return tuple(done)


class StairsSearch(Study):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.parent)
        self._bench, self._document = bench, bench.document
        self.finished.connect(self._keep)
        self.failed.connect(self._keep)
        self._document.changed.connect(self._follow)
        self._document.replaced.connect(self.forget)

    @property
    def staircases(self) -> list[Staircase]:
        """The project's, with what a search under way has added."""
        return self._merged(self.latest if self.running else None)

    def search(self) -> None:
        """The problem's own rule goes first. One that is proven is left out, unless both are."""
        if self.running or not self._bench.finish_typing():
            return
        problem = self._document.problem
        proven = {stairs.rule for stairs in self.staircases if stairs.proven}
        rules = sorted(set(RULES) - proven or RULES, key=lambda rule: rule != problem.parameters.rule)
        self.begin(problem, partial(_search, problem, rules, self._bench.solver.options))

    def _merged(self, found: _Found | None) -> list[Staircase]:
        """A search that was cut short must not lose earlier steps, nor the project's own network."""
        kept = {stairs.rule: stairs for stairs in self._document.project.scenario.staircases}
        for new in found or ():
            old = kept.get(new.rule, new)
            if new.proven:
                kept[new.rule] = new
            elif not old.proven and new.steps:
                networks = [step.network for step in new.steps if step not in old.steps]
                networks += filter(None, [self._document.network])
                kept[new.rule] = old.including(self._document.problem, networks)
        return [kept[rule] for rule in sorted(kept) if kept[rule].steps]

    def _keep(self) -> None:
        self._bench.map.cancel_gesture()
        project = self._document.project
        for stairs in self._merged(self.latest):
            if stairs not in project.scenario.staircases:
                project = project.with_staircase(stairs)
        self._document.edit("Find the staircase", project)

    def _follow(self) -> None:
        if self.problem is not None and not same_staircases(self.problem, self._document.problem):
            if self.running:
                self._bench.say("The data changed, so the search for the staircase was dropped.")
            self.forget()
