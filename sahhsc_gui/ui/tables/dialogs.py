"""The frame of the questions that the tables' tools ask."""

import math
from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from sahhsc_gui.model.errors import InputError
from sahhsc_gui.ui.numbers import parse_number
from sahhsc_gui.ui.plain_text import label


class FormDialog(QDialog):
    """Stays open, with the reason, while `apply` refuses what was entered."""

    def __init__(self, parent: QWidget, title: str, explanation: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(380)
        self.finished.connect(self.deleteLater)
        self.form = QFormLayout(self)
        self.form.setSizeConstraint(QFormLayout.SizeConstraint.SetFixedSize)
        introduction = self.introduction = label(explanation, "muted", wrap=True)
        introduction.setMinimumWidth(360)
        self.form.addRow(introduction)
        self.error = label(style="error", wrap=True)
        self._busy = label(style="muted")
        self._apply: Callable[[], None] = lambda: None

    def add_line(self, title: str, text: str) -> QLineEdit:
        line = QLineEdit(text)
        line.selectAll()
        self.form.addRow(title, line)
        return line

    def ask(self, apply: Callable[[], None]) -> None:
        self._apply = apply
        buttons = self.buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.form.addRow(self.error)
        self.form.addRow(self._busy)
        self.form.addRow(buttons)
        self.wait("")
        self.open()

    def wait(self, text: str) -> None:
        """Say what is being done, and take no OK until `text` is empty."""
        self._busy.setText(text)
        self._busy.setVisible(bool(text))
        self.error.hide()
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not text)

    def refuse(self, error: InputError) -> None:
        self.error.setText(str(error))
        self.error.show()

    def accept(self) -> None:
        try:
            self._apply()
        except InputError as error:
            self.refuse(error)
        else:
            super().accept()


def parse_factor(text: str) -> float:
    factor = parse_number(text.strip().removesuffix("%"))
    if math.isinf(factor):
        raise InputError("The factor must be a finite number.")
    return factor / 100 if text.strip().endswith("%") else factor
