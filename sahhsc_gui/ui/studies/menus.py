"""Puts the studies into the main window: their menus, and their places in the panels and the toolbar."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from sahhsc_gui.ui.actions import action, fill
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.studies.comparison import ComparisonWindow
from sahhsc_gui.ui.studies.fastest import FastestCard
from sahhsc_gui.ui.studies.parts import StudyWindow
from sahhsc_gui.ui.studies.saving import ArrivalSaving
from sahhsc_gui.ui.studies.scenarios import ScenarioChooser
from sahhsc_gui.ui.studies.stairs import StairsWindow
from sahhsc_gui.ui.studies.stairs_search import StairsSearch
from sahhsc_gui.ui.studies.study import Study
from sahhsc_gui.ui.studies.sweep import SweepWindow
from sahhsc_gui.ui.studies.why_not import WhyNot

if TYPE_CHECKING:
    from sahhsc_gui.ui.window import MainWindow


class Studies(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.why_not, self.fastest, self.saving = WhyNot(window), FastestCard(window), ArrivalSaving(window)
        self.scenarios = ScenarioChooser(window)
        self._stairs, self._sweep, self._compare = StairsSearch(window), Study(self), Study(self)
        cards = (self.fastest, self.why_not, self.saving)
        self._all = [*(card.study for card in cards), self._stairs, self._sweep, self._compare]
        for card in cards:
            window.results.advice_slot.addWidget(card)
        window.parameters.deadline_slot.addWidget(self.fastest.button)
        QWidget.setTabOrder(window.parameters.fields["deadline"], self.fastest.button)
        self._add_menus()
        for changed in (window.document.changed, window.solver.changed, *(s.changed for s in self._all)):
            changed.connect(self._refresh)
        window.menus.stop.triggered.connect(self.stop)
        window.filing.leaving.connect(self._compare.finish_now)
        window.on_shutdown.append(self.shutdown)
        self._refresh()

    # The windows are built when first opened, so that they do not slow the start.

    @cached_property
    def stairs(self) -> StairsWindow:
        return StairsWindow(self._window, self._stairs)

    @cached_property
    def sweep(self) -> SweepWindow:
        return SweepWindow(self._window, self._sweep)

    @cached_property
    def comparison(self) -> ComparisonWindow:
        return ComparisonWindow(self._window, self._compare)

    def stop(self) -> None:
        for study in self._all:
            study.stop()

    def shutdown(self) -> None:
        # All are told before any is waited for, so that they end side by side.
        self._window.solver.stop()
        self.stop()
        for study in self._all:
            study.shutdown()
        for dialog in self._window.findChildren(StudyWindow):
            dialog.hide()

    def _after_typing(self, call: Callable[[], object]) -> Callable[[], object]:
        return lambda: self._window.finish_typing() and call()

    def _open_stairs(self) -> None:
        self.stairs.present()
        if not self._stairs.staircases:
            self._stairs.search()

    def _add_menus(self) -> None:
        window, chooser = self._window, self.scenarios
        self._need_nodes = [
            action(
                self, "&Fastest Deadline", self.fastest.start, "F6", icon="speedometer",
                tip="Find the smallest deadline that has a network, and use it",
            ),
            action(
                self, "What Speed &Costs…", self._after_typing(self._open_stairs), "F7", icon="stairs-down",
                tip="The staircase of cost against the deadline, under both rules",
            ),
            action(
                self, "&Sweep…", self._after_typing(lambda: self.sweep.present()), "F8", icon="chart-line",
                tip="Solve for lists of parameter values",
            ),
        ]  # fmt: skip
        self._why = action(
            self, "&Why Is There No Network?", self.why_not.start, "F4", icon="lightbulb-on-outline",
            tip="Name the causes, and find changes that give a network",
        )  # fmt: skip
        self._saving = action(
            self, "Try the &Arrival Rule", self.saving.start, "Shift+F7", icon="piggy-bank-outline",
            tip="See what the latest arrival rule would save over coverage radii",
        )  # fmt: skip
        compare = action(
            self, "&Compare Scenarios…", self._after_typing(lambda: self.comparison.present()), "F9",
            icon="compare-horizontal", tip="Compare two scenarios side by side",
        )  # fmt: skip
        self.menu, self.scenario_menu = QMenu("&Studies", window), QMenu("S&cenarios", window)
        fill(self.menu, [*self._need_nodes, None, self._why, self._saving, None, window.menus.stop])
        fill(self.scenario_menu, [chooser.new, chooser.rename, chooser.remove, None])
        fill(self.scenario_menu, [chooser.next, chooser.previous, None, compare])
        for menu in (self.menu, self.scenario_menu):
            window.menuBar().insertMenu(window.menus.examples.menuAction(), menu)
        slot = window.menus.scenario_slot
        slot.addWidget(label("Scenario", "muted"))
        slot.addWidget(chooser)
        for entry in (chooser.new, compare):
            tool = QToolButton()
            tool.setIconSize(QSize(20, 20))
            tool.setDefaultAction(entry)
            tool.setAccessibleName(entry.iconText())
            slot.addWidget(tool)

    def _refresh(self) -> None:
        window, figures = self._window, self._window.document.evaluation
        nodes = bool(window.document.problem.size)
        for entry in self._need_nodes:
            entry.setEnabled(nodes)
        self._why.setEnabled(nodes and not (figures and figures.valid))
        self._saving.setEnabled(self.saving.possible)
        window.menus.stop.setEnabled(window.solver.running or any(study.running for study in self._all))
