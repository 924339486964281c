"""Random sequences over the whole window. pytest-qt fails a test in which any slot or event raises.

SAHHSC_SEQUENCES=50 runs that many seeds.
"""

import os
import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox, QPushButton, QTableView

from sahhsc_gui import evaluate
from sahhsc_gui.files.examples import read_example
from sahhsc_gui.model.project import Scenario
from sahhsc_gui.ui.scenarios.chooser import NameDialog
from sahhsc_gui.ui.solving import SolveController
from sahhsc_gui.ui.studies.parts import StudyWindow
from tests.ui.studies.planner import Planner
from tests.ui.window.user import Button, small_project

STEPS = 70
SETTINGS = [
    {"deadline": 5}, {"deadline": 300}, {"rule": "radius"}, {"transport_rate": 0.01}, {"transport_rate": 0},
    {"hub_count": 2}, {"hub_count": 30}, {"hub_count": None}, {"levels": 2}, {"local_flows": True},
    {"emission_factors": (0.3, 0.1, 0.05)}, {"carbon_price": 0.1}, {"survive": True}, {"survive": False},
]  # fmt: skip


class Wanderer(Planner):
    """Each public method of its own is one kind of step."""

    def __init__(self, qtbot, window, seed):
        super().__init__(qtbot, window)
        self.chance, self.menus = random.Random(seed), window.menus

    def _trigger(self, *actions):
        if possible := [each for each in actions if each and each.isEnabled() and not each.isSeparator()]:
            self.chance.choice(possible).trigger()

    def open_or_new(self):
        if self.chance.random() < 0.5:
            self.window.filing.importer.opened.emit(small_project())
        else:
            self._trigger(self.menus.new, self.menus.new_plane, *self.menus.examples.actions())

    def start_solving(self):
        self._trigger(self.menus.solve)

    def stop(self):
        self._trigger(self.menus.stop)

    def study(self):
        self._trigger(*(entry for menu in self.window.studies.entries.values() for entry in menu))

    def let_it_end(self):
        self.wait(lambda: not self.window.solver.running and not self.window.studies.running)

    def use_a_study(self):
        parts = [self.window.results, *self.window.findChildren(StudyWindow)]
        part = self.chance.choice([part for part in parts if part.isVisible()])
        for table in part.findChildren(QTableView):
            table.selectRow(self.chance.randrange(3))
        if form := getattr(part, "form", None):
            form.fields[self.chance.choice(["deadline", "transport_rate", "hub_count"])].setText("2; 20")
        if buttons := [each for each in part.findChildren(QPushButton) if each.isVisible()]:
            self.chance.choice(buttons).click()

    def scenario(self):
        self._trigger(*self.menus.scenarios.actions())

    def change_a_setting(self):
        self.document.edit_problem("Set", self.problem.with_parameters(**self.chance.choice(SETTINGS)))

    def change_the_network(self):
        self._select()
        self._trigger(*self.menus.network.actions()[2:])

    def change_a_value(self):
        if self.problem.size:
            self.window.tables.reveal(self.chance.choice(["hub_capacity", "hub_cost"]), self._node())
            QApplication.clipboard().setText(self.chance.choice(["1", "5000"]))
            self.window.tables.paste()

    def add_or_delete(self):
        self._select()
        self.chance.choice([self.map.add_node, self.map.delete, self.map.delete])()

    def undo_or_redo(self):
        for _ in range(self.chance.randint(1, 3)):
            self._trigger(self.menus.editing.undo, self.menus.editing.undo, self.menus.editing.redo)

    def look_at_a_table(self):
        self.window.docks.reveal(self.chance.choice(list(self.window.docks.all)))

    def _node(self):
        return self.chance.randrange(self.problem.size)

    def _select(self):
        count = self.chance.choice([1, 1, 2, 20]) if self.problem.size else 0
        self.document.select([self._node() for _ in range(count)])


@pytest.fixture
def hurry(monkeypatch):
    """Answers every dialog, and keeps all work short."""
    short = replace(Scenario().options, time_limit=1.0, threads=1)
    monkeypatch.setattr(SolveController, "options", short)

    def answer():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            (dialog.button(Button.Discard) or dialog.buttons()[0]).click()
        elif dialog:
            dialog.accept() if isinstance(dialog, NameDialog) else dialog.reject()

    timer = QTimer(interval=5)
    timer.timeout.connect(answer)
    timer.start()
    yield
    timer.stop()


@pytest.mark.parametrize("seed", range(int(os.environ.get("SAHHSC_SEQUENCES", "2"))))
def test_no_sequence_of_commands_raises_or_shows_a_network_of_other_data(qtbot, open_window, hurry, seed):
    user = Wanderer(qtbot, open_window(small_project()), seed)
    kinds = [name for name in vars(Wanderer) if not name.startswith("_")] + ["study", "use_a_study"]
    for _ in range(STEPS):
        print(kind := user.chance.choice(kinds))
        getattr(user, kind)()
        user.wait(lambda: not QApplication.activeModalWidget())
        QApplication.processEvents()
        assert user.map.drawing.problem.ids == user.problem.ids
        if (result := user.document.result) and result.network:
            assert evaluate(user.problem, result.network).valid


def test_a_small_project_opens_over_the_causes_of_a_large_one(qtbot, open_window):
    planner = Planner(qtbot, open_window(read_example("usa")))
    planner.fill("deadline", "5", then="F5")
    planner.wait(lambda: planner.map.marked and planner.why_not.study.latest)
    assert max(planner.map.marked) >= read_example("tutorial").problem.size
    with planner.answering(Button.Discard):
        planner.window.filing.open_example("tutorial")
    assert (planner.map.marked, planner.why_not.isVisible()) == ([], False)
