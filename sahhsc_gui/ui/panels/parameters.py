"""The parameters, the solver's options and the Solve button."""

import html
import math
import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.jobs import Delay
from sahhsc_gui.ui.panels.column import Column, Fold
from sahhsc_gui.ui.panels.fields import ChoiceField, NumberField
from sahhsc_gui.ui.plain_text import label, tooltip
from sahhsc_gui.ui.solving import SolveController
from sahhsc_gui.ui.theme import icon

_WORDS = {
    "deadline": (
        "Deliver within (β)",
        "Everything must arrive within this time. Leave it empty for no deadline.",
    ),
    "rule": (
        "Time rule",
        "Latest arrival: each central hub waits for its whole region, then dispatches.\n\n"
        "Coverage radii: the paper's rule. It charges every route with the widest hub of the network, "
        "so it keeps the same promise and often costs more.",
    ),
    "alpha_hub": (
        "Hub-to-central time (α_H)",
        "The time factor on links between a hub and its central hub, from 0 to 1. "
        "At 0.9 they take 90% of the plain travel time.",
    ),
    "alpha_central": (
        "Backbone time (α_C)",
        "The time factor on links between two central hubs, from 0 to 1. "
        "At 0.8 they take 80% of the plain travel time.",
    ),
    "speed": ("Speed", "Distance per unit of time. It gives the travel times that the tables do not."),
    "lambda1": (
        "Central cost (λ1)",
        "Where none is given, a central hub or backbone link costs this many times a hub or hub link.",
    ),
    "lambda2": (
        "Central capacity (λ2)",
        "Where none is given, a central hub's capacity is this many times the site's hub capacity.",
    ),
    "demand_factor": ("Demand", "Multiplies every flow: 1.2 plans for 20% growth."),
    "capacitated": (
        "Respect capacities",
        "Switch this off to see the network if every hub could carry any load.",
    ),
    "time_limit": (
        "Time limit",
        "The search then stops, and keeps the best network found. Leave it empty for no limit.",
    ),
    "gap": ("Accepted gap", "A network counts as optimal within this share of the bound: 0.01 is 1%."),
    "method": (
        "Method",
        "Automatic is exact and fast. The paper's model is for comparison, on small problems.",
    ),
    "engine": ("Engine", "The mixed-integer solver that does the arithmetic."),
}
_CHOICES = {
    "rule": {"arrival": "Latest arrival", "radius": "Coverage radii"},
    "method": {"auto": "Automatic", "paper": "Paper's model"},
    "engine": {"cbc": "CBC", "highs": "HiGHS"},
}
_OPTIONS = ("time_limit", "gap", "method", "engine")
_FIELD_WIDTH = 66


class ParameterPanel(QWidget):
    solve_requested = Signal()

    def __init__(self, document: Document, solver: SolveController, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._solver = document, solver
        self.fields: dict[str, NumberField] = {}
        self.choices: dict[str, QComboBox] = {}
        self._captions: dict[str, QLabel] = {}
        self.deadline_slot = QHBoxLayout()
        """For buttons beside the deadline."""
        self.solve_button = QPushButton()
        self.solve_button.setObjectName("primary")
        self.solve_button.clicked.connect(self._solve_or_stop)
        self.capacitated = QCheckBox()
        self._describe("capacitated", self.capacitated)
        self.capacitated.setText(_WORDS["capacitated"][0])
        self.capacitated.clicked.connect(lambda checked: self._set("capacitated", checked))

        self._column = Column()
        rows = self._column.rows
        self._add_deadline(rows)
        self._add_choice(rows, "rule")
        rows.addWidget(self.capacitated)
        rows.addWidget(label("Factors", "heading"))
        for name in ("alpha_hub", "alpha_central", "lambda1", "lambda2", "demand_factor", "speed"):
            self._add_number(rows, name)
        self.options = Fold("Solver")
        self._add_number(self.options.rows, "time_limit")
        self._add_number(self.options.rows, "gap")
        self._add_choice(self.options.rows, "method")
        self._add_choice(self.options.rows, "engine")
        rows.addWidget(self.options)
        self.options.button.clicked.connect(Delay(self, 20, self._reveal_options).request)
        rows.addStretch()

        layout, foot = QVBoxLayout(self), QHBoxLayout()
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._column)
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
        for field in self.fields.values():
            field.commit()
            if field.error:
                field.setFocus()
                self._column.ensureWidgetVisible(field)
                return False
        return True

    # Building

    def _describe(self, name: str, widget: QWidget) -> QLabel:
        words, tip = _WORDS[name]
        caption = self._captions[name] = QLabel(words, textFormat=Qt.TextFormat.RichText)
        caption.setBuddy(widget)
        for each in (caption, widget):
            each.setToolTip(tooltip(tip))
        widget.setAccessibleName(words)
        widget.setAccessibleDescription(tip)
        return caption

    def _field(self, name: str) -> tuple[NumberField, QLabel]:
        """A field, and the label that says why it refuses."""
        unlimited = name in ("deadline", "time_limit")
        field = self.fields[name] = NumberField(partial(self._set, name), math.inf if unlimited else None)
        field.setPlaceholderText("no limit" if unlimited else "")
        reason = label(style="error", wrap=True)
        reason.hide()
        field.judged.connect(reason.setText)
        field.judged.connect(lambda error: reason.setVisible(bool(error)))
        return field, reason

    def _add_deadline(self, rows: QVBoxLayout) -> None:
        field, reason = self._field("deadline")
        field.setObjectName("large")
        field.setAlignment(Qt.AlignmentFlag.AlignLeft)
        self.deadline_slot.addWidget(field, 1)
        rows.addWidget(self._describe("deadline", field))
        rows.addLayout(self.deadline_slot)
        rows.addWidget(reason)

    def _add_row(self, rows: QVBoxLayout, name: str, widget: QWidget) -> None:
        row = QHBoxLayout()
        row.addWidget(self._describe(name, widget), 1)
        row.addWidget(widget)
        rows.addLayout(row)

    def _add_number(self, rows: QVBoxLayout, name: str) -> None:
        field, reason = self._field(name)
        field.setFixedWidth(_FIELD_WIDTH + (14 if name in _OPTIONS else 0))
        self._add_row(rows, name, field)
        rows.addWidget(reason)

    def _add_choice(self, rows: QVBoxLayout, name: str) -> None:
        box = self.choices[name] = ChoiceField()
        for value, words in _CHOICES[name].items():
            box.addItem(words, value)
        box.setMinimumWidth(2 * _FIELD_WIDTH)
        box.activated.connect(lambda: self._set(name, box.currentData()))
        self._add_row(rows, name, box)

    # Following

    def _set(self, name: str, value: object) -> None:
        if name in _OPTIONS:
            self._solver.options = replace(self._solver.options, **{name: value})  # type: ignore[arg-type]
            self._refresh()
        else:
            words = _WORDS[name][0].split(" (")[0]
            self._document.edit_problem(
                f"Change “{words}”", self._document.problem.with_parameters(**{name: value})
            )

    def _refresh(self) -> None:
        problem = self._document.problem
        values = vars(problem.parameters) | vars(self._solver.options)
        for name, field in self.fields.items():
            field.show_value(values[name])
        for name, box in self.choices.items():
            box.setCurrentIndex(box.findData(values[name]))
        self.capacitated.setChecked(problem.parameters.capacitated)
        time, distance = problem.units.time, problem.units.distance
        units = {"deadline": time, "speed": time and distance and f"{distance}/{time}", "time_limit": "s"}
        for name, caption in self._captions.items():
            words = re.sub(r"_(\w)", r"<sub>\1</sub>", _WORDS[name][0])
            caption.setText(words + (f", in {html.escape(units[name])}" if units.get(name) else ""))
        self._refresh_button()

    def _reveal_options(self) -> None:
        self._column.ensureWidgetVisible(self.options, 0, 0)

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
