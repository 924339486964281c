"""The preview of an import, where the user corrects what was understood."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from sahhsc_gui.files.importing.context import Finding
from sahhsc_gui.files.importing.defaults import NoTimes
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import NO_COLUMN, Ambiguity, Settings
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import amount, counted, listing
from sahhsc_gui.ui.importing.format_bar import FormatBar
from sahhsc_gui.ui.importing.preview import SheetPreview
from sahhsc_gui.ui.importing.reader import Reader
from sahhsc_gui.ui.importing.sheet_list import SheetList
from sahhsc_gui.ui.importing.verdict import Verdict
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.plain_text import label

_Button = QDialogButtonBox.StandardButton


class ImportDialog(QDialog):
    def __init__(
        self, paths: Sequence[Path], project: Project, runner: JobRunner, parent: QWidget, *, adding: bool
    ) -> None:
        super().__init__(parent)
        self.subject = listing([path.absolute().name for path in paths], 3)
        self.settings = Settings()
        self.reading: Reading | None = None
        """None while the files are being read."""
        self._findings: Sequence[Finding] = ()
        self._project, self._runner, self._reader = project, runner, Reader(paths)
        self._may_turn_to_adding = not adding and project.problem.size > 0
        self.setWindowTitle(f"Import {self.subject}")
        self._build(adding)
        self._connections = [
            (runner.progressed, self.verdict.show_progress),
            (runner.finished, self._show),
            (runner.failed, self._failed),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._read(self.settings)

    def _build(self, adding: bool) -> None:
        self.sheets, self.preview = SheetList(), SheetPreview()
        self.formats, self.verdict = FormatBar(), Verdict()
        self._description = label(style="muted")
        self.into_project = QCheckBox("&Add to the open project")
        self.into_project.setChecked(adding)
        self.into_project.setToolTip("The tables replace that part of the open project, as one step to undo.")
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel | _Button.Reset)
        self.import_button, self.again_button = buttons.button(_Button.Ok), buttons.button(_Button.Reset)
        self.import_button.setText("&Import")
        self.import_button.setObjectName("primary")
        self.import_button.setStyleSheet("padding: 5px 24px")
        self.again_button.setText("Start &over")
        self.again_button.setToolTip("Forget the corrections and answers, and read the files again.")
        self._description.setMinimumWidth(1)

        right = QWidget()
        column = QVBoxLayout(right)
        column.setContentsMargins(6, 0, 0, 0)
        column.addWidget(self.preview)
        column.addWidget(self._description)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.sheets)
        splitter.addWidget(right)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([310, 770])
        bottom = QHBoxLayout()
        bottom.addWidget(self.into_project)
        bottom.addWidget(buttons, 1)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.formats)
        layout.addWidget(self.verdict)
        layout.addLayout(bottom)
        self.into_project.setVisible(self._may_turn_to_adding)
        room = self.screen().availableSize()
        self.resize(min(1100, room.width() - 40), min(640, room.height() - 80))

        self.sheets.currentCellChanged.connect(self._show_sheet)
        self.sheets.role_chosen.connect(lambda key, role: self._read(self.settings.with_role(key, role)))
        self.preview.field_chosen.connect(self._choose_field)
        self.formats.changed.connect(self._change_setting)
        self.verdict.answered.connect(lambda answer: self._read(self.settings.answered(answer)))
        self.into_project.clicked.connect(lambda: self._read(self.settings))
        self.again_button.clicked.connect(self._start_over)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    @property
    def adding(self) -> bool:
        return self.into_project.isChecked()

    def done(self, result: int) -> None:
        self._runner.abandon()
        while self._connections:
            signal, slot = self._connections.pop()
            signal.disconnect(slot)
        super().done(result)

    def _read(self, settings: Settings) -> None:
        self.settings, self.reading = settings, None
        self.formats.show_settings(settings)
        self.import_button.setEnabled(False)
        self.verdict.tell("busy", "Reading…", "")
        self._runner.start(partial(self._reader.read, settings, self._project if self.adding else None))

    def _start_over(self) -> None:
        self._reader.forget()
        self.formats.clear_speed()
        self._read(Settings())

    def _change_setting(self, name: str, value: Any) -> None:
        self._read(replace(self.settings, **{name: value}))

    def _choose_field(self, column: int, field: str) -> None:
        finding, settings = self._findings[self.sheets.currentRow()], self.settings
        key = finding.sheet.key
        for other in [name for name, its_column in finding.fields.items() if its_column == column]:
            settings = settings.with_column(f"{key}:{other}", NO_COLUMN)
        if field:
            settings = settings.with_column(f"{key}:{field}", str(column + 1))
        if "origin" in finding.choices:
            kept = [name for name, its_column in finding.fields.items() if its_column != column]
            if roles := [role for role in MATRICES if role in (*kept, field)]:
                settings = settings.with_role(key, *roles)
        self._read(settings)

    def _failed(self, error: Exception) -> None:
        self._show(Reading(InputError(f"{self.subject} could not be read: {error!r}.")))
        raise error

    def _show(self, reading: Reading) -> None:
        outcome = reading.outcome
        may_turn, self._may_turn_to_adding = self._may_turn_to_adding, False
        if isinstance(outcome, NoTimes) and may_turn:
            self.into_project.setChecked(True)
            self._read(self.settings)
            return
        self._may_turn_to_adding = may_turn and isinstance(outcome, Ambiguity)
        self.reading, self._findings = reading, reading.findings
        troubled = reading.troubled
        row = reading.findings.index(troubled) if troubled else self.sheets.currentRow()
        self.sheets.show_findings(reading.findings, troubled)
        self.sheets.setCurrentCell(row if 0 <= row < len(reading.findings) else 0, 0)
        self._show_sheet()
        is_text = not reading.findings or any(finding.sheet.delimiter for finding in reading.findings)
        for name in ("encoding", "delimiter"):
            self.formats.choosers[name].setEnabled(is_text)
        if isinstance(outcome, Project):
            self._show_ready(reading)
        elif isinstance(outcome, Ambiguity) and outcome.answers:
            self.verdict.tell("warning", "One question", self._short(outcome.question), outcome.answers)
        else:
            self.verdict.tell("bad", "This cannot be imported as it is", self._short(str(outcome)))

    def _short(self, message: str) -> str:
        for file in {finding.sheet.file for finding in self._findings}:
            message = message.replace(file, Path(file).name)
        return message

    def _show_ready(self, reading: Reading) -> None:
        problem = reading.project.problem
        if self.adding:
            roles = [role.replace("_", " ") for finding in reading.findings for role in finding.roles]
            title = f"Ready to put the {listing(list(dict.fromkeys(roles)))} into the open project"
        else:
            flow = amount(float(problem.flows.sum()), problem.units.flow)
            title = f"Ready: {counted(problem.size, 'node')}, with a total flow of {flow}"
        notes = [f"{finding.sheet.key}: {note}" for finding in reading.findings for note in finding.notes]
        lines = [f"•  {line}" for line in (*reading.assumptions, *notes)]
        self.verdict.tell("good", title, "\n".join(lines) or "Nothing had to be assumed.")
        self.import_button.setEnabled(True)
        self.import_button.setDefault(True)

    def _show_sheet(self) -> None:
        row = self.sheets.currentRow()
        self.preview.setEnabled(0 <= row < len(self._findings))
        if self.preview.isEnabled():
            finding = self._findings[row]
            is_troubled = self.reading and self.reading.troubled is finding
            fault = finding.sheet.cell_in(str(self.reading.outcome)) if self.reading and is_troubled else None
            self.preview.show_finding(finding, fault)
            self._description.setText(f"{finding.sheet.key}: {finding.description}")
