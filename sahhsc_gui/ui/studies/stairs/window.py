"""The window that shows what speed costs."""

from sahhsc_gui.model.evaluation import evaluate
from sahhsc_gui.model.options import Options
from sahhsc_gui.model.parameters import RULES, Rule
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.staircase import Staircase, Step
from sahhsc_gui.model.wording import counted, percent_up, rounded_up
from sahhsc_gui.studies.stairs import STEP_HEADER, step_rows
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.parts import (
    RULE_NAMES,
    StudyWindow,
    button,
    moving_costs,
    small_map,
    titled,
    with_unit,
)
from sahhsc_gui.ui.studies.stairs.chart import StairsChart
from sahhsc_gui.ui.studies.stairs.search import StairsSearch
from sahhsc_gui.ui.studies.table import Cell, RowTable


class StairsWindow(StudyWindow):
    def __init__(self, bench: Bench, search: StairsSearch) -> None:
        super().__init__(bench, "What Speed Costs", search)
        self._search = search
        self._shown: tuple[Problem, list[Staircase]] | None = None
        self.steps: list[tuple[Rule, Step]] = []
        self.chart = StairsChart()
        self.table = RowTable("Steps", "Each step is the cheapest network from its deadline on.")
        self.map = small_map("Map of the chosen step", ("No nodes yet", "Add some in the main window."))
        self.caption = label(wrap=True)
        self.start_button = button("Find the Staircase", search.search, "play", "Under both rules (F5)")
        self.export_button = button("&Export…", self._export, "export-variant", "As a workbook or CSV")
        self.adopt_button = button(
            "&Use This Step", self._adopt, "check", "Make its rule, deadline and network the project's"
        )
        self.addAction(action(self, "Find the Staircase", self.start_button.click, "F5"))
        self.chart.picked.connect(self.table.pick)
        self.table.picked.connect(self._show_step)

        foot = self.export_button, self.caption, self.adopt_button
        self.lay_out_beside_map(self.start_button, self.chart, self.table, self.map, foot)
        self.table.setFocus()

    @property
    def chosen(self) -> tuple[Rule, Step] | None:
        key = self.table.key
        return None if key is None else self.steps[key]

    def refresh(self) -> None:
        problem, staircases = self.document.problem, self._search.staircases
        self.card.say(self._status(staircases))
        self.start_button.setEnabled(bool(problem.size) and not self.study.running)
        self.stop_button.setEnabled(self.study.running)
        self.export_button.setEnabled(bool(staircases))
        if self._shown == (problem, staircases) and (self.chosen or self.study.running):
            return
        other_nodes = not self._shown or self._shown[0].ids != problem.ids
        self._shown, before = (problem, staircases), self.chosen
        units = problem.units
        titles = ["Time rule", titled("From β", units.time), titled("Cost", units.cost), "Hubs"]
        self.table.restart([*titles, "Central hubs"], numeric=(1, 2, 3))
        self.steps = [(stairs.rule, step) for stairs in staircases for step in stairs.steps]
        self.table.add((key, self._cells(*entry)) for key, entry in enumerate(self.steps))
        self.chart.show_stairs(staircases, problem.parameters.deadline, units)
        now = problem.parameters
        rule, deadline = (before[0], before[1].deadline) if before else (now.rule, now.deadline)
        if (key := self._step_for(rule, deadline)) is None:
            self._show_step()
        else:
            self.table.pick(key)
        if other_nodes:
            self.map.fit()

    def _step_for(self, rule: Rule, deadline: float) -> int | None:
        keys = [
            key for key, (own, step) in enumerate(self.steps) if own == rule and step.deadline <= deadline
        ]
        return max(keys, default=0 if self.steps and not self.study.running else None)

    def _cells(self, rule: Rule, step: Step) -> list[Cell]:
        centrals = ", ".join(map(self.document.problem.named, step.network.central_hubs))
        return [
            RULE_NAMES[rule],
            rounded_up(step.deadline),
            round(step.cost, 2),
            len(step.network.hubs),
            centrals,
        ]

    def _status(self, staircases: list[Staircase]) -> Status:
        study = self.study
        counts = "  ".join(
            f"{RULE_NAMES[stairs.rule]}: {counted(len(stairs.steps), 'step')}, "
            f"{'proven' if stairs.proven else 'not proven'}."
            for stairs in staircases
        )
        if study.running:
            now = study.latest[-1] if study.latest else None
            text = (
                f"{RULE_NAMES[now.rule]}: {counted(len(now.steps), 'step')} so far." if now else "Starting."
            )
            return Status(f"Finding the steps… {study.clock}", text, "busy")
        if study.error:
            return Status("The search failed", f"{study.error} {counts}", "bad")
        if len(staircases) == len(RULES) and all(stairs.proven for stairs in staircases):
            if (gap := self.bench.solver.options.gap) > Options().gap:
                return Status(f"Every step is within {percent_up(gap)} of the cheapest", counts, "good")
            return Status("Every step is the cheapest, and none is missing", counts, "good")
        if staircases:
            text = f"{counts}  Find it again, with enough time under Solver, for a proof of both rules."
            return Status("Every step is valid, but there may be cheaper or further ones", text, "warning")
        if study.latest and not any(stairs.steps for stairs in study.latest):
            if any(stairs.proven for stairs in study.latest):
                text = "Studies › Why Is There No Network? names the cause and finds remedies."
                return Status("No deadline has a network", text, "bad")
            return Status("No network was found", "Allow more time under Solver, and try again.", "warning")
        text = "Press Find the Staircase to see the cheapest network for every deadline, under both rules."
        return Status("No staircase for this data yet", text)

    def _problem_of(self, rule: Rule, step: Step) -> Problem:
        return self.document.problem.with_parameters(rule=rule, deadline=rounded_up(step.deadline))

    def _show_step(self) -> None:
        chosen = self.chosen
        self.adopt_button.setEnabled(chosen is not None)
        self.chart.ring(chosen[1] if chosen else None)
        if not chosen:
            self.map.show_network(self.document.problem)
            self.caption.setText("Click a step to see its network." if self.steps else "")
            return
        (rule, step), problem = chosen, self._problem_of(*chosen)
        figures = evaluate(problem, step.network)
        self.map.show_network(problem, figures)
        deadline = with_unit(problem.parameters.deadline, problem.units.time, 6)
        text = f"{RULE_NAMES[rule]}, within {deadline}: {with_unit(step.cost, problem.units.cost)}"
        own = self.document.evaluation
        if own and own.valid and own.cost.total and abs(share := step.cost / own.cost.total - 1) >= 5e-4:
            text += f", {with_unit(abs(100 * share), '', 2)}% {'more' if share > 0 else 'less'} than now"
        self.caption.setText(" ".join([f"{text}.", *moving_costs(figures)]))

    def _adopt(self) -> None:
        if self.bench.finish_typing() and (chosen := self.chosen):
            project = self.document.project.with_edit(self._problem_of(*chosen))
            self.bench.adopt("Use a step of the staircase", project.with_network(chosen[1].network))
            self._show_step()

    def _export(self) -> None:
        self.export_rows(
            "staircase", STEP_HEADER, [*step_rows(self.document.problem, self._search.staircases)]
        )
