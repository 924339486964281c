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

from sahhsc_gui.files.importing.check_figures import check_figures
from sahhsc_gui.files.importing.context import Finding
from sahhsc_gui.files.importing.locating import node_titles
from sahhsc_gui.files.importing.reading import Reading
from sahhsc_gui.files.importing.settings import NO_COLUMN, Ambiguity, Answer, Settings
from sahhsc_gui.model.errors import InputError
from sahhsc_gui.model.problem import MATRICES
from sahhsc_gui.model.project import Project
from sahhsc_gui.model.wording import listing
from sahhsc_gui.ui.importing.figures import FigureRow
from sahhsc_gui.ui.importing.format_bar import FormatBar
from sahhsc_gui.ui.importing.place_map import PlaceMap
from sahhsc_gui.ui.importing.preview import SheetPreview
from sahhsc_gui.ui.importing.reader import Reader
from sahhsc_gui.ui.importing.sheet_list import SheetList
from sahhsc_gui.ui.importing.verdict import Verdict
from sahhsc_gui.ui.jobs import JobRunner
from sahhsc_gui.ui.plain_text import label

_Button = QDialogButtonBox.StandardButton


def _numbered(answers: Sequence[Answer]) -> list[Answer]:
    """As their towns are on the map."""
    return [replace(answer, label=f"{number}  {answer.label}") for number, answer in enumerate(answers, 1)]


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
        self._adding: bool | None = None if not adding and project.problem.size else adding
        """None until the user says whether the tables go into the open project."""
        self._earlier: list[Settings] = []
        self.setWindowTitle(f"Import {self.subject}")
        self._build(adding)
        self._connect()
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
        self.map, self.figures = PlaceMap(), FigureRow()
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
        self.back_button = buttons.addButton("&Back", QDialogButtonBox.ButtonRole.ResetRole)
        self.back_button.setToolTip("Take back the last answer or correction.")
        self.back_button.setAutoDefault(False)
        self._description.setMinimumWidth(1)

        right = QWidget()
        column = QVBoxLayout(right)
        column.setContentsMargins(6, 0, 6, 0)
        column.addWidget(self.preview)
        column.addWidget(self._description)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.sheets)
        splitter.addWidget(right)
        splitter.addWidget(self.map)
        right.setMinimumWidth(260)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 490, 310])
        self.map.hide()
        bottom = QHBoxLayout()
        bottom.addWidget(self.into_project)
        bottom.addWidget(buttons, 1)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addWidget(splitter, 1)
        layout.addWidget(self.formats)
        layout.addWidget(self.verdict)
        layout.addWidget(self.figures)
        layout.addLayout(bottom)
        self.into_project.setVisible(self._adding is None)
        room = self.screen().availableSize()
        self.resize(min(1200, room.width() - 40), min(680, room.height() - 80))
        self.back_button.clicked.connect(lambda: self._read(self._earlier.pop()))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def _connect(self) -> None:
        self.sheets.currentCellChanged.connect(self._show_sheet)
        self.sheets.role_chosen.connect(lambda key, role: self._correct(self.settings.with_role(key, role)))
        self.preview.field_chosen.connect(self._choose_field)
        self.formats.changed.connect(self._change_setting)
        self.verdict.answered.connect(lambda answer: self._correct(self.settings.answered(answer)))
        self.into_project.clicked.connect(self._choose_adding)
        self.again_button.clicked.connect(self._start_over)
        self.map.candidate_chosen.connect(lambda number: self.verdict.buttons[number].click())

    @property
    def adding(self) -> bool:
        return self.into_project.isChecked()

    def done(self, result: int) -> None:
        self._runner.abandon()
        while self._connections:
            signal, slot = self._connections.pop()
            signal.disconnect(slot)
        super().done(result)

    def _correct(self, settings: Settings) -> None:
        self._earlier.append(self.settings)
        self._read(settings)

    def _choose_adding(self, adding: bool) -> None:
        self._adding = adding
        self._read(self.settings)

    def _read(self, settings: Settings) -> None:
        self.settings, self.reading = settings, None
        self.formats.show_settings(settings)
        self.import_button.setEnabled(False)
        self.back_button.setEnabled(bool(self._earlier))
        self.map.setEnabled(False)
        self.verdict.tell("busy", "Reading…", "")
        self._runner.start(partial(self._reader.read, settings, self._project, self._adding))

    def _start_over(self) -> None:
        self._reader.forget()
        self.formats.clear_speed()
        self._earlier.clear()
        self._read(Settings())

    def _change_setting(self, name: str, value: Any) -> None:
        # The speed is typed, a sign at a time, and stays in its field whatever is taken back.
        if name == "speed":
            self._earlier = [replace(settings, speed=value) for settings in self._earlier]
        (self._read if name == "speed" else self._correct)(replace(self.settings, **{name: value}))

    def _choose_field(self, column: int, field: str) -> None:
        finding, settings = self._findings[self.sheets.currentRow()], self.settings
        key = finding.sheet.key
        for other in [name for name, its_column in finding.fields.items() if its_column == column]:
            settings = settings.with_column(f"{key}:{other}", NO_COLUMN)
        if field:
            settings = settings.with_column(f"{key}:{field}", str(column + 1))
        if "origin" in finding.choices:
            kept = [name for name, its_column in finding.fields.items() if its_column != column]
            kept += ["flows"] if "flows" in finding.roles and "flows" not in finding.fields else []
            if roles := [role for role in MATRICES if role in (*kept, field)]:
                settings = settings.with_role(key, *roles)
        self._correct(settings)

    def _failed(self, error: Exception) -> None:
        self._show(Reading(InputError(f"{self.subject} could not be read: {error!r}.")))
        raise error

    def _show(self, reading: Reading) -> None:
        outcome = reading.outcome
        self.into_project.setChecked(reading.is_addition or bool(self._adding))
        self.reading, self._findings = reading, reading.findings
        troubled = reading.troubled
        row = reading.findings.index(troubled) if troubled else self.sheets.currentRow()
        self.sheets.show_findings(reading.findings, troubled)
        self.sheets.setCurrentCell(row if 0 <= row < len(reading.findings) else 0, 0)
        self._show_sheet()
        is_text = not reading.findings or any(finding.sheet.delimiter for finding in reading.findings)
        for name in ("encoding", "delimiter"):
            self.formats.choosers[name].setEnabled(is_text)
        self._show_places(reading)
        self.figures.show_figures(check_figures(outcome.problem) if isinstance(outcome, Project) else ())
        if isinstance(outcome, Project):
            self._show_ready(reading)
        elif isinstance(outcome, Ambiguity) and (outcome.answers or outcome.typed):
            answers = _numbered(outcome.answers) if reading.candidates else outcome.answers
            self.verdict.tell(
                "warning", "One question", self._short(outcome.question), answers, outcome.typed
            )
        else:
            self.verdict.tell("bad", "This cannot be imported as it is", self._short(str(outcome)))

    def _show_places(self, reading: Reading) -> None:
        places, outcome = reading.places, reading.outcome
        is_new = isinstance(outcome, Project) and not reading.is_addition
        if isinstance(outcome, Project) and is_new and outcome.problem.space == "geographic":
            places = list(
                zip(node_titles(outcome.problem), map(tuple, outcome.problem.positions), strict=True)
            )
        self.map.show_places(places, reading.candidates)
        self.map.setEnabled(True)
        self.formats.show_country(bool(reading.places or reading.candidates or self.settings.country))

    def _short(self, message: str) -> str:
        for file in {finding.sheet.file for finding in self._findings}:
            message = message.replace(file, Path(file).name)
        return message

    def _show_ready(self, reading: Reading) -> None:
        if self.adding:
            roles = [role.replace("_", " ") for finding in reading.findings for role in finding.roles]
            title = f"Ready to put the {listing(list(dict.fromkeys(roles)))} into the open project"
        else:
            title = "Ready to import"
        notes = [f"{finding.sheet.key}: {note}" for finding in reading.findings for note in finding.notes]
        lines = [f"•  {line}" for line in (*reading.assumptions, *notes)]
        self.verdict.tell("good", title, "\n".join(lines) or "Nothing had to be assumed.", reading.offers)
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
