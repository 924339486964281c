"""Two scenarios on linked maps, and what differs between them."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QVBoxLayout, QWidget

from sahhsc_gui.model.evaluation import Evaluation
from sahhsc_gui.model.project import Project, Scenario
from sahhsc_gui.model.wording import isolated
from sahhsc_gui.solver.result import Result
from sahhsc_gui.studies.comparison import Comparison, Difference
from sahhsc_gui.studies.solving import solve_explained
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.column import stack
from sahhsc_gui.ui.panels.status import Status
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.scenarios.chooser import ScenarioBox, add_scenario
from sahhsc_gui.ui.studies.parts import StudyWindow, button, small_map, titled, with_unit
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.studies.table import Cell, RowTable

_NO_NODE = -1
_DETAILS = ("central_hub_cost", "hub_cost", "link_cost", "routing_cost")
_NEEDS_NETWORKS = "This shows once both scenarios have a network."


class _Side(QWidget):
    def __init__(self, name: str, window: "ComparisonWindow") -> None:
        super().__init__()
        self.box, self.summary = ScenarioBox(f"{name} scenario"), label(style="muted")
        self.summary.setMinimumWidth(1)
        self.map = small_map(f"Map of the {name.lower()} scenario", ("No nodes yet", ""))
        self.solve_button = button("Solve", partial(window.solve, self), "play")
        self.solve_button.setAccessibleName(f"Solve the {name.lower()} scenario")
        self.box.activated.connect(lambda: window.refresh())
        self.box.setMinimumSize(200, self.solve_button.sizeHint().height())
        top, rows = QHBoxLayout(), stack(self)
        top.addWidget(self.box)
        top.addWidget(self.summary, 1)
        top.addWidget(self.solve_button)
        rows.addLayout(top)
        rows.addWidget(self.map, 1)

    def show_scenario(self, scenario: Scenario, figures: Evaluation | None) -> None:
        self.map.show_network(scenario.problem, figures)
        valid = bool(figures and figures.valid)
        self.solve_button.setVisible(not valid and bool(scenario.problem.size))
        cost = with_unit(figures.cost.total, scenario.problem.units.cost) if figures else "No network yet"
        self.summary.setText(cost + (", not valid" if figures and not valid else ""))


class ComparisonWindow(StudyWindow):
    def __init__(self, bench: Bench, study: Study) -> None:
        super().__init__(bench, "Compare Scenarios", study)
        self.sides = _Side("First", self), _Side("Second", self)
        self.sides[0].map.link(self.sides[1].map)
        self.comparison: Comparison | None = None
        self._solving = ""
        self.new_button = button("New Scenario…", partial(add_scenario, bench), "plus")
        self.figures = RowTable("Differences in cost and delivery time", _NEEDS_NETWORKS)
        self.changes = RowTable("Sites opened and closed, and nodes moved")
        self.loads = RowTable("Differences in load", _NEEDS_NETWORKS)
        self.settings = RowTable(
            "Settings and values that differ", "Parameters, sites and data are the same."
        )
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Differences")
        for table, title in (
            (self.changes, "&Changes"),
            (self.loads, "&Loads"),
            (self.settings, "Se&ttings and Values"),
        ):
            self.tabs.addTab(table, title)
            table.picked.connect(partial(self._point_at, table))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for pair in (self.sides, (self.figures, self.tabs)):
            half = QWidget()
            row = QHBoxLayout(half)
            row.setContentsMargins(0, 0, 0, 0)
            for part in pair:
                row.addWidget(part, 1)
            splitter.addWidget(half)
        splitter.setSizes([640, 360])
        top, rows = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.card, 1)
        top.addWidget(self.new_button)
        top.addWidget(self.stop_button)
        rows.addLayout(top)
        rows.addWidget(splitter, 1)
        study.finished.connect(self._keep)
        self.document.replaced.connect(study.forget)

    def solve(self, side: _Side) -> None:
        self._solving = side.box.currentText()
        scenario = self.document.project.switched_to(self._solving).scenario
        self.study.begin(
            scenario.problem,
            lambda stop, report: solve_explained(
                scenario.problem, scenario.options, start=scenario.network, on_progress=report, stop=stop
            ),
        )

    def _solve_is_current(self) -> bool:
        scenarios = self.document.project.scenarios
        return any(s.name == self._solving and s.problem == self.study.problem for s in scenarios)

    def _keep(self, result: Result) -> None:
        self.bench.map.cancel_gesture()
        if result.network and self._solve_is_current():
            project, active = self.document.project, self.document.project.scenario.name
            project = project.switched_to(self._solving).with_network(result.network).switched_to(active)
            self.bench.adopt("Solve a scenario", project, result if active == self._solving else None)

    def _chosen(self, project: Project) -> tuple[int, int]:
        """What the boxes say; at first the base and the active scenario."""
        names = [scenario.name for scenario in project.scenarios]
        first, second = (side.box.currentText() for side in self.sides)
        one = names.index(first) if first in names else 0
        if second in names and (second != first or self.sides[1].box.count() == len(names)):
            return one, names.index(second)
        return one, project.active if project.active != one else (one + 1) % len(names)

    def refresh(self) -> None:
        project = self.document.project
        if self.study.problem is not None and not self._solve_is_current():
            self.study.forget()
        chosen = self._chosen(project)
        for side, place in zip(self.sides, chosen, strict=True):
            side.box.show_scenarios(project, place)
            side.solve_button.setEnabled(not self.study.running)
        first, second = (project.scenarios[place] for place in chosen)
        before = self.comparison
        if not before or before.scenarios != (first, second):
            self.comparison = Comparison(first, second)
            self._show(self.comparison)
            if not before or before.problem.ids != first.problem.ids:
                for side in self.sides:
                    side.map.fit()
        assert self.comparison
        self.card.say(self._status(self.comparison))
        self.stop_button.setVisible(self.study.running)
        self.new_button.setVisible(len(project.scenarios) == 1)

    def _status(self, comparison: Comparison) -> Status:
        study, (first, second) = self.study, comparison.scenarios
        result: Result | None = study.latest
        unit = comparison.problem.units.cost
        if study.running:
            best = f"The best so far costs {with_unit(result.cost, unit)}." if result and result.cost else ""
            return Status(
                f"Solving “{isolated(self._solving)}”… {study.clock}",
                best or "Looking for a network.",
                "busy",
            )
        if len(self.document.project.scenarios) == 1:
            return Status(
                "There is one scenario only", "Add another, change its parameters or data, and solve it."
            )
        failed = study.error or (result and not result.network)
        if failed and comparison.warnings and self._solving in (first.name, second.name):
            reasons = [study.error, *([result.error, *result.reasons[:2]] if result else [])]
            text = " ".join(filter(None, reasons)) or "None was found in the time."
            return Status(
                f"No network for “{isolated(self._solving)}”", f"{text} Switch to it to find remedies.", "bad"
            )
        if comparison.warnings:
            return Status("Press Solve above the map that needs it", " ".join(comparison.warnings), "warning")
        cost = comparison.figures[0]
        way = "more" if cost.change > 0 else "less"
        verdict = f"{with_unit(abs(cost.change), unit)} {way} than" if cost.change else "the same as"
        text = " ".join(comparison.sentences[:4])
        return Status(f"“{isolated(second.name)}” costs {verdict} “{isolated(first.name)}”", text)

    def _show(self, comparison: Comparison) -> None:
        changes, problem = comparison.changes, comparison.problem
        # A selected row names a node of the maps as they are now, so it must go before they change.
        for table in (self.loads, self.changes):
            table.clearSelection()
            table.setCurrentIndex(QModelIndex())
        for side in self.sides:
            # Both maps start from the first network's colours, so that a hub looks the same on each.
            side.map.show_network(problem, comparison.evaluations[0])
            side.map.recolour()
        for side, scenario, figures in zip(
            self.sides, comparison.scenarios, comparison.evaluations, strict=True
        ):
            side.show_scenario(scenario, figures)
            side.map.pick(())
        self.sides[1].map.compare_with(comparison.scenarios[0].network)
        names = [scenario.name for scenario in comparison.scenarios]

        def rows(entries: Iterable[Difference], role: str = "") -> list[tuple[int, list[Cell]]]:
            return [
                (problem.index[d.key] if role else _NO_NODE, [titled(d.title + role, d.unit), *d.texts])
                for d in entries
            ]

        self.figures.restart(["Figure", *names, "Change"], numeric=(1, 2, 3))
        # Cost and delivery times first, since few rows are in view.
        self.figures.add(rows(sorted(comparison.figures, key=lambda d: d.key in _DETAILS)))
        self.loads.restart(["Load", *names, "Change"], numeric=(1, 2, 3))
        self.loads.add(rows(comparison.hub_loads, ", hub") + rows(comparison.central_loads, ", central"))
        self.settings.restart(["Setting", *names])
        count = f" ({len(comparison.settings)})" if comparison.settings else ""
        self.tabs.setTabText(self.tabs.indexOf(self.settings), f"Se&ttings and Values{count}")
        self.settings.add((_NO_NODE, row) for row in comparison.settings)
        self.changes.hint = "The two networks are the same." if comparison.figures else _NEEDS_NETWORKS
        self.changes.restart(["Node", "Change"])
        for words, nodes in (
            ("Opens as a hub", changes.hubs_opened),
            ("Closes as a hub", changes.hubs_closed),
            ("Becomes central", changes.central_hubs_opened),
            ("Is no longer central", changes.central_hubs_closed),
        ):
            self.changes.add((node, [problem.title(node), words]) for node in nodes)
        name = problem.named
        for level, moves in (("hub", changes.moved), ("central hub", changes.relinked)):
            self.changes.add(
                (
                    move.node,
                    [
                        problem.title(move.node),
                        f"Moves from {level} {name(move.first)} to {name(move.second)}",
                    ],
                )
                for move in moves
            )

    def _point_at(self, table: RowTable) -> None:
        nodes = [] if table.key is None or table.key == _NO_NODE else [table.key]
        for side in self.sides:
            side.map.pick(nodes)
        if nodes:
            self.sides[0].map.bring_into_view(nodes)
