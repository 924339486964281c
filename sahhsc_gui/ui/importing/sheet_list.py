"""The sheets of an import, each with a choice of what it is."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from sahhsc_gui.files.importing.context import Finding
from sahhsc_gui.files.importing.settings import IGNORE, ROLES
from sahhsc_gui.ui import theme
from sahhsc_gui.ui.importing.preview import caption
from sahhsc_gui.ui.plain_text import tooltip


class SheetList(QTableWidget):
    role_chosen = Signal(str, str)
    """A sheet's key, and its role."""

    def __init__(self) -> None:
        super().__init__(0, 2)
        self.setAccessibleName("Sheets and files")
        self.setHorizontalHeaderLabels(["Sheet or file", "Holds"])
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 16)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(1, self.fontMetrics().horizontalAdvance("Central link costs") + 42)
        self.choosers: dict[str, QComboBox] = {}

    def show_findings(self, findings: Sequence[Finding], troubled: Finding | None) -> None:
        self.setRowCount(len(findings))
        self.choosers, colours = {}, theme.colours()
        self.setStyleSheet(
            f"QTableView {{ outline: 0 }} QTableView::item:selected {{ background: {colours.accent_soft}; "
            f"color: {colours.text} }}"
        )
        for row, finding in enumerate(findings):
            key = finding.sheet.key
            if finding is troubled:
                icon = theme.icon("alert-circle", colours.warning)
            elif finding.roles:
                icon = theme.icon("table", colours.muted)
            else:
                icon = theme.icon("table-off", colours.faint)
            item = QTableWidgetItem(icon, key)
            item.setToolTip(tooltip(finding.sheet.place()))
            self.setItem(row, 0, item)
            self.choosers[key] = self._chooser(finding)
            self.setCellWidget(row, 1, self.choosers[key])

    def _chooser(self, finding: Finding) -> QComboBox:
        chooser = QComboBox()
        chooser.setAccessibleName(f"What {finding.sheet.key} holds")
        chooser.setMaxVisibleItems(20)
        chooser.setStyleSheet("QComboBox { padding-left: 6px; margin: 2px; border-radius: 5px; }")
        for role in ROLES:
            chooser.addItem(caption(role), role)
        chooser.addItem("Not used", IGNORE)
        chooser.setPlaceholderText(", ".join(map(caption, finding.roles)) or "Choose…")
        shown = finding.roles or ((IGNORE,) if finding.form else ())
        chooser.setCurrentIndex(chooser.findData(shown[0]) if len(shown) == 1 else -1)
        chooser.activated.connect(lambda: self.role_chosen.emit(finding.sheet.key, chooser.currentData()))
        return chooser
