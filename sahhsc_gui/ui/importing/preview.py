"""One sheet's cells, with those that are used picked out, and a choice of field above each column."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QTableView, QWidget

from sahhsc_gui.files.importing.context import Finding
from sahhsc_gui.files.importing.numbers import looks_numeric
from sahhsc_gui.files.importing.sheet import cell_text
from sahhsc_gui.ui import theme

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_MOST_CHOOSERS = 60
_CAPTIONS = {
    "lat": "Latitude",
    "lon": "Longitude",
    "network": "Today's network",
    "central": "Central hub",
    "departures": "Trips in the time",
}
_SITE_CAPTIONS = {"hub": "May be hub", "central": "May be central"}


def caption(name: str) -> str:
    """Of a role or a field."""
    return _CAPTIONS.get(name, name.replace("_", " ").capitalize())


class _Cells(QAbstractTableModel):
    """A node table that lies on its side is shown upright, so that its fields are columns too."""

    def __init__(self, finding: Finding, fault: tuple[int, int] | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet = finding.sheet.transposed() if finding.sideways else finding.sheet
        self.offset = int(bool(finding.choices))
        """The first row holds the choosers, if there are any."""
        self.fault = fault[::-1] if fault and finding.sideways else fault
        rows, columns = finding.body or map(range, self.sheet.cells.shape if finding.roles else (0, 0))
        self._is_used_row, self._columns = np.zeros(len(self.sheet.cells), dtype=bool), set(columns)
        self._is_used_row[np.asarray(rows, dtype=np.intp)] = True
        self._colours = theme.colours()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.cells) + self.offset

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.sheet.cells.shape[1]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        is_row = orientation == Qt.Orientation.Vertical
        if (line := section - self.offset * is_row) < 0:
            return ""
        return (
            str(self.sheet.row_number(line))
            if is_row != self.sheet.sideways
            else self.sheet.column_name(line)
        )

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row() - self.offset, index.column()
        if row < 0:
            return None
        cell = self.sheet.cells[row, column]
        if role == _Role.DisplayRole:
            return cell_text(cell)[:200] if isinstance(cell, str) else f"{cell:.10g}"
        if role == _Role.TextAlignmentRole and looks_numeric(cell):
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role not in (_Role.BackgroundRole, _Role.ForegroundRole):
            return None
        colours = self._colours
        if (row, column) == self.fault:
            return QColor(colours.bad_soft if role == _Role.BackgroundRole else colours.bad)
        is_used = column in self._columns and self._is_used_row[row]
        if role == _Role.BackgroundRole:
            return None if is_used else QColor(colours.window)
        return None if is_used else QColor(colours.muted)


class SheetPreview(QTableView):
    field_chosen = Signal(int, str)
    """A column, and its field or ""."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview of the table")
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.choosers: dict[int, QComboBox] = {}

    def show_finding(self, finding: Finding, fault: tuple[int, int] | None) -> None:
        old, model = self.model(), _Cells(finding, fault, self)
        scrolled = self.horizontalScrollBar().value() if isinstance(old, _Cells) else 0
        is_same = isinstance(old, _Cells) and old.sheet.key == finding.sheet.key
        self.setModel(model)
        if old:
            old.deleteLater()
        letter = self.fontMetrics().averageCharWidth()
        self.horizontalHeader().setDefaultSectionSize(letter * (20 if finding.choices else 14))
        self.choosers = {}
        if finding.choices:
            fields = {column: field for field, column in finding.fields.items()}
            for column in list(finding.headers)[:_MOST_CHOOSERS]:
                chooser = self.choosers[column] = self._chooser(finding, column, fields.get(column, ""))
                self.setIndexWidget(model.index(0, column), chooser)
                # Narrow columns leave room for those of a wide log that are used.
                texts = (chooser.currentText() + "    ", finding.headers[column])
                self.setColumnWidth(column, letter * min(max(14, *(len(text) + 4 for text in texts)), 24))
            self.setRowHeight(0, self.fontMetrics().height() + 14)
        self.updateGeometries()
        self.horizontalScrollBar().setValue(scrolled if is_same else 0)
        if model.fault:
            row, column = model.fault
            self.scrollTo(model.index(row + model.offset, column), QTableView.ScrollHint.PositionAtCenter)

    def _chooser(self, finding: Finding, column: int, field: str) -> QComboBox:
        chooser = QComboBox()
        chooser.setAccessibleName(f"Field of column {finding.sheet.column_name(column)}")
        chooser.setMaxVisibleItems(20)
        special = _SITE_CAPTIONS if finding.roles == ("nodes",) else {}
        for choice in ("", *finding.choices):
            chooser.addItem(special.get(choice) or caption(choice) or "Not used", choice)
        chooser.setCurrentIndex(chooser.findData(field))
        colours = theme.colours()
        used = f"background: {colours.accent_soft}; font-weight: 600"
        chooser.setStyleSheet(
            f"QComboBox {{ padding-left: 5px; {used if field else f'color: {colours.muted}'} }}"
        )
        chooser.activated.connect(lambda: self.field_chosen.emit(column, chooser.currentData()))
        return chooser
