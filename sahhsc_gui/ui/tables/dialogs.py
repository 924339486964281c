"""The questions that fill, scale and the gravity model ask."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from sahhsc_gui.model.arrays import Floats
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.gravity import gravity_flows
from sahhsc_gui.model.problem import Problem
from sahhsc_gui.model.wording import counted
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.numbers import edit_text, parse_number
from sahhsc_gui.ui.plain_text import label
from sahhsc_gui.ui.tables.clipboard import check_values, read_block, read_numbers
from sahhsc_gui.ui.tables.fields import table_values

_STEEPEST_DECAY = 10


class FormDialog(QDialog):
    """Stays open, with the reason, while `apply` refuses what was entered."""

    def __init__(self, parent: QWidget, title: str, explanation: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.finished.connect(self.deleteLater)
        self.form = QFormLayout(self)
        self.form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        introduction = label(explanation, "muted", wrap=True)
        introduction.setMinimumWidth(360)
        self.form.addRow(introduction)
        self.error = label(style="error", wrap=True)
        self._apply: Callable[[], None] = lambda: None

    def add_line(self, title: str, text: str) -> QLineEdit:
        line = QLineEdit(text)
        line.selectAll()
        self.form.addRow(title, line)
        return line

    def ask(self, apply: Callable[[], None]) -> None:
        self._apply = apply
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(self.error)
        self.form.addRow(buttons)
        self.error.hide()
        self.open()

    def accept(self) -> None:
        try:
            self._apply()
        except InputError as error:
            self.error.setText(str(error))
            self.error.show()
        else:
            super().accept()


def parse_factor(text: str) -> float:
    factor = parse_number(text.strip().removesuffix("%"))
    if math.isinf(factor):
        raise InputError("The factor must be a finite number.")
    return factor / 100 if text.strip().endswith("%") else factor


def _weights(problem: Problem) -> dict[str, Floats]:
    """What can stand for the size of a node."""
    choices = {}
    with suppress(InputError):
        block = read_block(QGuiApplication.clipboard().text())
        if (len(block), len(block[0])) == (problem.size, 1):
            copied = read_numbers([row[0] for row in block])[0]
            check_values(copied)
            if not np.isnan(copied).any():
                choices["The column on the clipboard"] = copied
    if problem.traffic.all():
        choices["Traffic now"] = problem.traffic
    choices["The same for all"] = np.ones(problem.size)
    for key, title in (("hub_capacity", "Hub capacity"), ("hub_cost", "Hub cost")):
        if key in problem.given and np.isfinite(values := table_values(problem, key)).all():
            choices[title] = values
    return choices


def ask_gravity(parent: QWidget, document: Document, done: Callable[[], None]) -> None:
    problem = document.problem
    explanation = (
        "Each flow is in proportion to the sizes of its two nodes, divided by their distance to the power "
        f"of the decay. This replaces the flows of all {counted(problem.size, 'node')}.\n"
        "To use populations as sizes, copy them first: one column, in the project's order of nodes."
    )
    dialog, weights = FormDialog(parent, "Generate flows", explanation), _weights(problem)
    size = QComboBox()
    size.addItems(list(weights))
    dialog.form.addRow("&Size of a node", size)
    now = float(f"{table_values(problem, 'flows').sum():.6g}")
    unit = f" ({problem.units.flow.replace('&', '&&')})" if problem.units.flow else ""
    total_line = dialog.add_line(f"&Total flow{unit}", edit_text(now or 100 * problem.size))
    decay_line = dialog.add_line("Distance &decay", "1")
    decay_line.setToolTip("0 ignores distance; 2 keeps most traffic local.")

    def apply() -> None:
        total, decay = parse_number(total_line.text()), parse_number(decay_line.text())
        if not 0 < total < math.inf:
            raise InputError("The total flow must be a finite number above 0.")
        if not 0 <= decay <= _STEEPEST_DECAY:
            raise InputError(f"The decay must lie between 0 and {_STEEPEST_DECAY}.")
        flows = gravity_flows(weights[size.currentText()], problem.distances, total=total, decay=decay)
        if not flows.any():
            raise InputError("These sizes give no flow at all: at least two must be above 0.")
        document.edit_problem("Generate flows", document.problem.with_given("flows", flows))
        done()

    dialog.ask(apply)
