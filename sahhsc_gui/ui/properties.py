"""The dialog for a project's title, notes and units."""

from dataclasses import asdict, replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from sahhsc_gui.model.parameters import Units
from sahhsc_gui.ui.document import Document
from sahhsc_gui.ui.plain_text import label

_EXAMPLES = {"time": "h", "distance": "km", "flow": "parcels/day", "cost": "€/day"}


class PropertiesDialog(QDialog):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Title, Notes and Units")
        self._document = document
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.title = QLineEdit(document.project.title)
        self.notes = QPlainTextEdit(tabChangesFocus=True, plainText=document.project.notes)
        self.notes.setPlaceholderText("Where the data comes from, and what was assumed")
        self.units = {
            name: QLineEdit(unit, placeholderText=f"such as {_EXAMPLES[name]}", maxLength=24)
            for name, unit in asdict(document.problem.units).items()
        }
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("T&itle", self.title)
        form.addRow("&Notes", self.notes)
        for name, field in self.units.items():
            form.addRow(f"Unit of &{name}", field)
        form.addRow("", label("Units are labels: no number is converted.", "muted"))
        form.addRow(buttons)
        self.resize(480, 360)

    def accept(self) -> None:
        units = Units(**{name: field.text().strip() for name, field in self.units.items()})
        project = self._document.project.with_edit(replace(self._document.problem, units=units))
        described = replace(project, title=self.title.text().strip(), notes=self.notes.toPlainText().strip())
        self._document.edit("Change title, notes or units", described)
        super().accept()
