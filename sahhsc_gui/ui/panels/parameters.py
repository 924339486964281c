"""The parameters, the solver's options and the Solve button."""

import html
import re
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from sahhsc_gui.model.assumptions import assumed_speed
from sahhsc_gui.model.counts import Count
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.numbers import display_text
from sahhsc_gui.ui.panels.column import Column, Fold, Note
from sahhsc_gui.ui.panels.fields import ChoiceField, CountField, Field, NumberField
from sahhsc_gui.ui.panels.settings import EMISSION_FACTORS, GROUPS, SETTINGS, SOLVER_OPTIONS, Group, units_of
from sahhsc_gui.ui.panels.vehicles import VehicleDialog
from sahhsc_gui.ui.plain_text import tooltip
from sahhsc_gui.ui.solving import SolveController
from sahhsc_gui.ui.theme import icon, set_icon

_FIRST_SCREEN = ("deadline", "transport_rate", "hub_count")
_FIELD_WIDTH = 66
_WIDE_FIELDS = (*EMISSION_FACTORS, *SOLVER_OPTIONS)


class ParameterPanel(QWidget):
    solve_requested = Signal()

    def __init__(self, document: Document, solver: SolveController, data_check: QWidget) -> None:
        super().__init__()
        self._document, self._solver = document, solver
        self.fields: dict[str, Field] = {}
        self.choices: dict[str, QComboBox] = {}
        self.switches: dict[str, QCheckBox] = {}
        self.folds: dict[str, Fold] = {}
        """By the title of their group."""
        self.slots = {name: QHBoxLayout() for name in _FIRST_SCREEN}
        """For a button beside each field of the first screen."""
        self._captions: dict[str, QLabel] = {}
        self._units: dict[str, str] = {}
        self._units_apart = {"transport_rate": Note(), "emission_factors": Note()}
        """Too long for a caption."""
        self._assumed_speed = Note("caveat")

        self._column = Column()
        rows = self._column.rows
        for name in _FIRST_SCREEN:
            self._add_large(rows, name)
        self.slots["transport_rate"].addWidget(self._units_apart["transport_rate"], 1)
        folds = QVBoxLayout()
        folds.setSpacing(0)
        for group in GROUPS:
            folds.addWidget(self._fold(group))
        rows.addLayout(folds)
        rows.addStretch()

        self.solve_button = QPushButton()
        self.solve_button.setObjectName("primary")
        self.solve_button.clicked.connect(self._solve_or_stop)
        layout, foot = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._column, 1)
        layout.addWidget(data_check)
        layout.addLayout(foot)
        foot.setContentsMargins(12, 4, 12, 12)
        foot.addWidget(self.solve_button)
        self.setFocusProxy(self.fields["deadline"])
        document.changed.connect(self._refresh)
        document.replaced.connect(self._revert)
        solver.changed.connect(self._refresh_button)
        self._refresh()

    def commit(self) -> bool:
        """Apply what is typed. False if a field refuses it, which then has the focus."""
        self._commit_fields()
        refused = [name for name, field in self.fields.items() if field.error]
        if refused:
            self.reveal(refused[0])
        return not refused

    def _commit_fields(self) -> None:
        for field in self.fields.values():
            field.commit()

    def reveal(self, name: str) -> None:
        """Unfold a setting's group, and give it the focus."""
        widget = {**self.fields, **self.choices, **self.switches}[name]
        for fold in self.folds.values():
            if fold.isAncestorOf(widget):
                fold.button.setChecked(True)
        self._column.scroll_to(widget)
        widget.setFocus()

    # Building

    def _fold(self, group: Group) -> Fold:
        fold = self.folds[group.title] = Fold(group.title)
        # A click on it leaves the focus in the field, which would then not apply what was typed.
        fold.button.clicked.connect(self._commit_fields)
        fold.button.clicked.connect(lambda: self._column.scroll_to(fold))
        values = self._values()
        for name in group.names:
            if name == "emission_factors":
                self._add_emission_factors(fold.rows)
            elif SETTINGS[name].choices:
                self._add_choice(fold.rows, name)
            elif isinstance(values[name], bool):
                self._add_switch(fold.rows, name)
            else:
                self._add_field(fold.rows, name)
        fold.rows.addSpacing(8)
        return fold

    def _caption(self, name: str, widget: QWidget) -> QLabel:
        caption = self._captions[name] = QLabel(textFormat=Qt.TextFormat.RichText)
        caption.setBuddy(widget)
        caption.setToolTip(widget.toolTip())
        return caption

    def _field(self, name: str) -> tuple[Field, Note]:
        """A field, and the note that says why it refuses."""
        setting, apply = SETTINGS[name], partial(self._set, name)
        counts = isinstance(self._values()[name], Count)
        field: Field = CountField(apply) if counts else NumberField(apply, setting.blank, setting.power)
        field.setPlaceholderText(setting.placeholder)
        _describe(name, field)
        reason = Note("error")
        field.judged.connect(reason.say)
        self.fields[name] = field
        return field, reason

    def _add_large(self, rows: QVBoxLayout, name: str) -> None:
        field, reason = self._field(name)
        field.setObjectName("large")
        field.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.slots[name].addWidget(field, 1)
        rows.addWidget(self._caption(name, field))
        rows.addLayout(self.slots[name])
        rows.addWidget(reason)
        rows.addSpacing(2)

    def _add_row(self, rows: QVBoxLayout, name: str, widget: QWidget) -> None:
        row = QHBoxLayout()
        row.addWidget(self._caption(name, widget), 1)
        row.addWidget(widget)
        rows.addLayout(row)

    def _add_field(self, rows: QVBoxLayout, name: str) -> None:
        field, reason = self._field(name)
        field.setFixedWidth(_FIELD_WIDTH + (26 if name in _WIDE_FIELDS else 0))
        self._add_row(rows, name, field)
        rows.addWidget(reason)
        if name == "speed":
            rows.addWidget(self._assumed_speed)

    def _add_choice(self, rows: QVBoxLayout, name: str) -> None:
        box = self.choices[name] = ChoiceField()
        for value, words in SETTINGS[name].choices.items():
            box.addItem(words, value)
        box.setMinimumWidth(2 * _FIELD_WIDTH)
        box.activated.connect(lambda: self._set(name, box.currentData()))
        _describe(name, box)
        self._add_row(rows, name, box)

    def _add_switch(self, rows: QVBoxLayout, name: str) -> None:
        box = self.switches[name] = QCheckBox(SETTINGS[name].words)
        box.clicked.connect(lambda checked: self._set(name, checked))
        _describe(name, box)
        rows.addWidget(box)

    def _add_emission_factors(self, rows: QVBoxLayout) -> None:
        self.vehicles_button = QPushButton("Choose Vehicles…")
        self.vehicles_button.setToolTip("Work the three factors out from vehicles and a weight")
        self.vehicles_button.clicked.connect(lambda: VehicleDialog(self._document, self).open())
        set_icon(self.vehicles_button, "truck-outline")
        rows.addWidget(self.vehicles_button)
        rows.addWidget(self._units_apart["emission_factors"])
        for name in EMISSION_FACTORS:
            self._add_field(rows, name)

    # Following

    def _values(self) -> dict[str, Any]:
        parameters = self._document.problem.parameters
        factors = dict(zip(EMISSION_FACTORS, parameters.emission_factors, strict=True))
        return vars(parameters) | vars(self._solver.options) | factors

    def _set(self, name: str, value: Any) -> None:
        if name in SOLVER_OPTIONS:
            self._solver.options = replace(self._solver.options, **{name: value})
            return
        words = SETTINGS[name].words.split(" (")[0]
        if name in EMISSION_FACTORS:
            values = self._values() | {name: value}
            words, name, value = "Emissions", "emission_factors", tuple(values[n] for n in EMISSION_FACTORS)
        problem = self._document.problem.with_parameters(**{name: value})
        self._document.edit_problem(f"Change “{words}”", problem)

    def _refresh(self) -> None:
        values, parameters = self._values(), self._document.problem.parameters
        for name, field in self.fields.items():
            field.show_value(values[name])
        for name, box in self.choices.items():
            box.setCurrentIndex(box.findData(values[name]))
        for name, switch in self.switches.items():
            switch.setChecked(values[name])
        self.fields["hub_factor"].setPlaceholderText(display_text(parameters.alpha_hub))
        self.fields["backbone_factor"].setPlaceholderText(display_text(parameters.alpha_central))
        self.switches["central_capacitated"].setEnabled(parameters.capacitated)
        self._refresh_remarks()
        self._refresh_units()
        self._refresh_button()

    def _refresh_remarks(self) -> None:
        problem = self._document.problem
        self._assumed_speed.say("Assumed, until you type one." if assumed_speed(problem) else "")
        for group in GROUPS:
            remarks = [text for text, true in group.remarks(problem, self._solver.options).items() if true]
            remark = self.folds[group.title].remark
            remark.setText(remarks[0] + (", …" if len(remarks) > 1 else "") if remarks else "")
            remark.setToolTip(", ".join(remarks))

    def _refresh_units(self) -> None:
        units = units_of(self._document.problem)
        if units == self._units:
            return
        self._units = units
        for name in ("deadline", "time_limit"):
            self.fields[name].time_unit = units[name]
        for name, note in self._units_apart.items():
            note.say(units[name].replace(" and ", " and\N{NO-BREAK SPACE}"))
        for name, caption in self._captions.items():
            words = re.sub(r"_(\w)", r"<sub>\1</sub>", SETTINGS[name].words)
            unit = "" if name in self._units_apart else units.get(name)
            caption.setText(f"{words}, in {html.escape(unit)}" if unit else words)

    def _revert(self) -> None:
        for field in self.fields.values():
            field.revert()

    def _refresh_button(self) -> None:
        button, stops = self.solve_button, self._solver.current
        button.setEnabled(bool(self._document.problem.size))
        if button.text() != (text := "Stop" if stops else "Solve"):
            button.setText(text)
            button.setIcon(icon("stop" if stops else "play", "#ffffff"))
            button.setToolTip(
                "Stop, and keep the best network so far (Shift+F5)"
                if stops
                else "Find the cheapest network (F5)"
            )

    def _solve_or_stop(self) -> None:
        if self._solver.current:
            self._solver.stop()
        else:
            self.solve_requested.emit()


def _describe(name: str, widget: QWidget) -> None:
    setting = SETTINGS[name]
    widget.setToolTip(tooltip(setting.tip))
    widget.setAccessibleName(setting.words)
    widget.setAccessibleDescription(setting.tip)
