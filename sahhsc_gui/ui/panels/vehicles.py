"""Choosing the emission factors from vehicles and the weight of a unit of flow."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.vehicles import SOURCE, VEHICLES, kilometres, vehicle_of
from sahhsc_gui.model.wording import amount
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.numbers import edit_text, parse_number
from sahhsc_gui.ui.panels.column import Note
from sahhsc_gui.ui.panels.fields import ChoiceField
from sahhsc_gui.ui.panels.settings import EMISSION_FACTORS, SETTINGS, units_of
from sahhsc_gui.ui.plain_text import label

_Button = QDialogButtonBox.StandardButton
_KEPT = len(VEHICLES)
"""The entry after the vehicles."""


class VehicleDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose Vehicles")
        self._document = document
        problem, units = document.problem, document.problem.units
        self.weight = QLineEdit(edit_text(problem.unit_weight) if problem.unit_weight else "")
        self.weight.setAccessibleName(f"Weight of one {units.one_flow}, in kg")
        self.weight.textChanged.connect(self._refresh)
        self.vehicles = [self._chooser(leg) for leg in range(len(EMISSION_FACTORS))]
        self._factors = [label() for _ in self.vehicles]
        self.reason = Note("error")
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)

        grid = QGridLayout()
        grid.setHorizontalSpacing(12)
        grid.addWidget(label(self.weight.accessibleName()), 0, 0)
        grid.addWidget(self.weight, 0, 1)
        grid.addWidget(label(units_of(problem)["emission_factors"], "muted"), 0, 2)
        for row, (box, factor) in enumerate(zip(self.vehicles, self._factors, strict=True), 1):
            for column, widget in enumerate((label(box.accessibleName()), box, factor)):
                grid.addWidget(widget, row, column)
        note = f"Source: {SOURCE}."
        if kilometres(units.distance) is None:
            note += " The project's distances are taken to be in km."
        rows = QVBoxLayout(self)
        rows.setSpacing(10)
        rows.addLayout(grid)
        rows.addWidget(self.reason)
        rows.addWidget(label(note, "muted", wrap=True))
        rows.addWidget(self.buttons)
        self._refresh()

    def _chooser(self, leg: int) -> ChoiceField:
        problem, box = self._document.problem, ChoiceField()
        factor = problem.parameters.emission_factors[leg]
        box.setAccessibleName(SETTINGS[EMISSION_FACTORS[leg]].words)
        box.addItems([f"{v.name}: {amount(v.per_tonne_km, digits=3)} kg per tonne-km" for v in VEHICLES])
        box.addItem("Keep the factor as it is")
        if vehicle := vehicle_of(factor, problem.unit_weight, problem.units.distance):
            box.setCurrentIndex(VEHICLES.index(vehicle))
        else:
            # The vehicles begin with one for each level: van, lorry and articulated lorry.
            box.setCurrentIndex(_KEPT if problem.unit_weight else leg)
        box.currentIndexChanged.connect(self._refresh)
        return box

    def _chosen(self) -> Problem:
        problem, weight = self._document.problem, parse_number(self.weight.text())
        problem = replace(problem, unit_weight=weight)
        factors = (
            old
            if box.currentIndex() == _KEPT
            else VEHICLES[box.currentIndex()].factor(weight, problem.units.distance)
            for box, old in zip(self.vehicles, problem.parameters.emission_factors, strict=True)
        )
        return problem.with_parameters(emission_factors=tuple(factors))

    def _refresh(self) -> None:
        try:
            texts, reason = [amount(f, digits=6) for f in self._chosen().parameters.emission_factors], ""
        except InputError as error:
            texts, reason = [""] * len(self._factors), str(error)
        for factor, text in zip(self._factors, texts, strict=True):
            factor.setText(text)
        self.reason.say(reason if self.weight.text() else "")
        self.buttons.button(_Button.Ok).setEnabled(not reason)

    def accept(self) -> None:
        self._document.edit_problem("Choose vehicles", self._chosen())
        super().accept()
