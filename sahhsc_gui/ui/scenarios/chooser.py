"""Choosing, adding, renaming and deleting scenarios. Each is one undo step."""

from collections.abc import Callable
from functools import partial
from itertools import count

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import isolated
from sahhsc_gui.ui.actions import action
from sahhsc_gui.ui.bench import Bench
from sahhsc_gui.ui.panels.fields import ChoiceField
from sahhsc_gui.ui.plain_text import label


class ScenarioBox(ChoiceField):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)

    def show_scenarios(self, project: Project, chosen: int) -> None:
        names = [scenario.name for scenario in project.scenarios]
        if names != [self.itemText(place) for place in range(self.count())]:
            self.clear()
            self.addItems(names)
        self.setCurrentIndex(chosen)


class NameDialog(QDialog):
    """Stays open, and says why, while `apply` refuses the name."""

    def __init__(
        self, parent: QWidget, title: str, words: str, name: str, apply: Callable[[str], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self._apply = apply
        self.name, self.refusal = QLineEdit(name, maxLength=80), label(style="error", wrap=True)
        self.name.setAccessibleName("Name of the scenario")
        self.name.selectAll()
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        rows = QVBoxLayout(self)
        for part in (label(words, wrap=True), self.name, self.refusal, buttons):
            rows.addWidget(part)
        self.finished.connect(self.deleteLater)

    def accept(self) -> None:
        try:
            self._apply(self.name.text().strip())
        except InputError as error:
            self.refusal.setText(str(error))
        else:
            super().accept()


def add_scenario(bench: Bench) -> None:
    """Asks for its name."""

    def add(name: str) -> None:
        bench.adopt("Add a scenario", bench.document.project.with_new_scenario(name))

    if bench.finish_typing():
        project = bench.document.project
        taken = {scenario.name for scenario in project.scenarios}
        name = next(n for number in count(len(taken) + 1) if (n := f"Scenario {number}") not in taken)
        words = f"It starts as a copy of “{isolated(project.scenario.name)}”. Its name:"
        NameDialog(bench.parent, "New Scenario", words, name, add).open()


class ScenarioChooser(ScenarioBox):
    def __init__(self, bench: Bench) -> None:
        super().__init__("Scenario")
        self._bench, self._document = bench, bench.document
        self.setToolTip(
            "The first scenario holds the data. Each has its own parameters, sites and network,\n"
            "and a value that is edited in any other is that scenario's own."
        )
        self.new = action(
            self, "&New Scenario…", partial(add_scenario, bench), "Ctrl+T",
            icon="plus", tip="Add a copy of this scenario",
        )  # fmt: skip
        self.rename = action(self, "&Rename the Scenario…", self._rename, "Shift+F2", icon="pencil-outline")
        self.remove = action(self, "&Delete the Scenario", self._remove, icon="trash-can-outline")
        self.next = action(self, "Ne&xt Scenario", partial(self._step, 1), "Ctrl+]")
        self.previous = action(self, "&Previous Scenario", partial(self._step, -1), "Ctrl+[")
        self.entries = [self.new, self.rename, self.remove, None, self.next, self.previous]
        self.activated.connect(self._switch)
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        self.show_scenarios(project, project.active)
        for each in (self.remove, self.next, self.previous):
            each.setEnabled(len(project.scenarios) > 1)

    def _edit(self, text: str, change: Callable[..., Project], *name: str) -> None:
        if self._bench.finish_typing():
            self._bench.adopt(text, change(self._document.project, *name))
        self._refresh()

    def _switch(self, place: int) -> None:
        self._edit("Switch the scenario", Project.switched_to, self.itemText(place))

    def _step(self, by: int) -> None:
        self._switch((self.currentIndex() + by) % self.count())

    def _rename(self) -> None:
        if self._bench.finish_typing():
            apply = partial(self._edit, "Rename the scenario", Project.with_scenario_name)
            NameDialog(
                self._bench.parent, "Rename the Scenario", "Its new name:", self.currentText(), apply
            ).open()

    def _remove(self) -> None:
        name, before, was_first = self.currentText(), self.count(), self.currentIndex() == 0
        self._edit("Delete the scenario", Project.without_scenario)
        if self.count() < before:
            heir = f" “{isolated(self.itemText(0))}” holds the data now." if was_first else ""
            self._bench.say(f"“{isolated(name)}” was deleted.{heir} Undo brings it back.")
